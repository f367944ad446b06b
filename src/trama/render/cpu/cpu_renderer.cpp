// One sample of a picture: bin the triangles, and then, for each bucket on some thread, rasterise
// it and have an integrator shade its blocks of 8 x 8 pixels.
#include "trama/render/cpu/cpu_renderer.h"

#include "trama/core/error.h"
#include "trama/render/cpu/buckets.h"
#include "trama/render/device_choice.h"

namespace trama::cpu {

std::string CpuRenderer::device_name() const {
  const int threads = thread_count();
  return "CPU (" + simd_.name() + ", " + std::to_string(threads) +
         (threads == 1 ? " thread)" : " threads)");
}

const CpuScene& CpuRenderer::prepared() const {
  if (!prepared_) throw RequestError("", "the renderer has no scene", "Call set_scene() first");
  return *prepared_;
}

CameraRays CpuRenderer::camera() const {
  return camera_rays(prepared().scene.camera, film_.width(), film_.height());
}

void CpuRenderer::set_scene(const Scene& scene, const Progress& progress) {
  CpuScene next = make_cpu_scene(scene, simd_, prepared_ ? &*prepared_ : nullptr, progress);
  const int width = scene.settings.width;
  const int height = scene.settings.height;
  if (!prepared_ || width != film_.width() || height != film_.height()) {
    film_ = Film(width, height);
  }
  prepared_ = std::move(next);
  sample_count_ = 0;
  bucket_samples_.assign(Buckets(width, height).count(), 0);
}

void CpuRenderer::add_sample(const Progress& progress) {
  const SamplePlan plan = plan_sample(prepared().scene, sample_count_);
  const CameraRays rays = camera();
  const Buckets buckets(film_.width(), film_.height());
  const bool is_binned = bins_.build(*prepared_, rays, plan.jitter);
  const auto trace_bucket = [&](Worker& worker, std::size_t bucket) {
    if (bucket_samples_[bucket] > plan.index) return;
    worker.context.begin(*prepared_, plan);
    if (is_binned) worker.rasteriser.rasterise(bins_, buckets, bucket, simd_);
    buckets.for_each_block(bucket, [&](int x, int y) {
      film_.prefetch(x, y);
      make_camera_rays(rays, x, y, plan.jitter, plan.footprint, worker.batch, simd_);
      if (is_binned) worker.rasteriser.copy_hits(worker.batch, x, y, simd_);
      worker.trace_camera_rays();
      film_.add(x, y, worker.result, plan.index, simd_);
    });
    ++bucket_samples_[bucket];
  };
  workers_.for_each(buckets.count(), trace_bucket, progress);
  ++sample_count_;
}

Image CpuRenderer::image() const {
  return film_.image(prepared().scene.settings.transparent_background);
}

void CpuRenderer::display(const Tone& tone, std::span<std::uint8_t> rgba) const {
  film_.display(tone, rgba, simd_);
}

std::optional<Pick> CpuRenderer::pick(Vec2 pixel) const {
  const CameraRays view = camera();
  const SamplePlan plan = plan_sample(prepared_->scene, 0);
  RayCaster caster;
  caster.begin(*prepared_, plan);
  RayBatch batch;
  batch.rays.set(0, view.origin_at(pixel), view.direction_at(pixel), 0, endless);
  Hits hits;
  caster.intersect_camera_rays(batch, lane(0), hits);
  if (hits.lanes == 0) return {};
  return Pick{static_cast<std::uint32_t>(hits.part[0]),
              static_cast<std::uint32_t>(batch.rays.triangle(0)), hits.points.position.get(0),
              hits.face_normal.get(0)};
}

std::vector<std::int32_t> CpuRenderer::part_map() const {
  const CameraRays view = camera();
  const SamplePlan plan = plan_sample(prepared_->scene, 0);
  const int width = film_.width();
  const Buckets buckets(width, film_.height());
  std::vector<std::int32_t> parts(static_cast<std::size_t>(width) * film_.height(), no_part);
  parallel_for(buckets.count(), [&](std::size_t bucket) {
    RayCaster caster;
    caster.begin(*prepared_, plan);
    RayBatch batch;
    Hits hits;
    buckets.for_each_block(bucket, [&](int left, int top) {
      make_central_rays(view, left, top, batch, simd_);
      caster.intersect_camera_rays(batch, all_lanes, hits);
      buckets.for_each_pixel(left, top, [&](std::size_t i, int x, int y) {
        if ((hits.lanes & lane(i)) != 0) parts[y * width + x] = hits.part[i];
      });
    });
  });
  return parts;
}

}  // namespace trama::cpu

std::unique_ptr<trama::Renderer> trama::make_cpu_renderer(SimdTarget simd) {
  return std::make_unique<cpu::CpuRenderer>(simd);
}
