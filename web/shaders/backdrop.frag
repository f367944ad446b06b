// The background or the environment, darkened by the shadows on a floor that catches them.
#include "frame.glsl"
#include "lighting.glsl"

layout(location = 0) out uvec4 result;

void main() {
  vec3 origin = ray_origins * vec3(gl_FragCoord.xy, 1.0);
  vec3 direction = normalize(ray_directions * vec3(gl_FragCoord.xy, 1.0));
  vec4 color = shows_environment != 0.0 ? vec4(environment_map(0, direction), 1.0) : background;
  float away = (origin.y - ground_height) / max(-direction.y, 1e-9);
  if (catches_shadows != 0.0 && away > 0.0 && away < 1e4 * subject_radius) {
    const vec3 up = vec3(0.0, 1.0, 0.0);
    vec3 position = origin + direction * away;
    vec4 openness = ground_openness(position);
    Irradiance sum = Irradiance(vec3(0.0), vec3(0.0));
    for (int i = 0; i < int(lamp_count); ++i) {
      add_light(sum, lamp_light(i, position, up, openness), up);
    }
    vec3 share = arriving_share(sum);
    color = vec4(color.rgb * share, mix(1.0, color.a, luminance(share)));
  }
  result = pack_sample(color);
}
