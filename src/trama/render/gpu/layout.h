#pragma once

#include "trama/core/vector.h"
#include "trama/render/pack/packed_material.h"
#include "trama/render/program/shader_layout.h"

// The kernels' own definitions of their constants and records.
namespace trama::gpu {

using uint = std::uint32_t;
using uvec4 = Quad;
using vec2 = Vec2;
using vec3 = Vec3;

#include "shaders/vulkan/layout.glsl"

static_assert(model_plain > shader::relief_model, "the last measured model must come before it");

// GLSL starts each of these on a row.
static_assert(offsetof(FrameData, jitter) == 10 * sizeof(Quad));
static_assert(sizeof(LampData) == 7 * sizeof(Quad));

}  // namespace trama::gpu
