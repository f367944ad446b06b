#pragma once

#include "trama/render/gpu/layout.h"
#include "trama/render/prepared/light_map.h"

// Large tables as the kernels read them. The shaders' comments give the layouts.
namespace trama::gpu {

/// For traverse.glsl: a BVH over the geometry's first `triangle_count` triangles.
std::vector<Quad> encode_tree(const Geometry& geometry, std::size_t triangle_count);
/// For program.glsl.
std::vector<Quad> encode_colors(const std::vector<Rgb>& colors);
/// For environment.glsl: two words a texel.
std::vector<uint> encode_radiance(const Image& image);
/// For shade_plain.comp.
std::vector<Quad> encode_plain_albedos();
/// For baked.comp: each triangle's start and steps, and the samples.
std::vector<uint> encode_lattices(const LightMap& map);
std::vector<Quad> encode_light_samples(const LightMap& map);

}  // namespace trama::gpu
