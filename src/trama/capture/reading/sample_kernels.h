#pragma once

#include <array>
#include <span>

#include "trama/core/bytes.h"
#include "trama/core/color.h"

// The loops that every sample of a capture passes through, in SIMD.
namespace trama {

/// The types in which files hold numbers.
enum class Scalar { u8, u16, f16, f32, f64 };

constexpr std::size_t size_of(Scalar scalar) {
  return std::array{1, 2, 2, 4, 8}[static_cast<int>(scalar)];
}

/// Fills `to` from unaligned little-endian numbers. Integers are scaled to 0...1.
void convert_scalars(const std::uint8_t* from, Scalar scalar, std::span<float> to);

/// Splits RGB bytes into three planes.
void split_planes(ByteView rgb, std::span<std::uint8_t> planes);

/// Lays three planes of floats side by side, as RGB.
void join_planes(std::span<const float> planes, std::span<float> rgb);

/// The first of each channel's values.
using Planes = std::array<float*, 3>;

/// Replaces each colour (a, b, c) by `a * columns[0] + b * columns[1] + c * columns[2] + offset`.
void transform_colors(Planes planes, std::size_t count, const std::array<Rgb, 3>& columns,
                      Rgb offset = {});

/// Multiplies by `factor`, then turns NaN and negative values to 0, and caps the rest at a million
/// so that their squares can be summed.
void scale_and_clamp(std::span<float> values, float factor);

/// The logarithms in Bonn's files are of the value plus this.
inline constexpr float bonn_epsilon = 1e-5F;

/// Replaces each x by exp(x) - bonn_epsilon.
void undo_logarithm(std::span<float> values);
/// Turns (log Y, U / Y, V / Y) into (Y, U, V).
void undo_log_luminance(Planes planes, std::size_t count);

}  // namespace trama
