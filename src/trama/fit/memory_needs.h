#pragma once

#include <cstdint>

namespace trama {

/// What a model's fit allocates, in bytes, apart from the program itself and the capture's reader.
/// It does not depend on the machine. docs/performance.md sets it against measured peaks.
struct MemoryNeeds {
  /// The most at any time, on one thread and without a SampleStore in memory.
  std::uint64_t peak = 0;
  /// The same, if the fit leaves out nothing that it could use.
  std::uint64_t ample = peak;
  /// What is held while photographs are read, and what each reading thread adds to it.
  std::uint64_t while_reading = 0;
  std::uint64_t per_reader = 0;
  /// What is held while the samples are worked on, and what each thread adds to it.
  std::uint64_t while_working = 0;
  std::uint64_t per_worker = 0;
  /// The most that opening the finished material takes.
  std::uint64_t to_open = 0;
  /// The PCA components that these figures are for.
  int components = 0;
};

/// An allowance for the program's code and for small allocations.
inline constexpr std::uint64_t program_bytes = 60'000'000;

}  // namespace trama
