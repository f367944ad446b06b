#include "trama/core/error.h"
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
}

void visit_procedure(Fields& fields, TextureDescription& texture) {
  const Kind kind = texture.kind;
  fields.integer("seed", texture.seed, {0, 1e6});
  if (float* speed = fields.given("speed", texture.speed))
    fields.number("speed", *speed, {-1e3, 1e3});
  if (kind != Kind::flame && kind != Kind::noise)
    fields.integer("octaves", texture.octaves, {1, 16});
  if (kind == Kind::flame || kind == Kind::marble) {
    if (float* amount = fields.given("distortion", texture.distortion))
      fields.number("distortion", *amount, {0, 1e3});
  }
  if (kind == Kind::clouds) {
    if (float* cover = fields.given("cover", texture.cover)) fields.number("cover", *cover, {0, 1});
  }
}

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
  fields.choose("type", texture.kind, names::textures);
  const Kind kind = texture.kind;
  if (kind == Kind::image) visit_image(fields, texture);
  if (kind >= Kind::noise && kind <= Kind::flame) visit_procedure(fields, texture);
  if (kind <= Kind::flame) visit_mapping(fields, texture.mapping, "size");
  if (kind == Kind::ramp) {
    fields.input("input", texture.first);
    fields.require(!texture.colors.empty() || fields.has("colors", false),
                   "the ramp has no `colors`", "List two or more");
  }
  if (kind == Kind::mix || kind == Kind::product) {
    fields.input("first", texture.first);
    fields.input("second", texture.second);
  }
  if (kind == Kind::mix) fields.input("amount", texture.amount);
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
