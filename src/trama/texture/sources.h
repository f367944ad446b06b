#pragma once

#include "trama/texture/texture.h"

// The leaves of a texture's tree, each at coordinates that its mapping has already given.
namespace trama {

void filter_image(const ImageTexture& texture, const TexturePoints& points, const UvBatch& uv,
                  RgbaBatch& values);
void draw_pattern(const PatternTexture& texture, const TexturePoints& points, const UvBatch& uv,
                  FloatBatch& values);
/// `uv` is null for a solid that is not mapped.
void draw_noise(const NoiseTexture& texture, const TexturePoints& points, const UvBatch* uv,
                FloatBatch& values);
/// The octaves of noise in a flame. More would add finer wisps, each at the cost of the first.
inline constexpr int flame_octaves = 4;
/// Where each point lies from the flame's middle (0) to its edge (1), and how brightly it burns.
void shape_flame(const FlameTexture& texture, const TexturePoints& points, const UvBatch& uv,
                 FloatBatch& distances, FloatBatch& glow);
void follow_spline(const ColorSpline& spline, const TexturePoints& points,
                   const FloatBatch& positions, RgbaBatch& values);

}  // namespace trama
