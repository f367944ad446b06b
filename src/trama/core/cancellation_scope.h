#pragma once

#include "trama/core/progress.h"

namespace trama {

/// While it lives, every parallel loop that this thread starts also stops when `progress` is
/// cancelled. It reaches the loops of code that takes no Progress, such as a material's codecs.
class CancellationScope {
 public:
  explicit CancellationScope(Progress progress);
  ~CancellationScope();
  CancellationScope(const CancellationScope&) = delete;
  CancellationScope& operator=(const CancellationScope&) = delete;

 private:
  Progress progress_;
  const Progress* outer_;
};

}  // namespace trama
