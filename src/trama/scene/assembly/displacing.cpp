// Gathers the height texture of each displaced part, and displaces the geometry through the cache.
#include "trama/scene/assembly/assigning.h"
#include "trama/scene/mesh/displacement.h"

namespace trama {
namespace {

void note_textures(const SceneDescription& description, const std::string& name,
                   DisplacementKey& key) {
  const auto found = description.textures.find(name);
  if (found == description.textures.end() || !key.textures.insert(*found).second) return;
  const TextureDescription& texture = found->second;
  if (!texture.file.empty()) key.images.emplace_back(texture.file);
  for (const Input* input : {&texture.first, &texture.second, &texture.amount}) {
    note_textures(description, input->texture, key);
  }
}

/// Each vertex stands for a patch as wide as their spacing, so that finer detail is filtered out
/// and does not turn into noise.
HeightFunction sampler(const Texture& heights, float level, Vec2 metres_per_uv, float time_s) {
  return [=](std::span<const Vertex> vertices, float spacing, std::span<float> result) {
    TexturePoints points{.count = vertices.size(), .time_s = time_s};
    for (std::size_t i = 0; i < vertices.size(); ++i) {
      const Vertex& vertex = vertices[i];
      const Vec3 up = cross(vertex.normal, vertex.tangent) * vertex.handedness;
      points.position.set(i, vertex.position);
      points.normal.set(i, vertex.normal);
      points.step_x.set(i, vertex.tangent * spacing);
      points.step_y.set(i, up * spacing);
      points.uv.u[i] = vertex.u;
      points.uv.v[i] = vertex.v;
      points.uv.u_gradient.set(i, vertex.tangent / metres_per_uv.x);
      points.uv.v_gradient.set(i, -up / metres_per_uv.y);
    }
    FloatBatch values;
    evaluate(heights, points, values);
    for (std::size_t i = 0; i < result.size(); ++i) result[i] = values[i] - level;
  };
}

}  // namespace

GeometryPtr displaced_geometry(Build& build, const Progress& progress) {
  const SceneDescription& description = build.description;
  if (!description.settings.displacement) return build.geometry;
  const Geometry& geometry = *build.geometry;
  DisplacementKey key{.geometry = build.geometry, .budget = description.displacement_triangles};
  std::vector<HeightFunction> samplers(geometry.parts.size());
  for (std::uint32_t i = 0; i < build.geometry->object_part_count(); ++i) {
    const Assignment& assignment = build.assigned.of(i);
    if (assignment.material.empty()) continue;
    const DisplacementDescription& wish =
        build.materials.find(assignment.material, assignment.origin).displacement;
    if (!wish.height && !wish.from_relief) continue;
    const Texture heights = build.materials.heights(assignment.material, build.placement(i));
    PartDisplacement& part = key.parts[i] = {wish, assignment.tiling};
    if (wish.from_relief) {
      part.heights = std::get<ImageTexture>(heights.node->source).image;
      part.width_mm = build.materials.measured(assignment.material)->info().width_mm;
    } else {
      note_textures(description, wish.height->texture, key);
    }
    if (is_animated(heights)) key.time_s = description.time_s;
    samplers[i] = sampler(heights, wish.level * wish.depth, geometry.parts[i].metres_per_uv,
                          description.time_s);
  }
  if (key.parts.empty()) return build.geometry;
  return build.assets.displaced_geometries.get(key, [&] {
    return rearrange(displace(geometry, samplers, key.budget, progress), !description.floor.height);
  });
}

}  // namespace trama
