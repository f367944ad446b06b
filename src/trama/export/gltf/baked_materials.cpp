// Bakes a scene's measured materials into maps, and gives plain surfaces that read those maps.
#include "trama/core/error.h"
#include "trama/export/gltf/plain_surfaces.h"

namespace trama::gltf_export {
namespace {

Texture texture_of(const Image& map) {
  const auto [low, high] = std::ranges::minmax(map.values());
  if (low == high) return low;
  return make_texture(ImageTexture{std::make_shared<const ImagePyramid>(map)});
}

Surface surface_of(const StandardMaps& maps) {
  const PlainMaterial plain{.base_color = texture_of(maps.base_color),
                            .metalness = texture_of(maps.metalness),
                            .roughness = texture_of(maps.roughness),
                            .specular = texture_of(maps.specular),
                            .sheen_color = texture_of(maps.sheen),
                            .sheen_roughness = texture_of(maps.sheen_shape),
                            .anisotropy = texture_of(maps.anisotropy),
                            .anisotropy_turns = texture_of(maps.anisotropy_turns)};
  return {
      .material = plain,
      .normal_map = NormalMap{{std::make_shared<const ImagePyramid>(encode_normals(maps.normal))}},
      .occlusion = texture_of(maps.occlusion)};
}

}  // namespace

BakedMaterials::BakedMaterials(const std::vector<SurfacePtr>& surfaces, const GlbOptions& options,
                               const Progress& progress) {
  std::vector<const MeasuredMaterial*> materials;
  for (const SurfacePtr& surface : surfaces) {
    for (const MappedMaterial* mapped : mapped_materials_of(*surface)) {
      if (surfaces_.try_emplace(mapped->material.get()).second)
        materials.push_back(mapped->material.get());
    }
  }
  for (std::size_t i = 0; i < materials.size(); ++i) {
    const MeasuredMaterial* measured = materials[i];
    const double share = 1.0 / materials.size();
    const StandardMaps maps =
        bake_maps(*measured, {.sharpness = options.sharpness, .displaced = false},
                  progress.part(i * share, (i + 1) * share));
    if (options.on_baked) options.on_baked(*measured, maps);
    surfaces_[measured] = surface_of(maps);
  }
}

Surface BakedMaterials::surface(const MappedMaterial& mapped) const {
  Surface surface = surfaces_.at(mapped.material.get());
  Mapping mapping = mapped.mapping;
  mapping.front_only = false;
  mapping.reach_m = 0;
  auto& plain = std::get<PlainMaterial>(surface.material);
  for (Texture* map :
       {&plain.base_color, &plain.metalness, &plain.roughness, &plain.specular, &plain.sheen_color,
        &plain.sheen_roughness, &plain.anisotropy, &plain.anisotropy_turns, &surface.occlusion}) {
    if (map->node)
      *map = make_texture(ImageTexture{std::get<ImageTexture>(map->node->source).image, mapping});
  }
  surface.normal_map->image.mapping = mapping;
  return surface;
}

Surface with_maps(const Surface& surface, const BakedMaterials& baked) {
  const auto* mapped = std::get_if<MappedMaterial>(&surface.material);
  if (mapped == nullptr || surface.normal_map || !is_constant(surface.occlusion, 1)) return surface;
  const Surface maps = baked.surface(*mapped);
  Surface result = surface;
  result.material = maps.material;
  result.normal_map = maps.normal_map;
  result.occlusion = maps.occlusion;
  return result;
}

}  // namespace trama::gltf_export
