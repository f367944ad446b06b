#pragma once

#include "trama/render/cpu/film.h"
#include "trama/render/cpu/workers.h"
#include "trama/render/renderer.h"

namespace trama::cpu {

/// Traces packets of rays and shades batches in SIMD, bucket by bucket on all threads.
class CpuRenderer final : public Renderer {
 public:
  explicit CpuRenderer(SimdTarget simd) : simd_(simd) {}

  std::string device_name() const override;
  void set_scene(const Scene& scene, const Progress& progress) override;
  void add_sample(const Progress& progress) override;
  int sample_count() const override { return sample_count_; }
  Image image() const override;
  void display(const Tone& tone, std::span<std::uint8_t> rgba) const override;
  std::optional<Pick> pick(Vec2 pixel) const override;
  std::vector<std::int32_t> part_map() const override;

  /// For the scenes that are set from now on.
  void set_simd(SimdTarget simd) { simd_ = simd; }
  /// Throws RequestError if no scene was set.
  const CpuScene& prepared() const;

 private:
  CameraRays camera() const;

  SimdTarget simd_;
  std::optional<CpuScene> prepared_;
  Film film_;
  TriangleBins bins_;
  Workers workers_;
  int sample_count_ = 0;
  /// For each bucket. After a cancelled sample, some are one ahead.
  std::vector<int> bucket_samples_;
};

}  // namespace trama::cpu
