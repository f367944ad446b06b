#include "trama/render/tone_map.h"

#include "trama/core/parallel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "trama/render/tone_map.cpp"
#include <hwy/foreach_target.h>

#include "trama/render/tone_map-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {

void develop_row(Image& image, int y, const Tone& tone) {
  const float gain = std::exp2(tone.exposure);
  RgbBatch colors{};
  for (int x = 0; x < image.width(); x += batch_size) {
    const int count = std::min<int>(batch_size, image.width() - x);
    for (int i = 0; i < count; ++i) colors.set(i, image.rgb(x + i, y));
    for (int i = 0; i < count; i += lane_count) {
      store(develop(load(colors, i), gain, tone.map), colors, i);
    }
    for (int i = 0; i < count; ++i) image.set_rgb(x + i, y, colors.get(i));
  }
}

}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace trama {

HWY_EXPORT(develop_row);

Image develop(Image image, const Tone& tone) {
  parallel_for(image.height(),
               [&](std::size_t y) { HWY_DYNAMIC_DISPATCH(develop_row)(image, y, tone); });
  return image;
}

}  // namespace trama
#endif
