#pragma once

// Embree 3 or 4, for the sources of this folder alone.

#if TRAMA_EMBREE_VERSION >= 4
#include <embree4/rtcore.h>
#else
#include <embree3/rtcore.h>
#endif

#include <cstddef>
#include <span>
#include <string>

#include "trama/core/error.h"

namespace trama {

/// Throws RequestError if the last call to Embree failed.
inline void require_success(RTCDevice device) {
  const RTCError error = rtcGetDeviceError(device);
  if (error == RTC_ERROR_OUT_OF_MEMORY) {
    throw RequestError("", "there is not enough memory to trace this model",
                       "Use one with fewer triangles");
  }
  if (error != RTC_ERROR_NONE) {
    throw RequestError("", "Embree failed with error " + std::to_string(error),
                       "Check that it is installed whole, and supports this processor");
  }
}

}  // namespace trama
