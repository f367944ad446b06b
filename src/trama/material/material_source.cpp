// A material as one more capture format, whose records are shaded instead of decoded.
#include "trama/material/material_source.h"

#include "trama/capture/reading/source.h"
#include "trama/material/material_capture.h"

namespace trama {
namespace {

class MaterialSource final : public CaptureSource {
 public:
  explicit MaterialSource(MeasuredMaterialPtr material) : material_(std::move(material)) {
    const MaterialInfo& info = material_->info();
    description_ = {.format = "trama material", .width = info.width, .height = info.height};
    description_.conventions.width_mm.value = info.width_mm;
    for (const Direction view : info.views) {
      for (const Direction light : info.lights) description_.pairs.push_back({light, view});
    }
  }

  void read(Indices records, Indices texels, std::span<float> rgb) const override {
    const std::uint32_t width = description_.width;
    ShadingPoints points;
    points.dither.fill(grey(0.5F));
    points.footprint.fill(0);
    Vec3Batch light;
    RgbBatch values;
    for (std::size_t r = 0; r < records.size(); ++r) {
      const DirectionPair pair = description_.pairs[records[r]];
      points.view.fill(view_vector(pair.view));
      light.fill(unit_vector(pair.light));
      for (std::size_t first = 0; first < texels.size(); first += batch_size) {
        points.count = std::min(batch_size, texels.size() - first);
        for (std::size_t i = 0; i < points.count; ++i) {
          const std::uint32_t row = texels[first + i] / width;
          points.u[i] = (texels[first + i] % width + 0.5F) / width;
          points.v[i] = (row + 0.5F) / description_.height;
        }
        material_->evaluate(points, {&light, 1}, {&values, 1}, {});
        float* const red = &rgb[3 * r * texels.size() + first];
        std::copy_n(values.x.begin(), points.count, red);
        std::copy_n(values.y.begin(), points.count, red + texels.size());
        std::copy_n(values.z.begin(), points.count, red + 2 * texels.size());
      }
    }
  }

 private:
  MeasuredMaterialPtr material_;
};

}  // namespace

std::shared_ptr<const Capture> open_material_as_capture(MeasuredMaterialPtr material,
                                                        const CaptureOptions& options) {
  const std::string path = material->info().source;
  return make_capture(path, std::make_unique<MaterialSource>(std::move(material)), options, {});
}

}  // namespace trama
