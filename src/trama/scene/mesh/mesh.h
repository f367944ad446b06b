#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "trama/scene/geometry.h"
#include "trama/scene/transform.h"

namespace trama {

using Corners = std::array<std::uint32_t, 3>;

/// Triangles of one material slot, as a file or a shape gives them. Each list of attributes has
/// an entry for each position, or is empty. Every corner is an index into `positions`.
struct Mesh {
  std::string name;
  /// An index into the slots of the mesh's object.
  std::uint32_t slot = 0;
  std::vector<Vec3> positions;
  std::vector<Vec3> normals;
  /// With v downwards.
  std::vector<Vec2> uvs;
  std::vector<Vec2> second_uvs;
  std::vector<Rgb> colors;
  std::vector<Corners> triangles;

  /// The triangle's geometric normal, with a length of twice its area. It points to the side from
  /// which the corners run anticlockwise.
  Vec3 face_vector(const Corners& corners) const {
    const Vec3 first = positions[corners[0]];
    return cross(positions[corners[1]] - first, positions[corners[2]] - first);
  }
  /// Appends a copy of a vertex with all its attributes, and returns the copy's index.
  std::uint32_t copy_vertex(std::uint32_t vertex);
};

/// Moves a mesh. Under a mirroring transform the corners are reordered, to keep the outside out.
void transform_mesh(Mesh& mesh, const Transform& transform);

/// Removes the triangles that have no area or lie at no finite place.
void drop_degenerate_triangles(Mesh& mesh);

/// Gives every vertex a unit normal. Where the mesh has none, they are smooth but for creases.
void ensure_normals(Mesh& mesh);

/// Returns true if the mesh has UVs that cover some area. Otherwise it gets UVs in metres: flat
/// faces from their own plane, and curved ones from the nearest side of a box. Needs normals.
bool ensure_uvs(Mesh& mesh);

/// For each triangle, the number from 0 of its island: of the triangles that are joined through
/// corners at the same position and, if `by_uvs`, with the same UVs. The mesh must have a triangle.
std::vector<std::uint32_t> find_islands(const Mesh& mesh, bool by_uvs);

/// A model or a shape, and its place in the world.
struct PlacedMeshes {
  std::string name;
  std::span<const Mesh> meshes;
  std::vector<std::string> slot_names;
  Transform transform;
};

/// Completes the meshes with normals, UVs and tangents, and divides them into parts, which come
/// after all others. So do its slots. Throws LimitError for too many triangles.
void append_object(Geometry& geometry, const PlacedMeshes& object);

/// Throws LimitError, blaming `name`, unless a scene may have this many triangles.
void require_triangle_count(const std::string& name, std::uint64_t count);

}  // namespace trama
