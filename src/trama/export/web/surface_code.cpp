// Prints each layer of a compiled surface as the GLSL of one pass. Every sample of a pixel chooses
// one layer at random by the layers' shares, and the passes of the other layers discard the pixel.
#include "trama/export/web/surface_code.h"

#include <fmt/core.h>

#include "trama/core/exhaustive.h"

namespace trama::web {
namespace {

/// Statements of find_layer().
std::string print_step(const program::Step& step, TextureCode& inputs) {
  const auto occlude = [&](const program::Occlude& it) {
    return fmt::format("layer.occlusion *= {}.r;\n", inputs.texture(it.share));
  };
  const auto emit = [&](const program::Emit& it) {
    return fmt::format("layer.emission += {}.rgb;\n", inputs.texture(it.color));
  };
  const auto branch = [&](const program::Branch& it) {
    return fmt::format("if (takes({}.r, choice) != {}) return false;\n",
                       inputs.texture(it.over_share), it.is_over);
  };
  const auto map_normal = [&](const program::ApplyNormalMap& it) { return inputs.apply(it); };
  const auto bump = [&](const program::ApplyBump& it) { return inputs.apply(it); };
  return std::visit(Overloaded{map_normal, bump, occlude, emit, branch}, step);
}

/// The arguments of a mat4's constructor.
std::string print_inputs(const program::PlainLayer& plain, TextureCode& inputs) {
  std::string list;
  for (const auto& [size, value] : plain.inputs) {
    // A zero in the code, unlike one in a uniform, lets the driver drop a whole lobe.
    const program::Numbers* constant = program::constant_of(value);
    const bool is_zero = size == 1 && constant != nullptr && (*constant)[0] == 0;
    if (!list.empty()) list += ", ";
    list += is_zero ? "0.0" : inputs.texture(value) + (size == 1 ? ".r" : ".rgb");
  }
  return list;
}

/// Statements of find_layer() that say where and in which frame the material is read.
std::string print_placement(const program::MeasuredLayer& measured, const MaterialBinding& binding,
                            TextureCode& inputs) {
  const std::string plane =
      projection_count(measured.mapping) == 1
          ? "0"
          : fmt::format("choose_plane({}, surface, choice)", inputs.mapping(measured.mapping));
  const std::string mapped = inputs.mapped(measured.mapping, plane);
  const DirectMapping& map = binding.mapping;
  const float handedness = binding.direct != nullptr ? map.handedness : 0;
  const std::string shape =
      inputs.value({map.x_axis.x, map.x_axis.y, handedness, measured.material->info().aspect()});
  return fmt::format("layer.at = {0}.at;\nlayer.direct = {1}.xyz;\nlayer.aspect = {1}.w;\n", mapped,
                     shape);
}

Pass layer_pass(const program::Layer& layer, const MaterialBinding& binding,
                const TextureCode& blank) {
  Pass pass{.shader = "plain.frag", .inputs = blank};
  std::string body;
  for (const program::Step& step : layer.steps) body += print_step(step, pass.inputs);
  const auto add_plain = [&](const program::PlainLayer& plain) {
    pass.is_mirror = plain.is_mirror;
    body += fmt::format("layer.inputs = mat4({});\n", print_inputs(plain, pass.inputs));
  };
  const auto add_measured = [&](const program::MeasuredLayer& measured) {
    pass.shader = "measured.frag";
    pass.measured = measured.material;
    body += print_placement(measured, binding, pass.inputs);
  };
  // The inputs start as zeros, with which the plain material reflects nothing.
  const auto add_unlit = [](const program::UnlitLayer&) {};
  std::visit(Overloaded{add_plain, add_measured, add_unlit}, layer.material);
  pass.code = fmt::format(
      "bool find_layer(SurfacePoint surface, float choice, inout Layer layer) {{\n"
      "{}return true;\n}}\n",
      body);
  return pass;
}

Pass depth_pass(const program::TextureProgram& opacity, const TextureCode& blank) {
  if (opacity.empty()) return {.shader = "solid.frag", .inputs = blank};
  Pass pass{.shader = "depth.frag", .inputs = blank};
  pass.code = fmt::format("float surface_opacity(SurfacePoint surface) {{ return {}.r; }}\n",
                          pass.inputs.texture(opacity));
  return pass;
}

}  // namespace

std::vector<Pass> passes_for(const MaterialBinding& binding, Vec3 center, float time_s) {
  const program::SurfaceProgram surface = program::compile_surface(*binding.surface);
  const TextureCode blank(center, time_s);
  std::vector<Pass> passes{depth_pass(surface.opacity, blank)};
  for (const program::Layer& layer : surface.layers)
    passes.push_back(layer_pass(layer, binding, blank));
  return passes;
}

}  // namespace trama::web
