#pragma once

#include "trama/render/pack/packed_material.h"

namespace trama {

/// The block that shaders/measured/layout.glsl describes. `layout` is MadeTables::layout.
std::vector<Quad> make_parameters(const MeasuredMaterialPtr& material, int model,
                                  std::span<const Quad> layout, int components);

}  // namespace trama
