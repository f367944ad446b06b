#include "trama/core/parallel.h"
#include "trama/export/web/manifest.h"
#include "trama/export/web/occlusion.h"
#include "trama/render/prepared/light_map.h"
#include "trama/scene/mesh/tessellation.h"

namespace trama::web {
namespace {

/// The floats of a vertex, in the order of web/shaders/mesh.vert.
constexpr std::size_t column_count = 22;
using Row = std::array<float, column_count>;

Row row_of(const Geometry& geometry, std::size_t i, Vec3 center, const Openness& open) {
  const auto& [position, u, normal, v, tangent, handedness] = geometry.vertices[i];
  const Vec3 place = position - center;
  const Vec2 second = geometry.second_uvs.empty() ? Vec2{u, v} : geometry.second_uvs[i];
  const Rgb color = geometry.colors.empty() ? grey(1) : geometry.colors[i];
  return {place.x,      place.y,      place.z,   normal.x,   normal.y, normal.z,
          tangent.x,    tangent.y,    tangent.z, handedness, u,        v,
          second.x,     second.y,     color.x,   color.y,    color.z,  open.slope.x,
          open.slope.y, open.slope.z, open.mean, open.back};
}

/// How finely each column is rounded: to well below what a pixel or a texel shows.
Row steps_for(float radius) {
  const float place = radius / 32768;
  constexpr float normal = 1.0F / 512;
  constexpr float tangent = 1.0F / 128;
  constexpr float uv = 1.0F / 65536;
  constexpr float color = 1.0F / 1024;
  constexpr float slope = 1.0F / 12;
  return {place, place, place, normal, normal, normal, tangent, tangent,   tangent,  1, uv, uv, uv,
          uv,    color, color, color,  slope,  slope,  slope,   1.0F / 48, 1.0F / 16};
}

Json write_columns(const Geometry& geometry, Vec3 center, float radius,
                   std::span<const Openness> openness, Blobs& blobs) {
  std::vector<Row> rows(geometry.vertices.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    rows[i] = row_of(geometry, i, center, openness.empty() ? Openness{} : openness[i]);
  }
  Row steps = steps_for(radius);
  std::array<Bytes, column_count> packed;
  parallel_for(column_count, [&](std::size_t c) {
    for (const Row& row : rows) steps[c] = std::max(steps[c], std::abs(row[c]) / 1e9F);
    std::vector<std::int32_t> numbers(rows.size());
    for (std::size_t i = 0; i < rows.size(); ++i) numbers[i] = std::lrint(rows[i][c] / steps[c]);
    packed[c] = pack_integers(numbers);
  });
  Json columns;
  for (std::size_t c = 0; c < column_count; ++c) {
    columns.push_back({{"blob", blobs.add(std::move(packed[c]))}, {"step", steps[c]}});
  }
  return columns;
}

/// Subdivides the parts that have large triangles, since occlusion is stored only at vertices.
/// Null if there are no such parts.
std::shared_ptr<const Geometry> divide_for_baking(const Scene& scene, const Progress& progress) {
  // More triangles would hold finer occlusion, but a page may add only 300 kB to its content.
  constexpr std::int64_t added_triangles = 6000;
  const Geometry& geometry = *scene.geometry;
  const std::size_t subject_parts = scene.floor().value_or(geometry.parts.size());
  std::vector<bool> is_coarse(geometry.parts.size());
  for (const Triangle& triangle : geometry.triangles) {
    const auto at = [&](int k) { return geometry.vertices[triangle.corners[k]].position; };
    const float size = std::sqrt(length(cross(at(1) - at(0), at(2) - at(0))));
    if (triangle.part < subject_parts && size > scene.subject().radius() / 8)
      is_coarse[triangle.part] = true;
  }
  std::int64_t count = 0;
  for (std::size_t i = 0; i < subject_parts; ++i)
    count += is_coarse[i] ? geometry.parts[i].triangle_count : 0;
  if (count == 0) return nullptr;
  return std::make_shared<Geometry>(
      tessellate(geometry, is_coarse, count + added_triangles, progress).geometry);
}

Json write_ground(const GroundShadow& ground, Blobs& blobs) {
  ByteWriter planes;
  write_planes(planes, ground.hidden, GroundShadow::side);
  Json directions;
  for (const Vec3 direction : ground.directions) directions.push_back(json_of(direction));
  return {{"blob", blobs.add(planes.release())},
          {"side", GroundShadow::side},
          {"levels", GroundShadow::levels},
          {"directions", directions}};
}

}  // namespace

Json write_mesh(const Scene& scene, Vec3 center, Blobs& blobs, std::vector<Part>& parts,
                const Progress& progress) {
  Json mesh;
  std::shared_ptr<const Geometry> geometry = scene.geometry;
  std::vector<Openness> openness;
  const float radius = scene.subject().radius();
  const SamplePlan plan = plan_sample(scene, 0);
  if (plan.lamps.size() > plan.light_count && plan.lamps.back().reach > 0) {
    const Lamp& lamp = plan.lamps.back();
    const Bvh bvh(geometry, solid_triangle_count(scene));
    const auto divided = divide_for_baking(scene, progress);
    openness = bake_vertices(bvh, divided ? *divided : *geometry, std::min(lamp.reach, 2 * radius),
                             progress.part(0, 0.6));
    if (std::ranges::all_of(openness,
                            [](const Openness& it) { return it.mean == 1 && it.back == 1; })) {
      openness.clear();
    } else if (divided) {
      geometry = divided;
    }
    if (scene.floor()) {
      const Part& floor = scene.geometry->parts[*scene.floor()];
      const Bvh subject(scene.geometry, floor.first_triangle);
      const float reach = lamp.kind == Lamp::Kind::sky ? lamp.reach : endless;
      mesh["ground"] = write_ground(bake_ground(subject, {center.x, floor.bounds.high.y, center.z},
                                                radius, reach, progress.part(0.6, 0.9)),
                                    blobs);
    }
  }
  std::vector<std::int32_t> corners;
  for (const Triangle& triangle : geometry->triangles) {
    corners.insert(corners.end(), triangle.corners.begin(), triangle.corners.end());
  }
  mesh["count"] = geometry->vertices.size();
  mesh["columns"] = write_columns(*geometry, center, radius, openness, blobs);
  mesh["corners"] = blobs.add(pack_integers(corners));
  parts = geometry->parts;
  return mesh;
}

}  // namespace trama::web
