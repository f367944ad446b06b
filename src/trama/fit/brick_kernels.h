#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "trama/core/vector.h"

// The SIMD loops over bricks (see sample_store.h), whose floats are laid out as [shot][channel][64
// texels].
namespace trama {

/// One number for each texel of a brick.
using BrickValues = std::array<float, 64>;

/// These two convert 8-bit codes (to 0...1) and half floats. The number of values is a multiple of
/// 64.
void widen_codes(const std::uint8_t* codes, std::span<float> values);
void widen_halves(const std::uint16_t* halves, std::span<float> values);
/// Converts any number of sRGB-encoded values to half floats. They are clamped to 0...100, which
/// encodes a linear 55,000.
void narrow_to_halves(std::span<const float> values, std::uint16_t* halves);

/// Averages each 2 x 2 texels of an sRGB-encoded brick in linear light, with `weights` that sum to
/// 1 in each, into the 4 x 4 texels of `parent` that start at `first_texel`. They stay linear.
void reduce_brick(std::span<const float> encoded, const BrickValues& weights,
                  std::span<float> parent, std::size_t first_texel);

/// Replaces each colour by its coordinates along three axes, times its texel's weight.
void rotate_colors(std::span<float> brick, const std::array<Vec3, 3>& axes,
                   const BrickValues& weights);

/// The sum of (a - b)^2 after both are sRGB-encoded and clamped to 0...1. They are linear, and of
/// any length.
double encoded_squared_error(std::span<const float> a, std::span<const float> b);

}  // namespace trama
