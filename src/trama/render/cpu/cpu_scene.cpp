#include "trama/render/cpu/cpu_scene.h"

#include "trama/render/cpu/shading/shadow_maps.h"

namespace trama::cpu {
namespace {

/// Whether a light would get the same shadow map in both scenes.
bool casts_alike(const CpuScene& prepared, const CpuScene& former) {
  const Scene& now = prepared.scene;
  const Scene& before = former.scene;
  return prepared.bvh == former.bvh && prepared.has_cutouts == former.has_cutouts &&
         now.settings.shadow_map_size == before.settings.shadow_map_size &&
         (!prepared.has_cutouts ||
          (now.surfaces == before.surfaces && now.time_s == before.time_s));
}

void add_shadow_maps(CpuScene& prepared, const CpuScene* former, const Progress& progress) {
  const std::vector<Light>& lights = prepared.scene.lights;
  prepared.shadow_maps.resize(lights.size());
  if (prepared.scene.settings.shadows != SceneSettings::Shadows::maps) return;
  const std::size_t known =
      former != nullptr && casts_alike(prepared, *former) ? former->shadow_maps.size() : 0;
  for (std::size_t i = 0; i < lights.size(); ++i) {
    if (i < known && former->shadow_maps[i] && former->scene.lights[i] == lights[i]) {
      prepared.shadow_maps[i] = former->shadow_maps[i];
    } else if (lights[i].casts_shadows) {
      prepared.shadow_maps[i] =
          std::make_shared<ShadowMap>(trace_shadow_map(prepared, lights[i], progress));
    }
  }
}

std::vector<Bounds> boxes_around(const Scene& scene, std::size_t triangle_count) {
  std::vector<Bounds> boxes(2);
  const Geometry& geometry = *scene.geometry;
  for (const Triangle& triangle : std::span(geometry.triangles).first(triangle_count)) {
    Bounds& box = boxes[scene.floor() == triangle.part ? 1 : 0];
    for (const std::uint32_t corner : triangle.corners) box.add(geometry.vertices[corner].position);
  }
  std::erase_if(boxes, std::mem_fn(&Bounds::empty));
  return boxes;
}

}  // namespace

CpuScene make_cpu_scene(const Scene& scene, SimdTarget simd, const CpuScene* former,
                        const Progress& progress) {
  CpuScene prepared{prepare_scene(scene, former), {scene.settings.components, simd}};
  if (prepared.has_triangles_of(former)) {
    prepared.bvh = former->bvh;
    prepared.boxes = former->boxes;
  } else {
    prepared.bvh = std::make_shared<Bvh>(scene.geometry, prepared.triangle_count);
    prepared.boxes = boxes_around(scene, prepared.triangle_count);
  }
  if (scene.settings.path_tracing) prepared.emitters = Emitters(scene);
  add_shadow_maps(prepared, former, progress);
  return prepared;
}

}  // namespace trama::cpu
