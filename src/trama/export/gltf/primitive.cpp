// Builds glTF's indexed vertices from the corners of triangles: welds the corners, and gives each
// vertex the area-weighted mean of its triangles' tangents.
#include "trama/export/gltf/primitive.h"

#include "trama/scene/mesh/weld.h"

namespace trama::gltf_export {
namespace {

struct Tangent {
  /// Towards +u, weighted by area.
  Vec3 direction;
  float handedness = 1;
};

/// One for each triangle.
std::vector<Tangent> face_tangents(const Geometry& geometry, std::span<const Triangle> triangles,
                                   const std::vector<Vec2>& uvs) {
  std::vector<Tangent> tangents(triangles.size());
  for (std::size_t i = 0; i < triangles.size(); ++i) {
    const auto edge = [&](int k) {
      return geometry.vertices[triangles[i].corners[k]].position -
             geometry.vertices[triangles[i].corners[0]].position;
    };
    const Vec2 first = uvs[3 * i + 1] - uvs[3 * i];
    const Vec2 second = uvs[3 * i + 2] - uvs[3 * i];
    // v runs down the image, so corners that are not mirrored go clockwise in (u, v).
    const float handedness = cross(first, second) > 0 ? -1 : 1;
    const Vec3 along = normalize(edge(2) * first.y - edge(1) * second.y) * handedness;
    tangents[i] = {along * length(face_normal(geometry, triangles[i])), handedness};
  }
  return tangents;
}

void append(std::vector<float>& to, Vec3 value) {
  to.insert(to.end(), {value.x, value.y, value.z});
}

}  // namespace

void Primitive::add(const Geometry& geometry, const Part& part,
                    const PartCoordinates& coordinates) {
  const auto triangles = triangles_of(geometry, part);
  const auto& sets = coordinates.sets();
  std::vector<Tangent> faces(triangles.size());
  if (layout_.tangent_set >= 0)
    faces = face_tangents(geometry, triangles, sets[layout_.tangent_set]);
  const auto vertex_at = [&](std::size_t corner) {
    return triangles[corner / 3].corners[corner % 3];
  };

  // Corners become one vertex where they agree in everything. Keys are floats, which hold 16 bits
  // exactly but not 32, so an index goes in as two halves.
  const std::size_t count = 3 * triangles.size();
  const auto halves = [](std::uint32_t index) {
    return Vec2{1.0F * (index >> 16), 1.0F * (index & 0xFFFF)};
  };
  std::vector<std::uint32_t> first = first_equal(count, [&](std::size_t i) {
    return std::array{halves(vertex_at(i)).x, halves(vertex_at(i)).y, faces[i / 3].handedness};
  });
  for (const std::vector<Vec2>& set : sets) {
    first = first_equal(count, [&](std::size_t i) {
      return std::array{halves(first[i]).x, halves(first[i]).y, set[i].x, set[i].y};
    });
  }
  std::vector<Vec3> tangents(count);
  for (std::size_t i = 0; i < count; ++i) tangents[first[i]] += faces[i / 3].direction;

  const std::size_t start = indices_.size();
  for (std::size_t i = 0; i < count; ++i) {
    indices_.push_back(first[i] == i ? positions_.size() / 3 : indices_[start + first[i]]);
    if (first[i] != i) continue;
    const Vertex& vertex = geometry.vertices[vertex_at(i)];
    append(positions_, vertex.position);
    append(normals_, vertex.normal);
    if (layout_.has_colors) append(colors_, min(max(geometry.colors[vertex_at(i)], {}), grey(1)));
    if (layout_.tangent_set >= 0) {
      append(tangents_, tangent_near(tangents[i], vertex.normal));
      tangents_.push_back(faces[i / 3].handedness);
    }
    for (std::size_t set = 0; set < sets.size(); ++set) {
      uvs_[set].insert(uvs_[set].end(), {sets[set][i].x, sets[set][i].y});
    }
  }
}

Json Primitive::write(Document& document) const {
  Json attributes{{"POSITION", document.add_vectors(positions_, 3)},
                  {"NORMAL", document.add_vectors(normals_, 3)}};
  if (layout_.tangent_set >= 0) attributes["TANGENT"] = document.add_vectors(tangents_, 4);
  if (layout_.has_colors) attributes["COLOR_0"] = document.add_vectors(colors_, 3);
  for (std::size_t set = 0; set < uvs_.size(); ++set) {
    attributes["TEXCOORD_" + std::to_string(set)] = document.add_vectors(uvs_[set], 2);
  }
  return {{"attributes", attributes}, {"indices", document.add_indices(indices_)}};
}

}  // namespace trama::gltf_export
