#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace trama {

/// An instruction set for which the kernels are built. The default is the machine's best.
class SimdTarget {
 public:
  SimdTarget();

  static SimdTarget scalar();
  /// All that this machine runs, best first. The last is the scalar one.
  static std::vector<SimdTarget> available();

  /// Highway's name for it: "AVX3" (AVX-512), "AVX2", "SSE4", "NEON" or "SCALAR".
  std::string name() const;
  /// Its index in the tables that HWY_EXPORT makes.
  std::size_t dispatch_index() const { return index_; }

 private:
  explicit SimdTarget(std::int64_t bit);

  std::int64_t bit_;
  std::size_t index_;
};

}  // namespace trama

/// The version of an HWY_EXPORTed function that was built for a SimdTarget.
#define TRAMA_DISPATCH(function, target) (*HWY_DISPATCH_TABLE(function)[(target).dispatch_index()])
