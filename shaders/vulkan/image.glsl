// Filtered look-ups in an image pyramid, as texture/image_filter.cpp has them. A device's samplers
// would not weigh colours by their alpha, and each vendor's anisotropic filter is its own.

// The limits of Filter::footprint along each side, and of Filter::anisotropic. A footprint that
// needs more taps reads a coarser level, and so blurs.
const float max_footprint_taps = 8;
const float max_anisotropic_taps = 16;
// Each texel's colour weighs this on top of its alpha, so that a clear area still has a colour.
const float transparent_weight = 1.0 / 1024;

// Trilinear taps that fill a footprint evenly: how many along each of its steps, and their level.
vec3 choose_taps(uint kind, mat2 footprint, vec2 size) {
  if (kind <= filter_bilinear) return vec3(1, 1, 0);
  vec2 texels = vec2(length(footprint[0] * size), length(footprint[1] * size));
  float longer = max(max(texels.x, texels.y), 1);
  if (kind == filter_trilinear) return vec3(1, 1, log2(longer));
  if (kind == filter_footprint) {
    float spacing = max(longer / max_footprint_taps, 1);
    return vec3(clamp(ceil(texels / spacing - 0.01), 1, max_footprint_taps), log2(spacing));
  }
  float across = abs(determinant(footprint)) * size.x * size.y / longer;
  float spacing = max(max(across, longer / max_anisotropic_taps), 1);
  float count = clamp(ceil(longer / spacing - 0.01), 1, max_anisotropic_taps);
  return vec3(texels.x > texels.y ? vec2(count, 1) : vec2(1, count), log2(spacing) - 0.5);
}

uvec2 wrapped_texel(vec2 texel, vec2 size, uvec2 wrap) {
  bvec2 mirrors = equal(wrap, uvec2(wrap_mirror));
  vec2 period = mix(size, 2 * size, mirrors);
  vec2 repeated = texel - period * floor((texel + 0.5) / period);
  repeated = mix(repeated, min(repeated, period - 1 - repeated), mirrors);
  texel = mix(texel, repeated, lessThanEqual(wrap, uvec2(wrap_mirror)));
  return uvec2(clamp(texel, vec2(0), size - 1));
}

vec4 fetch_image_texel(uint address, uint format, uint index) {
  uvec4 row = fetch(address + (format == format_floats ? index : index / 4));
  if (format == format_floats) return uintBitsToFloat(row);
  vec4 texel = unpackUnorm4x8(row[index % 4]);
  return format == format_srgb_bytes ? vec4(srgb_decode(texel.rgb), texel.a) : texel;
}

// The record is (address, width, height, last level), (wrap u, wrap v, filter, format and
// weighs_by_alpha), and the first texel of each level.
vec4 filter_image(uint record, vec2 uv, mat2 footprint) {
  uvec4 image = table_row(record);
  uvec4 options = table_row(record + 1);
  uvec2 wrap = options.xy;
  if (options.z <= filter_bilinear) footprint = mat2(0);
  vec2 inside = share_inside(uv, footprint);
  inside = mix(vec2(1), inside, equal(wrap, uvec2(wrap_border)));
  if (inside.x * inside.y <= 0) return vec4(0);
  // Far coordinates are brought near the origin, where floats can still count texels.
  uv = mix(clamp(uv, -64, 64), 2 * fract(uv / 2), lessThanEqual(wrap, uvec2(wrap_mirror)));

  vec3 grid = choose_taps(options.z, footprint, vec2(image.yz));
  float level = clamp(grid.z, 0, float(image.w));
  uvec2 taps = uvec2(grid.xy);
  uint corners = options.z == filter_nearest ? 1 : fract(level) > 0 ? 8 : 4;
  vec4 sum = vec4(0);
  vec2 weights = vec2(0);
  for (uint i = 0; i < taps.x * taps.y * corners; ++i) {
    uint tap = i / corners;
    uvec3 corner = uvec3(i % corners) >> uvec3(0, 1, 2) & 1;
    uint mip = uint(level) + corner.z;
    uvec2 size = max(image.yz >> mip, 1);
    vec2 at = uv + footprint * ((vec2(tap % taps.x, tap / taps.x) + 0.5) / grid.xy - 0.5);
    at = corners == 1 ? floor(at * size) : at * size - 0.5;
    vec3 shares = abs(1 - vec3(corner) - fract(vec3(at, level)));
    float weight = shares.x * shares.y * shares.z;
    uvec2 place = wrapped_texel(floor(at) + corner.xy, size, wrap);
    uint index = fetch_word(frame.table + record + 2, mip) + place.y * size.x + place.x;
    vec4 texel = fetch_image_texel(image.x, options.w % weighs_by_alpha, index);
    float color_weight = weight * (options.w >= weighs_by_alpha ? texel.a + transparent_weight : 1);
    sum += texel * vec4(vec3(color_weight), weight);
    weights += vec2(color_weight, weight);
  }
  return vec4(sum.rgb / weights.x, sum.a / weights.y * inside.x * inside.y);
}
