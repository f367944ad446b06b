// Flattens a surface's tree of mixes into layers. material/surface/surface_layers.cpp is the walk
// that the CPU makes instead, and the tests hold the two together.
#include "trama/render/program/surface_program.h"

#include "trama/core/exhaustive.h"

namespace trama::program {
namespace {

/// As in evaluate_opacity(): filtering may leave an opaque texel a rounding error short of 1, and
/// it must still pass a cutoff of 1.
constexpr float cutoff_slack = 0.99999F;

bool has_holes(const SurfaceMix& mixed) {
  return !is_opaque(*mixed.under) || !is_opaque(*mixed.over);
}

void append_opacity(const Surface& surface, int to, TextureProgram& program) {
  if (is_opaque(surface)) return append_texture(1.0F, to, program);
  append_texture(surface.opacity, to, program);
  program.push_back({Cutoff{std::max(surface.opacity_cutoff, 0.0F) * cutoff_slack}, to});
  const auto* mixed = std::get_if<SurfaceMix>(&surface.material);
  if (mixed == nullptr || !has_holes(*mixed)) return;
  append_opacity(*mixed->under, to + 1, program);
  append_opacity(*mixed->over, to + 2, program);
  append_texture(mixed->mask, to + 3, program);
  program.push_back({Mix{}, to + 1});
  program.push_back({Multiply{}, to});
}

TextureProgram compile_over_share(const SurfaceMix& mixed) {
  TextureProgram program = compile_texture(mixed.mask);
  if (has_holes(mixed)) {
    append_opacity(*mixed.under, 1, program);
    append_opacity(*mixed.over, 2, program);
    program.push_back({OverShare{}});
  } else {
    program.push_back({Cutoff{}});
  }
  return program;
}

ApplyNormalMap compile_normal_map(const NormalMap& map) {
  const ImageTexture& image = map.image;
  return {image, map.strength, image.wrap_u == Wrap::border || image.wrap_v == Wrap::border};
}

ApplyBump compile_bump(const Bump& bump) {
  const BumpScale scale = bump_scale(bump.height);
  return {.height = compile_texture(bump.height),
          .mapping = scale.mapping != nullptr ? std::optional(*scale.mapping) : std::nullopt,
          .tile_m = scale.tile_m,
          .finest_step = scale.finest_step,
          .depth_m = bump.depth_m,
          .depth = bump.depth};
}

PlainLayer compile_plain(const PlainMaterial& plain) {
  // Binding every member makes a new input of the material a compile error here.
  const auto& [base_color, metalness, roughness, specular, specular_color, ior, sheen_color,
               sheen_roughness, anisotropy, anisotropy_turns] = plain;
  const auto input = [](int size, const Texture& texture) {
    // A node that is multiplied by 0 need not be evaluated.
    return PlainLayer::Input{size, compile_texture(is_constant(texture, 0) ? 0.0F : texture)};
  };
  const bool has_gloss = !is_constant(specular, 0) || !is_constant(metalness, 0);
  return {
      .inputs = {input(3, base_color), input(1, metalness), input(1, roughness), input(1, specular),
                 input(1, anisotropy), input(1, anisotropy_turns), input(3, specular_color),
                 input(1, ior), input(3, sheen_color), input(1, sheen_roughness)},
      .is_mirror = has_gloss && !roughness.node && roughness.color.x <= mirror_roughness};
}

/// `steps` lead from the root to this surface.
void append_layers(const Surface& surface, std::vector<Step> steps, std::vector<Layer>& layers) {
  if (surface.normal_map) steps.emplace_back(compile_normal_map(*surface.normal_map));
  if (surface.bump) steps.emplace_back(compile_bump(*surface.bump));
  if (!is_constant(surface.occlusion, 1)) {
    steps.emplace_back(Occlude{compile_texture(surface.occlusion)});
  }
  if (!is_constant(surface.emission, 0)) {
    steps.emplace_back(Emit{compile_texture(surface.emission)});
  }
  const auto append_sides = [&](const SurfaceMix& mixed) {
    steps.emplace_back(Branch{compile_over_share(mixed)});
    append_layers(*mixed.under, steps, layers);
    std::get<Branch>(steps.back()).is_over = true;
    for (Step& step : steps) {
      if (auto* emit = std::get_if<Emit>(&step)) emit->is_repeat = true;
    }
    append_layers(*mixed.over, steps, layers);
  };
  const auto append_plain = [&](const PlainMaterial& plain) {
    layers.push_back({steps, compile_plain(plain)});
  };
  const auto append_measured = [&](const MappedMaterial& mapped) {
    layers.push_back({steps, MeasuredLayer{mapped.material, mapped.mapping}});
  };
  const auto append_unlit = [&](const Unlit&) { layers.push_back({steps, UnlitLayer{}}); };
  std::visit(Overloaded{append_sides, append_plain, append_measured, append_unlit},
             surface.material);
}

}  // namespace

SurfaceProgram compile_surface(const Surface& surface) {
  SurfaceProgram program{.double_sided = surface.double_sided};
  if (!is_opaque(surface)) append_opacity(surface, 0, program.opacity);
  append_layers(surface, {}, program.layers);
  return program;
}

}  // namespace trama::program
