#pragma once

#include <functional>

#include "trama/capture/capture.h"

namespace trama {

/// The info of a capture that has every light for every view.
CaptureInfo full_grid_info(std::string name, int width, int height, std::vector<Direction> lights,
                           std::vector<Direction> views);

/// A capture whose values come from a function, which must be safe to call from several threads.
class FunctionCapture final : public Capture {
 public:
  using Function = std::function<Rgb(int x, int y, Vec3 light, Vec3 view)>;

  FunctionCapture(CaptureInfo info, Function function);

  const CaptureInfo& info() const override { return info_; }
  Access access() const override { return Access::any_block; }
  void read(const SampleBlock& block, std::span<float> rgb) const override;

 private:
  CaptureInfo info_;
  Function function_;
};

}  // namespace trama
