#include "trama/render/cpu/cpu_renderer.h"

#include "trama/core/error.h"
#include "trama/render/cpu/tiles.h"

namespace trama::cpu {

std::string CpuRenderer::device_name() const {
  const int threads = thread_count();
  return "CPU (" + simd_.name() + ", " + std::to_string(threads) +
         (threads == 1 ? " thread)" : " threads)");
}

const Stage& CpuRenderer::stage() const {
  if (!stage_) throw RequestError("", "the renderer has no scene", "Call set_scene() first");
  return *stage_;
}

CameraRays CpuRenderer::camera() const {
  return camera_rays(stage().scene.camera, film_.width(), film_.height());
}

void CpuRenderer::set_scene(const Scene& scene, const Progress& progress) {
  Stage next = make_stage(scene, simd_, stage_ ? &*stage_ : nullptr, progress);
  const int width = scene.settings.width;
  const int height = scene.settings.height;
  if (!stage_ || width != film_.width() || height != film_.height()) {
    film_ = Film(width, height);
  }
  stage_ = std::move(next);
  sample_count_ = 0;
  tile_samples_.assign(Tiles(width, height).count(), 0);
}

void CpuRenderer::add_sample(const Progress& progress) {
  const SamplePlan plan = plan_sample(stage().scene, sample_count_);
  const CameraRays rays = camera();
  const Tiles tiles(film_.width(), film_.height());
  const bool is_listed = lists_.build(*stage_, rays, plan.jitter);
  const auto trace_tile = [&](Worker& worker, std::size_t tile) {
    if (tile_samples_[tile] > plan.index) return;
    worker.integrator.begin(*stage_, plan);
    if (is_listed) worker.tile_hits.find(lists_, tiles, tile, simd_);
    tiles.for_each_block(tile, [&](int x, int y) {
      film_.prefetch(x, y);
      make_camera_beam(rays, x, y, plan.jitter, plan.footprint, worker.beam, simd_);
      if (is_listed) worker.tile_hits.hand_to(worker.beam, x, y, simd_);
      worker.integrator.trace(worker.beam, worker.result);
      film_.add(x, y, worker.result, plan.index, simd_);
    });
    ++tile_samples_[tile];
  };
  workers_.for_each(tiles.count(), trace_tile, progress);
  ++sample_count_;
}

Image CpuRenderer::image() const {
  return film_.image(stage().scene.settings.transparent_background);
}

void CpuRenderer::display(const Tone& tone, std::span<std::uint8_t> rgba) const {
  film_.display(tone, rgba, simd_);
}

std::optional<Pick> CpuRenderer::pick(Vec2 pixel) const {
  const CameraRays view = camera();
  const SamplePlan plan = plan_sample(stage_->scene, 0);
  Sight sight;
  sight.begin(*stage_, plan);
  Beam beam;
  beam.rays.set(0, view.origin_at(pixel), view.direction_at(pixel), 0, endless);
  Hits hits;
  sight.find_seen(beam, lane(0), hits);
  if (hits.lanes == 0) return {};
  return Pick{static_cast<std::uint32_t>(hits.part[0]),
              static_cast<std::uint32_t>(beam.rays.triangle(0)), hits.points.position.get(0),
              hits.face_normal.get(0)};
}

std::vector<std::int32_t> CpuRenderer::part_map() const {
  const CameraRays view = camera();
  const SamplePlan plan = plan_sample(stage_->scene, 0);
  const int width = film_.width();
  const Tiles tiles(width, film_.height());
  std::vector<std::int32_t> parts(static_cast<std::size_t>(width) * film_.height(), no_part);
  parallel_for(tiles.count(), [&](std::size_t tile) {
    Sight sight;
    sight.begin(*stage_, plan);
    Beam beam;
    Hits hits;
    tiles.for_each_block(tile, [&](int left, int top) {
      make_central_rays(view, left, top, beam, simd_);
      sight.find_seen(beam, all_lanes, hits);
      tiles.for_each_pixel(left, top, [&](std::size_t i, int x, int y) {
        if ((hits.lanes & lane(i)) != 0) parts[y * width + x] = hits.part[i];
      });
    });
  });
  return parts;
}

}  // namespace trama::cpu
