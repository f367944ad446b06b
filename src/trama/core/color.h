#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "trama/core/vector.h"

namespace trama {

/// Linear Rec. 709, as x, y, z.
using Rgb = Vec3;

constexpr Rgb grey(float level) { return {level, level, level}; }

inline constexpr Rgb luminance_weights{0.2126F, 0.7152F, 0.0722F};
constexpr float luminance(Rgb color) { return dot(color, luminance_weights); }

/// The sRGB curve and its inverse. Both go on above 1, and are straight below 0.
float srgb_from_linear(float linear);
float linear_from_srgb(float encoded);
Rgb srgb_from_linear(Rgb linear);
Rgb linear_from_srgb(Rgb encoded);

/// The same curves in place, in SIMD, to within 2e-5.
void encode_srgb(std::span<float> values);
void decode_srgb(std::span<float> values);

/// The linear value of each 8-bit sRGB code.
const std::array<float, 256>& linear_from_srgb8();

/// CIE XYZ (D65), where white has Y = 1.
Rgb rgb_from_xyz(Vec3 xyz);
Vec3 xyz_from_rgb(Rgb color);

/// CIE L*a*b* (D65), where white has L = 100.
Vec3 lab_from_rgb(Rgb color);
Rgb rgb_from_lab(Vec3 lab);

/// Reads `#c0392b`, `#c32` (the # is optional) or `lab(45,55,38)`.
std::optional<Rgb> parse_color(std::string_view text);
/// The nearest `#rrggbb`.
std::string hex_from_rgb(Rgb color);

}  // namespace trama
