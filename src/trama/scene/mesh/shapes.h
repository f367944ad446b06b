#pragma once

#include <array>
#include <string_view>
#include <vector>

#include "trama/scene/mesh/mesh.h"

namespace trama {

/// Built-in models. Each stands on y = 0 around the y axis, and is about 0.2 m across.
enum class Shape { cloth, cushion, sphere, plane, box, cylinder, torus };

inline constexpr std::array<std::string_view, 7> shape_names{"cloth", "cushion",  "sphere", "plane",
                                                             "box",   "cylinder", "torus"};

/// The side of the plane and the box, and the diameter of the sphere, cylinder and torus.
inline constexpr float shape_size = 0.2F;

/// Meshes with UVs and normals, all of slot 0. The cushion's are "front", "back" and "piping",
/// the cylinder's "side", "top" and "bottom", and the box's are named after its six sides.
std::vector<Mesh> make_shape(Shape shape);

}  // namespace trama
