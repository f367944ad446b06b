#pragma once

#include <vector>

#include "trama/scene/mesh/mesh.h"

namespace trama {

/// A round cloth draped over a ball, with UVs that hardly stretch.
Mesh make_draped_cloth();

/// A plump square cushion with piping, leaning back on its lower edge.
std::vector<Mesh> make_cushion();

}  // namespace trama
