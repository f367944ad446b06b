#include "trama/render/gpu/scene/device_scene.h"

#include "trama/material/plain/plain_albedo.h"
#include "trama/render/gpu/scene/encodings.h"

namespace trama::gpu {
namespace {

/// A pointer to a member that keeps its whole object alive.
template <typename Owner, typename Member>
std::shared_ptr<const void> member_of(const std::shared_ptr<Owner>& owner, const Member& member) {
  return {owner, &member};
}

void add_geometry(DeviceScene& held) {
  const auto& geometry = held.scene.geometry;
  const auto place = [&](const auto& values) {
    return held.residents.place(member_of(geometry, values), [&] { return std::span(values); });
  };
  held.frame.vertices = place(geometry->vertices);
  held.frame.triangles = place(geometry->triangles);
  held.frame.second_uvs = place(geometry->second_uvs);
  held.frame.colors = held.residents.place(member_of(geometry, geometry->colors),
                                           [&] { return encode_colors(geometry->colors); });
}

void add_environment(DeviceScene& held, Table& table) {
  const Environment& environment = held.scene.environment;
  if (!environment.map) return;
  const auto add = [&](const Image& image) {
    const uint address = held.residents.place(member_of(environment.map, image),
                                              [&] { return encode_radiance(image); });
    return table.add({make_quad(address, image.width(), image.height(), 0)});
  };
  held.frame.environment = add(environment.map->image());
  held.frame.environment_turns = environment.rotation_deg / 360;
  held.frame.environment_intensity = environment.intensity;
  // Prefiltering takes time, and only the plain material needs it.
  if (!held.needs.uses(model_plain)) return;
  const PrefilteredMaps& maps = environment.map->prefiltered();
  add(maps.diffuse);
  for (const Image& image : maps.specular) add(image);
  held.frame.specular_maps = maps.specular.size();
}

void add_light_map(Heap& heap, DeviceScene& held, const DeviceScene* former) {
  FrameData& frame = held.frame;
  if (former != nullptr && former->light_map == held.light_map) {
    held.light_lattices = former->light_lattices;
    held.light_samples = former->light_samples;
    frame.grid_corner = former->frame.grid_corner;
    frame.grid_spacing = former->frame.grid_spacing;
    frame.grid_nodes = former->frame.grid_nodes;
  } else if (held.light_map) {
    const LightMap& map = *held.light_map;
    held.light_lattices = heap.add(encode_lattices(map));
    held.light_samples = heap.add(encode_light_samples(map));
    frame.grid_corner = map.corner;
    frame.grid_spacing = map.spacing;
    frame.grid_nodes = make_quad(map.nodes[0], map.nodes[1], map.nodes[2], 0);
  }
  frame.light_lattices = address_of(held.light_lattices);
  frame.light_samples = address_of(held.light_samples);
}

FrameData settings_of(const PreparedScene& prepared) {
  const Scene& scene = prepared.scene;
  const SceneSettings& settings = scene.settings;
  return {.time_s = scene.time_s,
          .subject_radius = scene.subject().radius(),
          .flags = (prepared.ground_height ? has_ground : 0) |
                   (settings.transparent_background ? is_transparent : 0) |
                   (scene.environment_is_visible ? shows_environment : 0) |
                   (settings.mirrors && settings.bounces > 0 ? traces_mirrors : 0),
          .background = scene.background,
          .ground_height = prepared.ground_height.value_or(0),
          .last_bounce = static_cast<uint>(std::max(settings.bounces, 0)),
          .shadow_map_size = static_cast<uint>(settings.shadow_map_size),
          .shadow_map_tolerance = settings.shadow_map_tolerance,
          .shadow_map_filter = settings.shadow_map_filter};
}

}  // namespace

DeviceScene upload_scene(Context& context, Heap& heap, MaterialPacker& packer, const Scene& scene,
                         const DeviceScene* former) {
  DeviceScene held(prepare_scene(scene, former), heap);
  held.frame = settings_of(held);
  held.residents.inherit_from(former != nullptr ? &former->residents : nullptr);
  add_geometry(held);
  if (held.has_triangles_of(former)) {
    held.structure = former->structure;
    held.tree = former->tree;
  } else if (context.adapter().info.has_ray_queries) {
    held.structure = std::make_shared<RayStructure>(context, *scene.geometry, held.triangle_count);
  } else {
    held.tree = heap.add(encode_tree(*scene.geometry, held.triangle_count));
  }
  held.frame.tree = address_of(held.tree);
  add_light_map(heap, held, former);

  auto table = std::make_shared<Table>();
  held.needs = add_surfaces(scene, packer, held.residents, *table);
  add_environment(held, *table);
  held.table = std::move(table);
  held.frame.albedos = held.residents.place(member_of(std::shared_ptr<void>(), plain_albedos()),
                                            encode_plain_albedos);
  held.residents.inherit_from(nullptr);
  return held;
}

}  // namespace trama::gpu
