#include "trama/material/surface/surface.h"

#include "trama/core/error.h"

namespace trama {
namespace {

int layer_count(const Surface& surface) {
  const auto* mixed = std::get_if<SurfaceMix>(&surface.material);
  return mixed != nullptr ? layer_count(*mixed->under) + layer_count(*mixed->over) : 1;
}

void require_present(bool is_present) {
  if (!is_present) throw RequestError("", "a surface lacks one of its materials or images", "");
}

/// The number that is `texture`'s alpha.
Texture alpha_of(const Texture& texture) {
  if (!texture.node || texture.channel != Texture::Channel::all) return texture.alpha;
  Texture alpha = texture.alpha;
  alpha.node = texture.node;
  alpha.channel = Texture::Channel::alpha;
  return alpha;
}

/// Like ink, the print takes on the relief and the holes of what it is printed on.
SurfacePtr print_on(const SurfacePtr& base, SurfacePtr print, const Texture& color) {
  require_present(base != nullptr);
  const SurfacePtr under = make_surface({.material = base->material, .emission = base->emission});
  Surface printed = *base;
  printed.material = SurfaceMix{under, std::move(print), alpha_of(color)};
  printed.emission = 0.0F;
  return make_surface(std::move(printed));
}

}  // namespace

SurfacePtr make_surface(Surface surface) {
  if (const auto* mapped = std::get_if<MappedMaterial>(&surface.material)) {
    require_present(mapped->material != nullptr);
  }
  if (const auto* mixed = std::get_if<SurfaceMix>(&surface.material)) {
    require_present(mixed->under && mixed->over);
  }
  if (surface.normal_map) require_present(surface.normal_map->image.image != nullptr);
  if (layer_count(surface) > max_surface_layers) {
    throw LimitError(
        "",
        "a surface mixes more than " + std::to_string(max_surface_layers) + " materials and decals",
        "Join some of the decals into one image");
  }
  return std::make_shared<const Surface>(std::move(surface));
}

SurfacePtr unlit_surface(const Texture& color) {
  return make_surface({.material = Unlit{}, .emission = color});
}

SurfacePtr with_decal(const SurfacePtr& base, const Texture& color, PlainMaterial print) {
  print.base_color = color;
  return print_on(base, make_surface({std::move(print)}), color);
}

SurfacePtr with_unlit_decal(const SurfacePtr& base, const Texture& color) {
  return print_on(base, unlit_surface(color), color);
}

const MappedMaterial* as_plain_uv_material(const Surface& surface) {
  const auto* mapped = std::get_if<MappedMaterial>(&surface.material);
  const bool is_bare = !surface.normal_map && !surface.bump && is_constant(surface.emission, 0) &&
                       is_constant(surface.occlusion, 1) && is_opaque(surface);
  return mapped && is_bare && is_plain_uv(mapped->mapping) ? mapped : nullptr;
}

bool has_mapped_material(const Surface& surface) {
  if (const auto* mixed = std::get_if<SurfaceMix>(&surface.material)) {
    return has_mapped_material(*mixed->under) || has_mapped_material(*mixed->over);
  }
  return std::holds_alternative<MappedMaterial>(surface.material);
}

std::vector<const MappedMaterial*> mapped_materials_of(const Surface& surface) {
  if (const auto* mapped = std::get_if<MappedMaterial>(&surface.material)) return {mapped};
  const auto* mixed = std::get_if<SurfaceMix>(&surface.material);
  if (mixed == nullptr) return {};
  auto all = mapped_materials_of(*mixed->under);
  std::ranges::copy(mapped_materials_of(*mixed->over), std::back_inserter(all));
  return all;
}

std::vector<const Texture*> textures_of(const Surface& surface) {
  std::vector<const Texture*> textures{&surface.emission, &surface.occlusion, &surface.opacity};
  if (surface.bump) textures.push_back(&surface.bump->height);
  if (const auto* plain = std::get_if<PlainMaterial>(&surface.material)) {
    textures.insert(textures.end(),
                    {&plain->base_color, &plain->metalness, &plain->roughness, &plain->specular,
                     &plain->specular_color, &plain->sheen_color, &plain->sheen_roughness,
                     &plain->anisotropy, &plain->anisotropy_turns});
  }
  if (const auto* mixed = std::get_if<SurfaceMix>(&surface.material)) {
    textures.push_back(&mixed->mask);
    std::ranges::copy(textures_of(*mixed->under), std::back_inserter(textures));
    std::ranges::copy(textures_of(*mixed->over), std::back_inserter(textures));
  }
  return textures;
}

bool is_opaque(const Surface& surface) {
  const float needed = surface.opacity_cutoff > 0 ? surface.opacity_cutoff : 1;
  if (surface.opacity.node || surface.opacity.color.x < needed) return false;
  const auto* mixed = std::get_if<SurfaceMix>(&surface.material);
  return mixed == nullptr || (is_opaque(*mixed->under) && is_opaque(*mixed->over));
}

void evaluate_opacity(const Surface& surface, const TexturePoints& points, FloatBatch& opacity) {
  const std::size_t count = padded(points.count);
  evaluate(surface.opacity, points, opacity);
  // Filtering may leave an opaque texel a rounding error short of a cutoff of 1.
  constexpr float cutoff_slack = 0.99999F;
  const float cutoff = surface.opacity_cutoff * cutoff_slack;
  for (std::size_t i = 0; i < count; ++i) {
    opacity[i] = cutoff > 0 ? static_cast<float>(opacity[i] >= cutoff) : saturate(opacity[i]);
  }
  const auto* mixed = std::get_if<SurfaceMix>(&surface.material);
  if (mixed == nullptr || (is_opaque(*mixed->under) && is_opaque(*mixed->over))) return;
  FloatBatch mask;
  FloatBatch under;
  FloatBatch over;
  evaluate(mixed->mask, points, mask);
  evaluate_opacity(*mixed->under, points, under);
  evaluate_opacity(*mixed->over, points, over);
  for (std::size_t i = 0; i < count; ++i) opacity[i] *= mix(under[i], over[i], saturate(mask[i]));
}

}  // namespace trama
