#include "trama/capture/reading/source.h"

namespace trama {
namespace {

class CaptureAsSource final : public CaptureSource {
 public:
  explicit CaptureAsSource(std::shared_ptr<const Capture> capture) : capture_(std::move(capture)) {
    const CaptureInfo& info = capture_->info();
    description_ = {.format = info.format,
                    .width = info.width,
                    .height = info.height,
                    .access = capture_->access()};
    description_.conventions.width_mm.value = info.width_mm;
    for (const Shot shot : info.shots) {
      description_.pairs.push_back({info.lights[shot.light], info.views[shot.view]});
    }
  }

  void read(Indices records, Indices texels, std::span<float> rgb) const override {
    // Neighbours in the list are read together while that wastes little.
    const std::uint32_t reach = capture_->access() == Capture::Access::by_shot ? ~0U : 2;
    const auto is_far = [reach](std::uint32_t a, std::uint32_t b) {
      return std::max(a, b) - std::min(a, b) > reach;
    };
    std::vector<float> planes;
    for (std::size_t begin = 0, end = 0; begin < texels.size(); begin = end) {
      for (end = begin + 1; end < texels.size() && !is_far(texels[end - 1], texels[end]);) ++end;
      const auto [low, high] = std::ranges::minmax(texels.subspan(begin, end - begin));
      const std::size_t covered = high - low + 1;
      planes.resize(3 * covered);
      for (std::size_t r = 0; r < records.size(); ++r) {
        capture_->read({records[r], 1, low, covered}, planes);
        for (std::size_t c = 0; c < 3; ++c) {
          for (std::size_t t = begin; t < end; ++t) {
            rgb[(3 * r + c) * texels.size() + t] = planes[c * covered + texels[t] - low];
          }
        }
      }
    }
  }

 private:
  std::shared_ptr<const Capture> capture_;
};

}  // namespace

std::shared_ptr<const Capture> adjust_capture(std::shared_ptr<const Capture> capture,
                                              const CaptureOptions& options) {
  const std::string path = capture->info().path;
  return make_capture(path, std::make_unique<CaptureAsSource>(std::move(capture)), options, {});
}

}  // namespace trama
