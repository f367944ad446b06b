#include "trama/render/prepared/prepared_scene.h"

#include <functional>

#include "trama/core/error.h"
#include "trama/material/measured_material.h"

namespace trama {
namespace {

DirectMapping direct_mapping(const MappedMaterial& mapped, const Part& part) {
  DirectMapping map{.rows = matrix_rows(mapped.mapping.transform)};
  const auto [to_u, to_v] = map.rows;
  map.handedness = to_u.x * to_v.y < to_u.y * to_v.x ? -1 : 1;
  // The way on the surface along which the material's u grows and its v stays.
  const Vec2 along{to_v.y * part.metres_per_uv.x, to_v.x * part.metres_per_uv.y};
  map.x_axis = length(along) > 0 ? along * (map.handedness / length(along)) : Vec2{1, 0};
  map.aspect = mapped.material->info().aspect();
  return map;
}

}  // namespace

void require_whole(const Scene& scene) {
  const auto is_null = [](const SurfacePtr& surface) { return surface == nullptr; };
  if (!scene.geometry || scene.surfaces.size() != scene.geometry->parts.size() ||
      std::ranges::any_of(scene.surfaces, is_null) ||
      (scene.floor() && *scene.floor() + 1 != scene.surfaces.size())) {
    throw RequestError("", "the scene is not whole",
                       "Give it a geometry, a surface for each part, and its floor last");
  }
}

std::vector<MaterialBinding> bind_materials(const Scene& scene) {
  const bool needs_shader = scene.settings.path_tracing || !scene.settings.light_map.empty();

  std::vector<MaterialBinding> bindings;
  for (const SurfacePtr& surface : scene.surfaces) {
    MaterialBinding binding{.surface = surface.get(), .opaque = is_opaque(*surface)};
    const MappedMaterial* mapped = needs_shader ? nullptr : as_plain_uv_material(*surface);
    if (mapped != nullptr) {
      binding.direct = mapped->material.get();
      binding.mapping = direct_mapping(*mapped, scene.geometry->parts[bindings.size()]);
    }
    bindings.push_back(binding);
  }
  return bindings;
}

PreparedScene prepare_scene(const Scene& scene, const PreparedScene* former) {
  require_whole(scene);
  PreparedScene prepared{.scene = scene,
                         .triangle_count = solid_triangle_count(scene),
                         .bindings = bind_materials(scene)};
  if (scene.floor() && scene.floor_catches_shadows) {
    prepared.ground_height = scene.geometry->parts[*scene.floor()].bounds.high.y;
  }
  prepared.has_cutouts = !std::ranges::all_of(prepared.bindings, &MaterialBinding::opaque);

  const std::string& path = scene.settings.light_map;
  if (prepared.has_triangles_of(former) && former->scene.settings.light_map == path) {
    prepared.light_map = former->light_map;
  } else if (!path.empty()) {
    prepared.light_map = std::make_shared<LightMap>(load_light_map(path, scene));
  }
  return prepared;
}

}  // namespace trama
