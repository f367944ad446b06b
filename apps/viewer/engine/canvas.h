#pragma once

#include "trama/core/bytes.h"
#include "trama/render/renderer.h"
#include "viewer/engine/frame_pacer.h"

namespace trama::viewer {

/// One picture that refines, with an outline round some of its parts.
class Canvas {
 public:
  /// Starts a new picture. If it throws, the former picture stays.
  void show(const Scene& scene, Quality quality, Device device, const Progress& progress);
  void add_sample(const Progress& progress) { renderer_->add_sample(progress); }

  bool has_scene() const { return renderer_ != nullptr; }
  /// As it was given, at full quality.
  const Scene& scene() const { return scene_; }
  Quality quality() const { return quality_; }
  const Renderer& renderer() const { return *renderer_; }
  int width() const { return width_; }
  int height() const { return height_; }
  /// The samples of a finished picture, or 1 for a draft.
  int wanted_samples() const;
  bool wants_sample() const { return has_scene() && renderer_->sample_count() < wanted_samples(); }

  /// As Renderer::display() gives them.
  Bytes pixels(const Tone& tone, const std::vector<std::uint32_t>& outlined);

 private:
  void find_outline(const std::vector<std::uint32_t>& parts);

  std::unique_ptr<Renderer> renderer_;
  Device device_ = Device::automatic;
  Scene scene_;
  Quality quality_;
  int width_ = 0;
  int height_ = 0;
  /// Empty until it is needed.
  std::vector<std::int32_t> part_map_;
  std::vector<std::uint32_t> outlined_;
  std::vector<std::size_t> outline_;
};

}  // namespace trama::viewer
