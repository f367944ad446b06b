#include "trama/export/web/texture_code.h"

#include <fmt/core.h>

#include "trama/export/web/blobs.h"

namespace trama::web {
namespace {

/// WebGL 2 guarantees 224 uniform vectors. Further numbers are written into the code.
constexpr std::size_t max_values = 192;
/// As shaders/texture/procedures.glsl has it.
constexpr int flame_kind = 4;

Mapping mapping_of(const Solid& solid) {
  return solid.is_mapped ? solid.mapping : Mapping{Mapping::Shape::plane, solid.placement};
}

}  // namespace

std::string TextureCode::value(Vec3 xyz, float w) {
  if (values_.size() == 4 * max_values) {
    return fmt::format("vec4({:e}, {:e}, {:e}, {:e})", xyz.x, xyz.y, xyz.z, w);
  }
  values_.insert(values_.end(), {xyz.x, xyz.y, xyz.z, w});
  return fmt::format("values[{}]", values_.size() / 4 - 1);
}

std::string TextureCode::mapping(const Mapping& mapping) {
  const auto columns = [this](std::span<const Vec3> vectors) {
    std::string list;
    for (const Vec3 vector : vectors) list += (list.empty() ? "" : ", ") + value(vector) + ".xyz";
    return list;
  };
  const auto& [center, frame, size_m] = mapping.placement;
  const std::string place = value(center - center_, 1 / size_m);
  const std::string axes = columns(std::array{frame.tangent, frame.bitangent, frame.normal});
  const std::string limits = value({mapping.sharpness, mapping.reach_m, 0});
  const std::string homography =
      mapping.homography == Homography{} ? "1.0" : columns(mapping.homography.rows);
  return fmt::format(
      "Mapping({0}, {1}, {2}, {3}.xyz, {3}.w, mat3({4}), {5}.x, {5}.y, mat3({6}), mat2x3({7}))",
      static_cast<int>(mapping.shape), mapping.lookup == Mapping::Lookup::normal,
      mapping.front_only, place, axes, limits, homography, columns(matrix_rows(mapping.transform)));
}

std::string TextureCode::mapped(const Mapping& mapping, const std::string& projection) {
  if (!is_plain_uv(mapping))
    return fmt::format("map_surface_point({}, surface, {})", this->mapping(mapping), projection);
  const auto rows = matrix_rows(mapping.transform);
  const std::string to_u = value(rows[0]);
  return fmt::format("map_uv(surface.uv, {}, {})", to_u, value(rows[1]));
}

std::string TextureCode::read_image(const ImageTexture& image) {
  const std::size_t unit =
      intern(images_, ImageUse{image.image, image.wrap_u, image.wrap_v, image.filter, role_});
  if (unit < max_images) {
    return fmt::format("read_image(image{}, surface, at, bvec2({}, {}))", unit,
                       image.wrap_u == Wrap::border, image.wrap_v == Wrap::border);
  }
  images_.pop_back();
  lacks_images_ = true;
  const Image mean = image.image->image(static_cast<int>(image.image->levels().size()) - 1);
  return value(mean.rgb(0, 0), mean.channels() == 4 ? mean.at(0, 0, 3) : 1);
}

std::string TextureCode::blend(const Mapping& mapping, const std::string& expression) {
  return fmt::format(
      "for (int plane = 0; plane < {}; ++plane) {{\n"
      "Mapped at = {};\n"
      "if (at.share > 0.0) sum += at.share * {};\n"
      "}}\n",
      projection_count(mapping), mapped(mapping, "plane"), expression);
}

std::string TextureCode::noise(int kind, const Solid& solid, float distortion) {
  return fmt::format(
      "draw_noise(Noise({0}, {1}u, {2}u, {3}, {4}.x, {4}.y), {4}.z, at, pixel_box(surface, at), "
      "pixel_size(surface))",
      kind, kind == 0 ? 1 : solid.octaves, static_cast<std::uint32_t>(solid.seed), solid.is_mapped,
      value({solid.speed, distortion, time_s_}));
}

std::string TextureCode::spline(const ColorSpline& colors, const std::string& position) {
  const std::vector<ColorStop>& stops = colors.stops;
  std::string code = fmt::format("float x = {};\nvec4 color = {};\n", position,
                                 value(stops[0].color, stops[0].alpha));
  for (std::size_t stop = 0; stop + 1 < stops.size(); ++stop) {
    const float start = stops[stop].position;
    const float end = stops[stop + 1].position;
    const bool is_step = colors.interpolation == ColorSpline::Interpolation::step || end <= start;
    code += fmt::format("color = follow_segment(color, {}.xyz, mat3x4(",
                        value({start, end, is_step ? 1.0F : 0.0F}));
    const auto [red, green, blue, alpha] = segment_cubics(colors, stop);
    for (int k = 0; k < 3; ++k)
      code += value({red[k], green[k], blue[k]}, alpha[k]) + (k < 2 ? ", " : "), x);\n");
  }
  return code;
}

std::string TextureCode::body(const TextureSource& source) {
  if (const auto* image = std::get_if<ImageTexture>(&source)) {
    return blend(image->mapping, read_image(*image));
  }
  if (const auto* pattern = std::get_if<PatternTexture>(&source)) {
    return blend(pattern->mapping,
                 fmt::format("vec4(vec3(draw_pattern({}, at.at.uv, pixel_box(surface, at))), 1.0)",
                             static_cast<int>(pattern->figure)));
  }
  if (const auto* solid = std::get_if<NoiseTexture>(&source)) {
    return blend(mapping_of(solid->solid),
                 fmt::format("vec4({}.xxx, 1.0)", noise(static_cast<int>(solid->kind), solid->solid,
                                                        solid->distortion)));
  }
  if (const auto* ramp = std::get_if<RampTexture>(&source)) {
    return spline(ramp->colors, texture(ramp->input) + ".r") + "sum = color;\n";
  }
  if (const auto* flame = std::get_if<FlameTexture>(&source)) {
    const std::string name = fmt::format("flame{}", functions_.size());
    const Solid solid{.is_mapped = true, .speed = flame->speed, .seed = flame->seed, .octaves = 4};
    functions_ += fmt::format(
        "vec4 {}(vec2 shape) {{\n{}return color * vec4(shape.yyy, saturate(3.0 * shape.y));\n}}\n",
        name, spline(flame->colors, "shape.x"));
    return blend(flame->mapping,
                 fmt::format("{}({})", name, noise(flame_kind, solid, flame->distortion)));
  }
  if (const auto* mixed = std::get_if<MixTexture>(&source)) {
    const std::array inputs{texture(mixed->from), texture(mixed->to), texture(mixed->amount)};
    return fmt::format("sum = mix({}, {}, saturate({}.r));\n", inputs[0], inputs[1], inputs[2]);
  }
  if (const auto* product = std::get_if<ProductTexture>(&source)) {
    const std::string first = texture(product->first);
    return fmt::format("sum = {} * {};\n", first, texture(product->second));
  }
  return "sum = vec4(v_color, 1.0);\n";
}

std::string TextureCode::texture(const Texture& texture) {
  if (!texture.node) return value(texture.color, texture.alpha);
  if (!known_.contains(texture.node.get())) {
    const std::string statements = body(texture.node->source);
    functions_ += fmt::format(
        "vec4 node{}(SurfacePoint surface) {{\nvec4 sum = vec4(0.0);\n{}return sum;\n}}\n",
        known_.size(), statements);
    known_.emplace(texture.node.get(), known_.size());
  }
  constexpr std::array channels{"{}",
                                "vec4({}.rrr, 1.0)",
                                "vec4({}.ggg, 1.0)",
                                "vec4({}.bbb, 1.0)",
                                "vec4({}.aaa, 1.0)",
                                "vec4(vec3(luminance({}.rgb)), 1.0)"};
  const std::string node = fmt::format("node{}(surface)", known_.at(texture.node.get()));
  return fmt::format("({} * {})",
                     fmt::format(fmt::runtime(channels[static_cast<int>(texture.channel)]), node),
                     value(texture.color, texture.alpha));
}

std::string TextureCode::apply(const NormalMap& map) {
  role_ = ImageUse::Role::normals;
  const std::string texel = read_image(map.image);
  role_ = ImageUse::Role::color;
  const bool has_border = map.image.wrap_u == Wrap::border || map.image.wrap_v == Wrap::border;
  const std::string change = fmt::format("normal_change({}, {}, {}, surface, at, layer.normal)",
                                         texel, has_border, number(map.strength));
  return fmt::format("{{\nvec3 sum = layer.normal;\n{}layer.normal = unit_vector(sum);\n}}\n",
                     blend(map.image.mapping, change));
}

std::string TextureCode::apply(const Bump& bump) {
  const BumpScale scale = bump_scale(bump.height);
  const std::string tile = scale.mapping != nullptr
                               ? fmt::format("tile_size({})", mapped(*scale.mapping, "0"))
                               : number(scale.tile_m);
  const std::string sizes =
      value({scale.finest_step, bump.depth_m != 0 ? 0 : bump.depth, bump.depth_m});
  role_ = ImageUse::Role::heights;
  const std::string height = texture(bump.height);
  role_ = ImageUse::Role::color;
  return fmt::format(
      "{{\nfloat tile = {0};\n"
      "float reach = slope_reach(surface, tile * {1}.x);\n"
      "vec3 rise = vec3(0.0);\n"
      "SurfacePoint middle = surface;\n"
      "for (int side = 0; side < 4; ++side) {{\n"
      "vec3 way = axes_around(middle.normal)[side >> 1] * float((side & 1) * 2 - 1);\n"
      "SurfacePoint surface = moved(middle, way * reach);\n"
      "rise += way * {2}.r;\n"
      "}}\n"
      "layer.normal = unit_vector(layer.normal - rise * surface.side * (tile * {1}.y + {1}.z) / "
      "(2.0 "
      "* reach));\n}}\n",
      tile, sizes, height);
}

std::string TextureCode::declarations() const {
  std::string code;
  if (!values_.empty()) code = fmt::format("uniform vec4 values[{}];\n", values_.size() / 4);
  for (std::size_t i = 0; i < images_.size(); ++i)
    code += fmt::format("uniform highp sampler2D image{};\n", i);
  return code + functions_;
}

}  // namespace trama::web
