#pragma once

#include "trama/render/cpu/film.h"
#include "trama/render/cpu/workers.h"
#include "trama/render/renderer.h"

namespace trama::cpu {

/// Traces packets of rays and shades batches in SIMD, tile by tile on all threads.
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
  const Stage& stage() const;

 private:
  CameraRays camera() const;

  SimdTarget simd_;
  std::optional<Stage> stage_;
  Film film_;
  TileLists lists_;
  Workers workers_;
  int sample_count_ = 0;
  /// For each tile. After a cancelled sample, some are one ahead.
  std::vector<int> tile_samples_;
};

}  // namespace trama::cpu
