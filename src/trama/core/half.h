#pragma once

#include <bit>
#include <cmath>
#include <cstdint>

namespace trama {

/// Decodes an IEEE 754 half float.
inline float float_from_half(std::uint16_t half) {
  const std::uint32_t magnitude = (half & 0x7FFFU) << 13;
  const float value = (half & 0x7C00U) == 0x7C00U ? std::bit_cast<float>(magnitude | 0x7F800000U)
                                                  : std::bit_cast<float>(magnitude) * 0x1p112F;
  return (half & 0x8000U) != 0 ? -value : value;
}

/// The nearest finite half float. NaN gives zero.
inline std::uint16_t half_from_float(float value) {
  if (std::isnan(value)) return 0;
  const float magnitude = std::fmin(std::abs(value), 65504.0F);
  const auto bits = std::bit_cast<std::uint32_t>(magnitude * 0x1p-112F);
  const std::uint32_t rounded = (bits + 0x0FFFU + ((bits >> 13) & 1U)) >> 13;
  return static_cast<std::uint16_t>(rounded | (std::signbit(value) ? 0x8000U : 0U));
}

}  // namespace trama
