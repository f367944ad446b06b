// The keys of textures and materials in a scene file. The same visits read a file and save one.
#include "trama/core/error.h"
#include "trama/core/exhaustive.h"
#include "trama/scene/file/fields.h"
#include "trama/scene/file/names.h"

namespace trama {
namespace {

using Kind = TextureDescription::Kind;

void require_corners(Fields& fields, const MappingDescription& mapping) {
  const auto& from = mapping.corners;
  const auto& to = mapping.image_corners;
  if (from.size() != 4 || to.size() != 4) {
    fields.require(false, "a projective map needs four corners",
                   "Give four, as [[0, 0], [1, 0], [1, 1], [0, 1]]");
    return;
  }
  try {
    homography_between({from[0], from[1], from[2], from[3]}, {to[0], to[1], to[2], to[3]});
  } catch (const RequestError& error) {
    fields.require(false, error.cause(), error.remedy());
  }
}

void visit_spline(Fields& fields, TextureDescription& texture) {
  fields.colors("colors", texture.colors);
  fields.numbers("stops", texture.stops, 0, false, false);
  fields.numbers("alphas", texture.alphas, 0, false, false);
  fields.choose("interpolation", texture.interpolation, names::interpolations);
  const auto fits = [&](const std::vector<float>& list) {
    return list.empty() || list.size() == texture.colors.size();
  };
  fields.require(fits(texture.stops) && fits(texture.alphas),
                 "`stops` and `alphas` are not as many as `colors`",
                 "Give one for each colour, or leave them out");
  fields.require(std::ranges::is_sorted(texture.stops), "`stops` do not rise", "Put them in order");
}

void visit_image(Fields& fields, TextureDescription& texture) {
  fields.path("file", texture.file);
  fields.require(!texture.file.empty(), "the texture has no `file`",
                 "Name an image, or give another `type`");
  fields.choose("encoding", texture.encoding, names::encodings);
  if (Wrap* wrap = fields.given("wrap", texture.wrap)) fields.choose("wrap", *wrap, names::wraps);
  if (Wrap* wrap = fields.given("wrap_v", texture.wrap_v))
    fields.choose("wrap_v", *wrap, names::wraps);
  fields.choose("filter", texture.filter, names::filters);
  visit_mapping(fields, texture.mapping, "size");
}

void visit_pattern(Fields& fields, TextureDescription& texture) {
  visit_mapping(fields, texture.mapping, "size");
}

/// The keys that only some kinds of noise have.
enum NoiseKey { octaves_key = 1, distortion_key = 2, cover_key = 4 };

template <int keys>
void visit_noise(Fields& fields, TextureDescription& texture) {
  const auto optional_number = [&](Fields::Key key, std::optional<float>& value, double low,
                                   double high) {
    if (float* number = fields.given(key, value)) fields.number(key, *number, {low, high});
  };
  fields.integer("seed", texture.seed, {0, 1e6});
  optional_number("speed", texture.speed, -1e3, 1e3);
  if (keys & octaves_key) fields.integer("octaves", texture.octaves, {1, 16});
  if (keys & distortion_key) optional_number("distortion", texture.distortion, 0, 1e3);
  if (keys & cover_key) optional_number("cover", texture.cover, 0, 1);
  visit_mapping(fields, texture.mapping, "size");
}

void visit_ramp(Fields& fields, TextureDescription& texture) {
  fields.input("input", texture.first);
  fields.require(!texture.colors.empty() || fields.has("colors", false), "the ramp has no `colors`",
                 "List two or more");
}

void visit_product(Fields& fields, TextureDescription& texture) {
  fields.input("first", texture.first);
  fields.input("second", texture.second);
}

void visit_mix(Fields& fields, TextureDescription& texture) {
  visit_product(fields, texture);
  fields.input("amount", texture.amount);
}

/// A kind of texture in a scene file: its `type`, and the keys that it adds to those of all kinds.
struct TextureSchema {
  std::string_view name;
  void (*visit_keys)(Fields& fields, TextureDescription& texture) = nullptr;
};

constexpr std::optional<TextureSchema> describe(Kind kind) {
  // clang-format off
  switch (kind) {
    case Kind::image: return {{"image", visit_image}};
    case Kind::checker: return {{"checker", visit_pattern}};
    case Kind::stripes: return {{"stripes", visit_pattern}};
    case Kind::waves: return {{"waves", visit_pattern}};
    case Kind::dots: return {{"dots", visit_pattern}};
    case Kind::gradient: return {{"gradient", visit_pattern}};
    case Kind::noise: return {{"noise", visit_noise<0>}};
    case Kind::fractal: return {{"fractal", visit_noise<octaves_key>}};
    case Kind::turbulence: return {{"turbulence", visit_noise<octaves_key>}};
    case Kind::marble: return {{"marble", visit_noise<octaves_key | distortion_key>}};
    case Kind::clouds: return {{"clouds", visit_noise<octaves_key | cover_key>}};
    case Kind::flame: return {{"flame", visit_noise<distortion_key>}};
    case Kind::ramp: return {{"ramp", visit_ramp}};
    case Kind::mix: return {{"mix", visit_mix}};
    case Kind::product: return {{"product", visit_product}};
    case Kind::vertex_color: return {{"vertex_color", [](Fields&, TextureDescription&) {}}};
  }
  // clang-format on
  return {};
}

constexpr auto texture_schemas = tabulate_enum<Kind, describe>();
constexpr auto texture_names = [] {
  std::array<std::string_view, texture_schemas.size()> words;
  std::ranges::transform(texture_schemas, words.begin(), &TextureSchema::name);
  return words;
}();

void optional_input(Fields& fields, Fields::Key key, std::optional<Input>& value) {
  if (Input* input = fields.given(key, value)) fields.input(key, *input);
}

}  // namespace

void visit_mapping(Fields& fields, MappingDescription& mapping, Fields::Key size_key) {
  if (auto* shape = fields.given("mapping", mapping.shape))
    fields.choose("mapping", *shape, names::mappings);
  fields.length(size_key, mapping.size);
  fields.number("rotation", mapping.rotation_deg);
  fields.vec2("offset", mapping.offset);
  fields.vec2("repeat", mapping.repeat, true);
  if (Vec3* center = fields.given("center", mapping.center)) fields.vec3("center", *center);
  fields.vec3("front", mapping.front);
  fields.vec3("up", mapping.up);
  fields.require(length(mapping.front) > 0 && length(mapping.up) > 0,
                 "`front` or `up` has no length", "Give a direction such as [0, 1, 0]");
  fields.choose("lookup", mapping.lookup, names::lookups);
  fields.number("sharpness", mapping.sharpness, {1, 64});
  fields.points("corners", mapping.corners);
  fields.points("image_corners", mapping.image_corners);
  if (!mapping.corners.empty()) require_corners(fields, mapping);
}

void visit_texture(Fields& fields, TextureDescription& texture) {
  fields.choose("type", texture.kind, texture_names);
  texture_schemas[static_cast<int>(texture.kind)].visit_keys(fields, texture);
  visit_spline(fields, texture);
  fields.color("tint", texture.tint);
  fields.choose("channel", texture.channel, names::channels);
}

void visit_plain(Fields& fields, PlainDescription& plain) {
  fields.input("color", plain.color);
  fields.flag("unlit", plain.unlit);
  fields.input("roughness", plain.roughness);
  fields.input("metalness", plain.metalness);
  fields.input("specular", plain.specular);
  fields.number("ior", plain.ior, {1, 4});
  fields.input("sheen", plain.sheen);
  fields.input("sheen_roughness", plain.sheen_roughness);
  fields.input("anisotropy", plain.anisotropy);
  fields.input("anisotropy_turns", plain.anisotropy_turns);
}

void visit_material(Fields& fields, MaterialDescription& material) {
  DisplacementDescription& displacement = material.displacement;
  fields.path("file", material.file);
  if (!material.file.empty()) {
    fields.edits("edits", material.edits);
    fields.flag("displace", displacement.from_relief);
  } else if (fields.has("under", !material.under.empty()) ||
             fields.has("over", !material.over.empty())) {
    fields.material("under", material.under);
    fields.material("over", material.over);
    fields.input("mask", material.mask);
    fields.require(!material.under.empty() && !material.over.empty(), "a mix needs two materials",
                   "Give both `under` and `over`");
  } else {
    visit_plain(fields, material.plain);
  }
  optional_input(fields, "normal_map", material.normal_map);
  fields.number("normal_strength", material.normal_strength, {-10, 10});
  optional_input(fields, "bump", material.bump);
  fields.number("bump_strength", material.bump_strength, {-10, 10});
  fields.length("bump_depth", material.bump_depth, {});
  optional_input(fields, "displacement", displacement.height);
  fields.length("displacement_depth", displacement.depth, {-1e6, 1e6});
  fields.number("displacement_level", displacement.level, {-1e3, 1e3});
  fields.require(!displacement.from_relief || !displacement.height,
                 "the material has both `displace` and `displacement`", "Keep one of them");
  fields.input("emission", material.emission);
  fields.number("emission_strength", material.emission_strength, {0, 1e6});
  optional_input(fields, "opacity", material.opacity);
  fields.number("opacity_cutoff", material.opacity_cutoff, {0, 1});
}

}  // namespace trama
