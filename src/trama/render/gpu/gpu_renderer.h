#pragma once

#include "trama/render/gpu/wavefront.h"
#include "trama/render/renderer.h"

namespace trama::gpu {

/// Draws previews with Vulkan's compute shaders, from the same samples as the CPU renderer.
class GpuRenderer final : public Renderer {
 public:
  /// Throws GpuError if no device serves.
  explicit GpuRenderer(const GpuOptions& options);

  std::string device_name() const override;
  /// Throws RequestError for path tracing.
  void set_scene(const Scene& scene, const Progress& progress) override;
  void add_sample(const Progress& progress) override;
  int sample_count() const override { return sample_count_; }
  Image image() const override;
  void display(const Tone& tone, std::span<std::uint8_t> rgba) const override;
  std::optional<Pick> pick(Vec2 pixel) const override;
  std::vector<std::int32_t> part_map() const override;

  const Context& context() const { return context_; }
  const Heap& heap() const { return heap_; }

 private:
  /// Throws RequestError if no scene was set.
  const DeviceScene& current() const;
  View view() const;
  void add_shadow_maps(DeviceScene& next, const Progress& progress);
  ShadowViews trace_shadow_map(const DeviceScene& scene, const Light& light,
                               const Progress& progress);

  Context context_;
  // Reading a picture runs commands too.
  mutable Heap heap_;
  mutable Wavefront wavefront_;
  MaterialPacker packer_;
  std::unique_ptr<const DeviceScene> current_;
  /// The mean of each pixel's samples, with its colour multiplied by its alpha.
  Block film_;
  std::size_t film_pixels_ = 0;
  int sample_count_ = 0;
  /// Not 0 after a cancelled sample.
  uint next_block_ = 0;
};

}  // namespace trama::gpu
