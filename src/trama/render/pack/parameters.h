#pragma once

#include "trama/render/pack/packed_material.h"

namespace trama {

/// Where the block has a quad for each level.
inline constexpr std::size_t levels_at = 2;

/// The block that shaders/measured/parameters.glsl describes. `layout` is MadeTables::layout.
std::vector<Quad> make_parameters(const MeasuredMaterialPtr& material, PackedModel model,
                                  std::span<const Quad> layout, int components);

}  // namespace trama
