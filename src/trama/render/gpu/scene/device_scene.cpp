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

void add_geometry(DeviceScene& current) {
  const auto& geometry = current.scene.geometry;
  const auto place = [&](const auto& values) {
    return current.residents.place(member_of(geometry, values), [&] { return std::span(values); });
  };
  current.frame.vertices = place(geometry->vertices);
  current.frame.triangles = place(geometry->triangles);
  current.frame.second_uvs = place(geometry->second_uvs);
  current.frame.colors = current.residents.place(member_of(geometry, geometry->colors),
                                                 [&] { return encode_colors(geometry->colors); });
}

void add_environment(DeviceScene& current, Table& table) {
  const Environment& environment = current.scene.environment;
  if (!environment.map) return;
  const auto add = [&](const Image& image) {
    const uint address = current.residents.place(member_of(environment.map, image),
                                                 [&] { return encode_radiance(image); });
    return table.add({make_quad(address, image.width(), image.height(), 0)});
  };
  current.frame.environment = add(environment.map->image());
  current.frame.environment_turns = environment.rotation_deg / 360;
  current.frame.environment_intensity = environment.intensity;
  // Prefiltering takes time, and only the plain material needs it.
  if (!current.needs.uses(model_plain)) return;
  const PrefilteredMaps& maps = environment.map->prefiltered();
  add(maps.diffuse);
  for (const Image& image : maps.specular) add(image);
  current.frame.specular_maps = maps.specular.size();
}

void add_light_map(Heap& heap, DeviceScene& current, const DeviceScene* former) {
  FrameData& frame = current.frame;
  if (former != nullptr && former->light_map == current.light_map) {
    current.light_lattices = former->light_lattices;
    current.light_samples = former->light_samples;
    frame.grid_corner = former->frame.grid_corner;
    frame.grid_spacing = former->frame.grid_spacing;
    frame.grid_nodes = former->frame.grid_nodes;
  } else if (current.light_map) {
    const LightMap& map = *current.light_map;
    current.light_lattices = heap.add(encode_lattices(map));
    current.light_samples = heap.add(encode_light_samples(map));
    frame.grid_corner = map.corner;
    frame.grid_spacing = map.spacing;
    frame.grid_nodes = make_quad(map.nodes[0], map.nodes[1], map.nodes[2], 0);
  }
  frame.light_lattices = address_of(current.light_lattices);
  frame.light_samples = address_of(current.light_samples);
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
  DeviceScene current(prepare_scene(scene, former), heap);
  current.frame = settings_of(current);
  current.residents.inherit_from(former != nullptr ? &former->residents : nullptr);
  add_geometry(current);
  if (current.has_triangles_of(former)) {
    current.structure = former->structure;
    current.tree = former->tree;
  } else if (context.adapter().info.has_ray_queries) {
    current.structure =
        std::make_shared<RayStructure>(context, *scene.geometry, current.triangle_count);
  } else {
    current.tree = heap.add(encode_tree(*scene.geometry, current.triangle_count));
  }
  current.frame.tree = address_of(current.tree);
  add_light_map(heap, current, former);

  auto table = std::make_shared<Table>();
  current.needs = add_surfaces(current, packer, current.residents, *table);
  add_environment(current, *table);
  current.table = std::move(table);
  current.frame.albedos = current.residents.place(
      member_of(std::shared_ptr<void>(), plain_albedos()), encode_plain_albedos);
  current.residents.inherit_from(nullptr);
  return current;
}

}  // namespace trama::gpu
