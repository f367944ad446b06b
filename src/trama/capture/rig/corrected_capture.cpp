#include "trama/capture/rig/corrected_capture.h"

#include "trama/capture/reading/sample_kernels.h"
#include "trama/capture/subset_capture.h"

namespace trama {
namespace {

std::vector<std::size_t> shots_kept(const std::vector<bool>& is_left_out) {
  std::vector<std::size_t> shots;
  for (std::size_t shot = 0; shot < is_left_out.size(); ++shot) {
    if (!is_left_out[shot]) shots.push_back(shot);
  }
  return shots;
}

class CorrectedCapture final : public Capture {
 public:
  CorrectedCapture(std::shared_ptr<const Capture> whole, RigCorrections corrections)
      : whole_(std::move(whole)),
        corrections_(std::move(corrections)),
        shots_(shots_kept(corrections_.is_left_out)),
        info_(SubsetCapture(*whole_, shots_).info()),
        keeps_values_(std::ranges::all_of(shots_, [&](std::size_t shot) {
          return corrections_.lighting.lamps[shot].is_ideal() &&
                 corrections_.motions[shot] == Motion{};
        })) {
    info_.findings.insert(info_.findings.end(), corrections_.findings.begin(),
                          corrections_.findings.end());
    info_.reading.insert(info_.reading.end(), corrections_.findings.begin(),
                         corrections_.findings.end());
    // Alignment holds a whole photograph as floats, and a copy of one channel.
    if (std::ranges::any_of(corrections_.motions, [](Motion motion) { return motion != Motion{}; }))
      info_.decoding_bytes += 4 * sizeof(float) * info_.texel_count();
  }

  const CaptureInfo& info() const override { return info_; }
  Access access() const override { return whole_->access(); }
  bool is_srgb8() const override { return keeps_values_ && whole_->is_srgb8(); }

  void read(const SampleBlock& block, std::span<float> rgb) const override {
    const std::size_t size = 3 * block.texel_count;
    for (std::size_t s = 0; s < block.shot_count && size > 0; ++s) {
      const SampleBlock one{shots_[block.first_shot + s], 1, block.first_texel, block.texel_count};
      read_aligned(one, rgb.subspan(s * size, size));
      correct_light(one, rgb.subspan(s * size, size));
    }
  }

  void read_strips(std::size_t shot, const StripVisitor& visit) const override {
    SampleBlock block{shots_[shot], 1, 0, 0};
    if (corrections_.motions[block.first_shot] != Motion{})
      return Capture::read_strips(shot, visit);
    std::vector<float> values;
    whole_->read_strips(block.first_shot, [&](std::span<const float> strip) {
      values.assign(strip.begin(), strip.end());
      block.texel_count = strip.size() / 3;
      correct_light(block, values);
      visit(values);
      block.first_texel += block.texel_count;
    });
  }

  void read_srgb8(std::size_t shot, std::span<std::uint8_t> codes) const override {
    if (keeps_values_) return whole_->read_srgb8(shots_[shot], codes);
    Capture::read_srgb8(shot, codes);
  }

 private:
  void read_aligned(const SampleBlock& one, std::span<float> planes) const {
    const Motion motion = corrections_.motions[one.first_shot];
    if (motion == Motion{}) return whole_->read(one, planes);
    const std::size_t texels = info_.texel_count();
    std::vector<float> copy(one.texel_count == texels ? 0 : 3 * texels);
    const std::span<float> all = copy.empty() ? planes : copy;
    whole_->read({one.first_shot, 1, 0, texels}, all);
    for (std::size_t c = 0; c < 3; ++c) {
      undo_motion(all.subspan(c * texels, texels), info_.width, motion);
      if (copy.empty()) continue;
      std::copy_n(&all[c * texels + one.first_texel], one.texel_count,
                  &planes[c * one.texel_count]);
    }
  }

  void correct_light(const SampleBlock& one, std::span<float> planes) const {
    const Lighting::Lamp& lamp = corrections_.lighting.lamps[one.first_shot];
    if (lamp.distance == 0 && lamp.flat_field.empty())
      return scale_and_clamp(planes, 1 / lamp.gain);
    for (std::size_t i = 0; i < one.texel_count; ++i) {
      const int texel = static_cast<int>(one.first_texel + i);
      const Rgb factor = corrections_.lighting.correction(
          one.first_shot,
          place_of(texel % info_.width, texel / info_.width, info_.width, info_.height));
      for (int c = 0; c < 3; ++c) planes[c * one.texel_count + i] *= factor[c];
    }
    scale_and_clamp(planes, 1);
  }

  std::shared_ptr<const Capture> whole_;
  RigCorrections corrections_;
  std::vector<std::size_t> shots_;
  CaptureInfo info_;
  bool keeps_values_;
};

}  // namespace

std::shared_ptr<const Capture> corrected_capture(std::shared_ptr<const Capture> capture,
                                                 RigCorrections corrections) {
  return std::make_shared<CorrectedCapture>(std::move(capture), std::move(corrections));
}

}  // namespace trama
