// Imath converts the halves. Its header brings in every x86 intrinsic and <iostream>, so it is
// included only here.
#include "trama/core/half.h"

#include <Imath/half.h>

#include <algorithm>
#include <cmath>

namespace trama {

float float_from_half(std::uint16_t half) { return imath_half_to_float(half); }

std::uint16_t half_from_float(float value) {
  if (std::isnan(value)) return 0;
  constexpr float max_half = HALF_MAX;
  const float finite = std::clamp(value, -max_half, max_half);
  // Scaling down and up again rounds a value below 2^-14 to a multiple of 2^-37, and leaves the
  // others as they are. That decides near-ties between denormal halves, and so keeps the bytes of
  // written files the same in every release.
  return imath_float_to_half(finite * 0x1p-112F * 0x1p112F);
}

}  // namespace trama
