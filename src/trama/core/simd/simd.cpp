#include "trama/core/simd/simd.h"

#include <hwy/targets.h>

namespace trama {
namespace {

std::size_t index_of(std::int64_t bit) {
  hwy::ChosenTarget chosen;
  chosen.Update(bit);
  return chosen.GetIndex();
}

}  // namespace

SimdTarget::SimdTarget(std::int64_t bit) : bit_(bit), index_(index_of(bit)) {}

SimdTarget::SimdTarget() : bit_(0), index_(0) {
  // Asking the processor takes microseconds in a virtual machine, so ask once.
  static const SimdTarget best = available().front();
  *this = best;
}

SimdTarget SimdTarget::scalar() { return available().back(); }

std::vector<SimdTarget> SimdTarget::available() {
  std::vector<SimdTarget> targets;
  for (const std::int64_t bit : hwy::SupportedAndGeneratedTargets()) {
    targets.push_back(SimdTarget(bit));
  }
  return targets;
}

std::string SimdTarget::name() const { return hwy::TargetName(bit_); }

}  // namespace trama
