#pragma once

#include <cstdint>

// IEEE 754 half floats, as their 16 bits.
namespace trama {

float float_from_half(std::uint16_t half);

/// The nearest finite half float. NaN gives zero.
std::uint16_t half_from_float(float value);

}  // namespace trama
