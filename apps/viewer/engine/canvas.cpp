#include "viewer/engine/canvas.h"

#include "trama/render/sampling/sample_plan.h"

namespace trama::viewer {
namespace {

constexpr std::array<std::uint8_t, 4> outline_color{255, 176, 59, 255};

}  // namespace

void Canvas::show(const Scene& scene, Quality quality, Device device, const Progress& progress) {
  Scene drawn = scene;
  SceneSettings& settings = drawn.settings;
  settings.width = std::max(1, static_cast<int>(settings.width * quality.scale));
  settings.height = std::max(1, static_cast<int>(settings.height * quality.scale));
  if (quality.components >= 0 &&
      (settings.components < 0 || settings.components > quality.components)) {
    settings.components = quality.components;
  }
  if (renderer_ && device == device_) {
    renderer_->set_scene(drawn, progress);
  } else {
    std::unique_ptr<Renderer> fresh = make_renderer({.device = device});
    fresh->set_scene(drawn, progress);
    renderer_ = std::move(fresh);
  }
  if (scene.geometry != scene_.geometry || scene.camera != scene_.camera ||
      scene.floor_catches_shadows != scene_.floor_catches_shadows || settings.width != width_ ||
      settings.height != height_) {
    part_map_.clear();
  }
  device_ = device;
  scene_ = scene;
  quality_ = quality;
  width_ = settings.width;
  height_ = settings.height;
}

int Canvas::wanted_samples() const {
  return quality_ == Quality{} ? finished_sample_count(scene_.settings) : 1;
}

void Canvas::find_outline(const std::vector<std::uint32_t>& parts) {
  if (part_map_.empty()) part_map_ = renderer_->part_map();
  // The indices are shifted by one, so that no_part, which is -1, has an entry.
  std::vector<char> is_chosen(scene_.surfaces.size() + 1);
  for (const std::uint32_t part : parts) {
    if (part < scene_.surfaces.size()) is_chosen[part + 1] = 1;
  }
  outlined_ = parts;
  outline_.clear();
  const auto compare = [&](std::size_t a, std::size_t b) {
    if (is_chosen[part_map_[a] + 1] == is_chosen[part_map_[b] + 1]) return;
    outline_.push_back(a);
    outline_.push_back(b);
  };
  for (int y = 0; y < height_; ++y) {
    for (int x = 0; x < width_; ++x) {
      const std::size_t i = static_cast<std::size_t>(y) * width_ + x;
      if (x > 0) compare(i, i - 1);
      if (y > 0) compare(i, i - width_);
    }
  }
}

Bytes Canvas::pixels(const Tone& tone, const std::vector<std::uint32_t>& outlined) {
  Bytes rgba(std::size_t{4} * width_ * height_);
  renderer_->display(tone, rgba);
  if (outlined.empty()) return rgba;
  if (part_map_.empty() || outlined != outlined_) find_outline(outlined);
  for (const std::size_t pixel : outline_) std::ranges::copy(outline_color, &rgba[4 * pixel]);
  return rgba;
}

}  // namespace trama::viewer
