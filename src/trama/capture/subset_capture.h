#pragma once

#include <memory>

#include "trama/capture/capture.h"

namespace trama {

/// Some of the shots of another capture, which must outlive it.
class SubsetCapture final : public Capture {
 public:
  /// `shots` are in rising order.
  SubsetCapture(const Capture& whole, std::vector<std::size_t> shots);

  const CaptureInfo& info() const override { return info_; }
  Access access() const override { return whole_.access(); }
  void read(const SampleBlock& block, std::span<float> rgb) const override;
  void read_texels(std::span<const std::uint32_t> texels, std::span<float> rgb) const override;
  void read_strips(std::size_t shot, const StripVisitor& visit) const override {
    whole_.read_strips(shots_[shot], visit);
  }
  bool is_srgb8() const override { return whole_.is_srgb8(); }
  void read_srgb8(std::size_t shot, std::span<std::uint8_t> codes) const override {
    whole_.read_srgb8(shots_[shot], codes);
  }

 private:
  const Capture& whole_;
  std::vector<std::size_t> shots_;
  CaptureInfo info_;
};

struct HoldOut {
  SubsetCapture kept;
  SubsetCapture left_out;
};

/// Leaves out whole lights and whole views, always the same ones, so that about `fraction` of the
/// shots lie between the directions that are kept. Throws RequestError if either side is empty.
HoldOut hold_out(const Capture& capture, double fraction);

}  // namespace trama
