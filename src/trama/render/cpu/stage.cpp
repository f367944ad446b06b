#include "trama/render/cpu/stage.h"

#include <functional>

#include "trama/core/error.h"
#include "trama/material/measured_material.h"
#include "trama/render/cpu/shadow_maps.h"

namespace trama::cpu {
namespace {

TileMap tile_map(const MappedMaterial& mapped, const Part& part) {
  TileMap map{.rows = matrix_rows(mapped.mapping.transform)};
  const auto [to_u, to_v] = map.rows;
  map.handedness = to_u.x * to_v.y < to_u.y * to_v.x ? -1 : 1;
  // The way on the surface along which the material's u grows and its v stays.
  const Vec2 along{to_v.y * part.metres_per_uv.x, to_v.x * part.metres_per_uv.y};
  map.x_axis = length(along) > 0 ? along * (map.handedness / length(along)) : Vec2{1, 0};
  if (const auto* measured = dynamic_cast<const MeasuredMaterial*>(mapped.material.get())) {
    map.aspect = 1.0F * measured->info().height / measured->info().width;
  }
  return map;
}

/// Whether a light would get the same shadow map on both stages.
bool casts_alike(const Stage& stage, const Stage& former) {
  const Scene& now = stage.scene;
  const Scene& before = former.scene;
  return stage.tracer == former.tracer && stage.has_cutouts == former.has_cutouts &&
         now.settings.shadow_map_size == before.settings.shadow_map_size &&
         (!stage.has_cutouts || (now.surfaces == before.surfaces && now.time_s == before.time_s));
}

void add_shadow_maps(Stage& stage, const Stage* former, const Progress& progress) {
  const std::vector<Light>& lights = stage.scene.lights;
  stage.shadow_maps.resize(lights.size());
  if (stage.scene.settings.shadows != SceneSettings::Shadows::maps) return;
  const std::size_t known =
      former != nullptr && casts_alike(stage, *former) ? former->shadow_maps.size() : 0;
  for (std::size_t i = 0; i < lights.size(); ++i) {
    if (i < known && former->shadow_maps[i] && former->scene.lights[i] == lights[i]) {
      stage.shadow_maps[i] = former->shadow_maps[i];
    } else if (lights[i].casts_shadows) {
      stage.shadow_maps[i] =
          std::make_shared<ShadowMap>(trace_shadow_map(stage, lights[i], progress));
    }
  }
}

std::vector<Bounds> boxes_around(const Scene& scene, std::size_t triangle_count) {
  std::vector<Bounds> boxes(2);
  const Geometry& geometry = *scene.geometry;
  for (const Triangle& triangle : std::span(geometry.triangles).first(triangle_count)) {
    Bounds& box = boxes[scene.floor == triangle.part ? 1 : 0];
    for (const std::uint32_t corner : triangle.corners) box.add(geometry.vertices[corner].position);
  }
  std::erase_if(boxes, std::mem_fn(&Bounds::empty));
  return boxes;
}

}  // namespace

void require_whole(const Scene& scene) {
  const auto is_null = [](const SurfacePtr& surface) { return surface == nullptr; };
  if (!scene.geometry || scene.surfaces.size() != scene.geometry->parts.size() ||
      std::ranges::any_of(scene.surfaces, is_null) ||
      (scene.floor && *scene.floor + 1 != scene.surfaces.size())) {
    throw RequestError("", "the scene is not whole",
                       "Give it a geometry, a surface for each part, and its floor last");
  }
}

std::vector<Outfit> make_outfits(const Scene& scene) {
  const bool needs_shader = scene.settings.path_tracing || !scene.settings.light_map.empty();

  std::vector<Outfit> outfits;
  for (const SurfacePtr& surface : scene.surfaces) {
    Outfit outfit{.surface = surface.get(), .opaque = is_opaque(*surface)};
    const MappedMaterial* mapped = needs_shader ? nullptr : as_plain_uv_material(*surface);
    if (mapped != nullptr) {
      outfit.direct = mapped->material.get();
      outfit.tiles = tile_map(*mapped, scene.geometry->parts[outfits.size()]);
    }
    outfits.push_back(outfit);
  }
  return outfits;
}

Stage make_stage(const Scene& scene, SimdTarget simd, const Stage* former,
                 const Progress& progress) {
  require_whole(scene);
  Stage stage{.scene = scene, .shading = {scene.settings.components, simd}};
  const std::size_t triangle_count = solid_triangle_count(scene);
  if (scene.floor && scene.floor_catches_shadows) {
    stage.ground_height = scene.geometry->parts[*scene.floor].bounds.high.y;
  }
  const bool same_triangles = former != nullptr && former->scene.geometry == scene.geometry &&
                              former->tracer->triangle_count() == triangle_count;
  stage.tracer =
      same_triangles ? former->tracer : std::make_shared<Tracer>(scene.geometry, triangle_count);
  stage.boxes = same_triangles ? former->boxes : boxes_around(scene, triangle_count);
  stage.outfits = make_outfits(scene);
  stage.has_cutouts = !std::ranges::all_of(stage.outfits, &Outfit::opaque);
  if (scene.settings.path_tracing) stage.emitters = Emitters(scene);
  add_shadow_maps(stage, former, progress);

  const std::string& path = scene.settings.light_map;
  if (same_triangles && former->scene.settings.light_map == path) {
    stage.light_map = former->light_map;
  } else if (!path.empty()) {
    stage.light_map = std::make_shared<LightMap>(load_light_map(path, scene));
  }
  return stage;
}

}  // namespace trama::cpu
