#include "trama/core/platform/denormals.h"

#ifdef __SSE__
#include <xmmintrin.h>
#endif

namespace trama::platform {

#ifdef __SSE__
FlushDenormals::FlushDenormals() : saved_flags_(_mm_getcsr()) {
  // The FTZ and DAZ bits of the MXCSR register.
  constexpr unsigned flush_to_zero = 0x8000;
  constexpr unsigned denormals_are_zero = 0x0040;
  _mm_setcsr(saved_flags_ | flush_to_zero | denormals_are_zero);
}
FlushDenormals::~FlushDenormals() { _mm_setcsr(saved_flags_); }
#else
FlushDenormals::FlushDenormals() = default;
FlushDenormals::~FlushDenormals() = default;
#endif

}  // namespace trama::platform
