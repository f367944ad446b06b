#include "targets.h"
#include "trama/core/error.h"

// The build names one target for each program.
#ifndef TRAMA_FUZZ_TARGET
#define TRAMA_FUZZ_TARGET containers
#endif

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    trama::fuzz::TRAMA_FUZZ_TARGET({data, size});
  } catch (const trama::Error&) {  // NOLINT(bugprone-empty-catch): refusing is a right answer
  }
  return 0;
}
