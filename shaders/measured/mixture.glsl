// The lobes of the sparse parametric mixture (Wu, Dorsey and Rushmeier 2011), and their edits.
//
// A texel's record follows its coefficients. layout.glsl gives its bytes.

// This is added to both sides of a ratio of colours, so that the ratio is 1 where both are black.
const float black_level = 1e-5;

struct MixturePoint {
  int record;
  uvec4 head;
  int basis;
  float min_cosine;
  vec3 view;
};

// Lifts a direction to `min_cosine`, keeping its azimuth.
vec3 lift(vec3 direction, float min_cosine) {
  if (direction.z >= min_cosine) return direction;
  float across = max(dot(direction.xy, direction.xy), 1e-20);
  return vec3(direction.xy * sqrt((1.0 - square(min_cosine)) / across), min_cosine);
}

vec3 record_color(uint word) {
  vec3 root = bytes_of(word).xyz / float(full_code);
  return root * root;
}

MixturePoint mixture_prepare(int row, vec3 view) {
  uvec4 mixture = fetch_parameters(mixture_at);
  int record = row + int(mixture.y);
  uvec4 head = fetch_texels(record);
  float min_cosine = uintBitsToFloat(mixture.w);
  return MixturePoint(record, head, int(head.y >> 24), min_cosine, lift(view, min_cosine));
}

// Finds the EditedLobe for a cluster. Its first quad is the paint and the share of its own colour,
// and its second holds the bits of its clusters and the place of its reshaped lobe.
int find_edit(int lists, int slot, uint cluster) {
  ivec2 list = int_parameters(lists + slot).xy;
  while (list.x < list.y && ((fetch_parameters(list.x + 1).x >> cluster) & 1u) == 0u) {
    list.x += lobe_edit_quads;
  }
  return list.x;
}

// Scales a value as the edits scale the lobes. What the residual adds within a highlight is mostly
// gloss that the lobes missed, so there it follows the glossy lobes.
vec3 follow_edit(vec3 value, vec3 diffuse, vec3 gloss, vec3 new_diffuse, vec3 new_gloss) {
  vec3 lobes = diffuse + gloss;
  vec3 scale = (new_diffuse + new_gloss + black_level) / (lobes + black_level);
  vec3 gloss_scale = (new_gloss + black_level) / (gloss + black_level);
  vec3 excess = max(value - lobes, 0.0);
  return (value - excess) * scale +
         excess * mix(scale, min(gloss_scale, scale), sqrt(gloss / (lobes + black_level)));
}

// `light` has been lifted, and `cos_light` is its cosine from before that. `paint` is set to the
// part of the result that the colour steps must not change.
vec3 mixture_evaluate(MixturePoint point, vec3 light, float cos_light, vec3 residual,
                      out vec3 paint) {
  ivec4 mixture = int_parameters(mixture_at);
  bool is_edited = mixture.z != 0;
  vec3 diffuse_color = record_color(point.head.x);
  vec3 gloss_color = record_color(point.head.y);
  vec2 brightness = vec2(luminance(diffuse_color), luminance(gloss_color));
  vec3 halfway = normalize(light + point.view);

  // Of the diffuse lobes and of the glossy ones.
  vec2 fitted = vec2(0.0);
  vec2 edited = vec2(0.0);
  paint = vec3(0.0);
  uvec4 fields = point.head;
  const int first_field = record_list_byte / 2;
  int end = first_field + int(fields.z & 0xFFFFu);
  for (int field = first_field; field < end; ++field) {
    if ((field & 7) == 0) fields = fetch_texels(point.record + (field >> 3));
    uint entry = word_of(fields, field >> 1) >> ((field & 1) * 16);
    int slot = int(entry & 255u);
    int lobe = mixture.x + slot * lobe_quads;
    vec2 weight = lobe_scales(lobe) * square(float((entry >> 8) & 255u) / float(full_code));

    int edit = is_edited ? find_edit(mixture.z, slot, point.head.x >> 24) : 0;
    int reshaped = is_edited ? int_parameters(edit + 1).y : 0;
    vec2 amount = vec2(0.0);
    // The lobe as fitted, and then as reshaped, so that the models are inlined only once.
    for (int at = lobe; at != 0; at = at == lobe ? reshaped : 0) {
      amount = weight * evaluate_lobe(at, light, point.view, halfway);
      if (at == lobe) fitted += amount;
    }
    if (is_edited) {
      vec4 colors = float_parameters(edit);
      edited += amount * colors.w;
      paint += colors.rgb * dot(amount, brightness);
    }
  }

  vec3 diffuse = diffuse_color * fitted.x;
  vec3 gloss = gloss_color * fitted.y;
  vec3 value = srgb_decode(srgb_encode(diffuse + gloss) + residual);
  float fade = min(cos_light / point.min_cosine, 1.0);
  if (is_edited) {
    paint *= fade * luminance(value) / (luminance(diffuse + gloss) + black_level);
    value = follow_edit(value, diffuse, gloss, diffuse_color * edited.x, gloss_color * edited.y);
  }
  return value * fade;
}
