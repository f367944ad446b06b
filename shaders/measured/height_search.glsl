// Relief mapping (Policarpo et al. 2005): searches of a height field along view and light rays.
// Places are in texels of the finest level, and heights are the table's bytes, 0...255.

// Steps are about this many texels of their level long, until there would be too many. Longer or
// fewer steps are faster, and miss more thin ridges. These are the numbers of the CPU's search.
const float view_stride = 2.0;
const float max_view_steps = 16.0;
const float light_stride = 2.0;
const float max_light_steps = 10.0;

// Views are treated as no flatter than this cosine, 84 degrees, past which steps would stride over
// whole hills.
const float min_view_z = 0.1;
// A ray that crosses fewer texels than this has too little parallax to be worth a search.
const float min_travel = 0.4;
// An interval of fewer texels than this is not halved again.
const float min_interval = 0.75;

// One level of a HeightTable.
struct HeightField {
  vec2 size;
  int first;
  int row_length;
  float side;
  float lowest;
  float unit;
};

HeightField height_field(ivec2 size, int level) {
  uvec4 entry = fetch_parameters(levels_at + level);
  return HeightField(vec2(size), int(entry.x), level_width(size.x, level), float(1 << level),
                     uintBitsToFloat(entry.z), uintBitsToFloat(entry.w));
}

// In texels of the field's level, within the tile.
vec2 wrapped(HeightField field, vec2 place) {
  vec2 inside = place - floor(place / field.size) * field.size;
  return vec2(inside.x >= 0.0 && inside.x < field.size.x ? inside.x : 0.0,
              inside.y >= 0.0 && inside.y < field.size.y ? inside.y : 0.0) / field.side;
}

int texel_index(HeightField field, vec2 cell) {
  return field.first + int(cell.y) * field.row_length + int(cell.x);
}

// The heights of a texel and of its neighbours to the right, below and diagonally.
vec4 four_heights(int texel) { return bytes_of(word_of(fetch_grids(texel >> 2), texel)); }

float height_at(HeightField field, vec2 place) {
  vec2 scaled = wrapped(field, place - 0.5 * field.side);
  vec4 heights = four_heights(texel_index(field, scaled));
  vec2 rows = mix(heights.xz, heights.yw, fract(scaled.x));
  return mix(rows.x, rows.y, fract(scaled.y));
}

// Where the ray from `view` through a place of the plane z = 0 first meets the heights.
vec2 first_hit(HeightField field, vec2 start, vec3 view) {
  vec2 slope = vec2(view.x, -view.y) / max(view.z, min_view_z);
  vec2 drift = slope * field.unit;
  vec2 bottom = start + slope * field.lowest;
  float travel = length(drift) * 255.0 / field.side;
  if (!(travel > min_travel)) return bottom + drift * 127.5;

  // The ray is `clear` above the heights at `high`, and `sunk` below them at `low`.
  float drop = 255.01 / clamp(floor(travel / view_stride) + 1.0, 1.0, max_view_steps);
  float high = 255.0;
  float clear = high - height_at(field, bottom + drift * high);
  float low = 0.0;
  float sunk = 0.0;
  // It steps down until it is below the heights, and then halves the last step up to twice.
  for (int halvings = -1; halvings < 2 && clear > 0.0;) {
    if (halvings >= 0 && (high - low) * travel <= 255.0 * min_interval) break;
    float z = halvings < 0 ? high - drop : (high + low) * 0.5;
    float gap = z - height_at(field, bottom + drift * z);
    if (halvings >= 0 || !(gap > 0.0)) ++halvings;
    if (gap > 0.0) {
      high = z;
      clear = gap;
    } else {
      low = z;
      sunk = -gap;
    }
  }
  return bottom + drift * mix(high, low, saturate(clear / (clear + sunk + 1e-3)));
}

// The share of a light that reaches a texel's middle, whose height is `own`. The edge of a shadow
// narrows towards the zenith, where the sine of the elevation changes slowly.
float lit_share(HeightField field, bool periodic, vec2 from, float own, vec3 light,
                float penumbra) {
  float level_length = sqrt(dot(light.xy, light.xy) + 1e-8);
  float edge = level_length * penumbra;
  vec2 heading = vec2(light.x, -light.y) / level_length;
  // The search reaches to where the lowest ray of the penumbra has risen above everything. The
  // floor bounds that distance for a light on the horizon.
  const float min_sine = 0.1;
  float sine = clamp(light.z - edge, min_sine, 1.0);
  float reach = (255.0 - own) * field.unit * sqrt(1.0 - square(sine)) / sine;
  // Nearer than a texel, the normal already tells of the slope.
  const float nearest_texels = 1.25;
  float nearest = field.side * nearest_texels;
  float span = reach - nearest;
  float steps = span > 0.0 ? min(floor(span / field.side / light_stride) + 1.0, max_light_steps)
                           : 0.0;
  float steepest = -1e6;
  for (float k = 0.0; k < steps; ++k) {
    // The last step stops short of the reach, where nothing can rise above the ray any more.
    const float last_step_shortfall = 0.6;
    float t = k / (steps - last_step_shortfall);
    // Steps lengthen with the distance, since far ridges cast wide penumbras.
    const float quadratic_share = 0.7;
    const float linear_share = 0.3;
    float away = span * t * (quadratic_share * t + linear_share) + nearest;
    vec2 at = from + heading * away;
    vec2 margins = min(at, field.size - at);
    if (!periodic && min(margins.x, margins.y) < field.side * 0.5) continue;
    // One unit of allowance keeps the rounding of heights from casting shadows.
    steepest = max(steepest, (height_at(field, at) - own - 1.0) / away);
  }
  // A search that took no step gets a horizon far below any light.
  const float min_slope = -10.0;
  float slope = max(steepest * field.unit, min_slope);
  return smoothstep(-1.0, 1.0, (light.z - slope * inversesqrt(square(slope) + 1.0)) / edge);
}
