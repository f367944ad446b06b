#include "trama/export/web/texture_code.h"

#include <fmt/core.h>

#include "trama/core/exhaustive.h"
#include "trama/export/web/blobs.h"
#include "trama/render/program/shader_layout.h"

namespace trama::web {
namespace {

/// WebGL 2 guarantees 224 uniform vectors, and the shaders need some for themselves. Numbers beyond
/// this are written into the code.
constexpr std::size_t max_values = 192;

}  // namespace

std::string TextureCode::value(const program::Numbers& numbers) {
  if (values_.size() == 4 * max_values) {
    const auto [x, y, z, w] = numbers;
    return fmt::format("vec4({:e}, {:e}, {:e}, {:e})", x, y, z, w);
  }
  values_.insert(values_.end(), numbers.begin(), numbers.end());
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
  const std::string limits = value(program::Numbers{mapping.sharpness, mapping.reach_m});
  const std::string homography =
      mapping.homography == Homography{} ? "1.0" : columns(mapping.homography.rows);
  return fmt::format(
      "Mapping({0}, {1}, {2}, {3}.xyz, {3}.w, mat3({4}), {5}.x, {5}.y, mat3({6}), mat2x3({7}))",
      shader::number_of(mapping.shape), mapping.lookup == Mapping::Lookup::normal,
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

std::string TextureCode::draw_noise(const program::NoiseParameters& noise) {
  return fmt::format(
      "draw_noise(Noise({0}, {1}u, {2}u, {3}, {4}.x, {4}.y), {4}.z, at, pixel_box(surface, at), "
      "pixel_size(surface.steps))",
      noise.kind, noise.octaves, static_cast<std::uint32_t>(noise.seed), noise.is_mapped,
      value(program::Numbers{noise.speed, noise.distortion, time_s_}));
}

std::string TextureCode::declare(std::string_view parameters, const std::string& body) {
  std::string name = fmt::format("function{}", functions_.size());
  functions_.push_back(fmt::format("vec4 {}({}) {{\n{}}}\n", name, parameters, body));
  return name;
}

std::string TextureCode::blend(const Mapping& mapping, const std::string& term) {
  return fmt::format(
      "for (int plane = 0; plane < {}; ++plane) {{\n"
      "Mapped at = {};\n"
      "if (at.share > 0.0) sum += at.share * {};\n"
      "}}\n",
      projection_count(mapping), mapped(mapping, "plane"), term);
}

std::string TextureCode::blend_function(const Mapping& mapping, const std::string& term) {
  return declare("SurfacePoint surface",
                 fmt::format("vec4 sum = vec4(0.0);\n{}return sum;\n", blend(mapping, term)));
}

std::string TextureCode::spline_function(const program::Spline& spline) {
  std::string body = fmt::format("vec4 color = {};\n", value(spline.first_color));
  for (const auto& [span, rises] : spline.segments) {
    const std::array names{value(span), value(rises[0]), value(rises[1]), value(rises[2])};
    body += fmt::format("color = follow_segment(color, {}.xyz, mat3x4({}, {}, {}), x);\n", names[0],
                        names[1], names[2], names[3]);
  }
  return declare("float x", body + "return color;\n");
}

std::string TextureCode::expression(const program::Instruction& instruction) {
  const auto operand = [&](int i) { return fmt::format("r{}", instruction.to + i); };
  const std::string a = operand(0);
  const std::string operands = fmt::format("{}, {}, {}", a, operand(1), operand(2));
  // Calls the node's function, which `make` declares when the node is first met.
  const auto call = [&](const auto& make, const std::string& argument = "surface") {
    std::string& name = node_functions_[instruction.node];
    if (name.empty()) name = make();
    return fmt::format("{}({})", name, argument);
  };
  const auto flame_term = [&](const program::DrawFlame& flame) {
    const std::string colors = spline_function(flame.colors);
    const std::string glowing =
        declare("vec2 shape", fmt::format("return apply_glow({}(shape.x), shape.y);\n", colors));
    return fmt::format("{}({})", glowing, draw_noise(flame.noise));
  };
  const auto pattern_term = [](const program::DrawPattern& pattern) {
    return fmt::format("grey(draw_pattern({}, at.at.uv, pixel_box(surface, at)))", pattern.figure);
  };
  // clang-format off
  return std::visit(Overloaded{
      [&](const program::Constant& it) { return value(it.value); },
      [&](const program::ReadVertexColor&) { return std::string("vec4(v_color, 1.0)"); },
      [&](const program::ReadImage& it) {
        return call([&] { return blend_function(it.texture.mapping, read_image(it.texture)); });
      },
      [&](const program::DrawPattern& it) {
        return call([&] { return blend_function(it.mapping, pattern_term(it)); });
      },
      [&](const program::DrawNoise& it) {
        return call([&] {
          return blend_function(it.mapping, fmt::format("grey({}.x)", draw_noise(it.noise)));
        });
      },
      [&](const program::DrawFlame& it) {
        return call([&] { return blend_function(it.mapping, flame_term(it)); });
      },
      [&](const program::Ramp& it) {
        return call([&] { return spline_function(it.colors); }, a + ".r");
      },
      [&](const program::Mix&) { return fmt::format("mix_by_red({})", operands); },
      [&](const program::Multiply&) { return fmt::format("{} * {}", a, operand(1)); },
      [&](const program::Scale& it) {
        return fmt::format("choose_channel({}, {}) * {}", a, it.channel, value(it.factor));
      },
      [&](const program::Cutoff& it) {
        return fmt::format("apply_cutoff({}, {})", a, number(it.cutoff));
      },
      [&](const program::OverShare&) { return fmt::format("over_share({})", operands); }},
      instruction.operation);
  // clang-format on
}

std::string TextureCode::texture(const program::TextureProgram& texture) {
  if (const program::Numbers* constant = program::constant_of(texture)) return value(*constant);
  std::string body = "vec4 r0";
  const int last_register = std::ranges::max(texture, {}, &program::Instruction::to).to;
  for (int i = 1; i <= last_register; ++i) body += fmt::format(", r{}", i);
  body += ";\n";
  for (const program::Instruction& it : texture)
    body += fmt::format("r{} = {};\n", it.to, expression(it));
  return declare("SurfacePoint surface", body + "return r0;\n") + "(surface)";
}

std::string TextureCode::apply(const program::ApplyNormalMap& map) {
  role_ = ImageUse::Role::normals;
  const std::string texel = read_image(map.texture);
  role_ = ImageUse::Role::color;
  const std::string tilt =
      fmt::format("normal_map_tilt({}, {}, {} * surface.side, at.at, layer.normal)", texel,
                  map.fades, number(map.strength));
  return fmt::format("{{\nvec3 sum = layer.normal;\n{}layer.normal = unit_vector(sum);\n}}\n",
                     blend(map.texture.mapping, tilt));
}

std::string TextureCode::apply(const program::ApplyBump& bump) {
  const std::string tile = bump.mapping
                               ? fmt::format("tile_size({}.at)", mapped(*bump.mapping, "0"))
                               : number(bump.tile_m);
  const std::string sizes =
      value(program::Numbers{bump.finest_step, bump.depth_m != 0 ? 0 : bump.depth, bump.depth_m});
  role_ = ImageUse::Role::heights;
  const std::string height = texture(bump.height);
  role_ = ImageUse::Role::color;
  // With a loop over the four sides, a driver compiles the height's code only once.
  return fmt::format(
      "{{\nfloat tile = {0};\n"
      "float reach = bump_step(tile * {1}.x, surface.steps, surface.position);\n"
      "vec3 rise = vec3(0.0);\n"
      "SurfacePoint middle = surface;\n"
      "for (int side = 0; side < 4; ++side) {{\n"
      "vec3 way = axes_around(middle.normal)[side >> 1] * float((side & 1) * 2 - 1);\n"
      "SurfacePoint surface = moved(middle, way * reach);\n"
      "rise += way * {2}.r;\n"
      "}}\n"
      "float depth = tile * {1}.y + {1}.z;\n"
      "layer.normal = unit_vector(layer.normal - rise * surface.side * depth / (2.0 * reach));\n"
      "}}\n",
      tile, sizes, height);
}

std::string TextureCode::declarations() const {
  std::string code;
  if (!values_.empty()) code = fmt::format("uniform vec4 values[{}];\n", values_.size() / 4);
  for (std::size_t i = 0; i < images_.size(); ++i)
    code += fmt::format("uniform highp sampler2D image{};\n", i);
  for (const std::string& function : functions_) code += function;
  return code;
}

}  // namespace trama::web
