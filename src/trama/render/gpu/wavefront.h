#pragma once

#include "trama/render/gpu/band_size.h"
#include "trama/render/gpu/device/kernels.h"
#include "trama/render/gpu/scene/device_scene.h"
#include "trama/render/sampling/camera_rays.h"
#include "trama/render/sampling/sample_plan.h"
#include "trama/render/tone_map.h"

namespace trama::gpu {

/// A picture to trace, and the block of the heap that takes it.
struct View {
  CameraRays rays;
  uint width = 0;
  uint height = 0;
  uint film = 0;
};

/// What the kernels leave in slot_hit of the work buffer.
struct RayHit {
  Vec2 weights;
  float distance = 0;
  uint triangle = no_triangle;
};

/// Runs the kernels over a picture, one band of blocks at a time. Each kernel does one step for all
/// of a band's paths, which keeps kernels small. The picture does not depend on the bands.
class Wavefront {
 public:
  Wavefront(Context& context, Heap& heap);

  /// Adds the plan's sample to the film, from `next_block` on. If it is cancelled, `next_block` is
  /// where to go on, and else it ends as 0.
  void add_sample(const DeviceScene& scene, const View& view, const SamplePlan& plan,
                  uint& next_block, const Progress& progress);
  /// Fills the film with what a light sees, as ShadowMap::View::depth.
  void trace_depths(const DeviceScene& scene, const View& view, const Progress& progress);
  /// What the camera sees at each pixel's centre, in rows from the top.
  std::vector<RayHit> find_hits(const DeviceScene& scene, const View& view);
  /// As Renderer::display().
  void display(const DeviceScene& scene, const View& view, const Tone& tone,
               std::span<std::uint8_t> rgba);

 private:
  /// Gives the kernels their frame, lamps and buffers.
  PassData begin(const DeviceScene& scene, const View& view, const SamplePlan& plan,
                 uint flags = 0);
  /// Calls `body(pass)` for each band.
  void for_each_band(const View& view, PassData pass, BandSize& size, uint& next_block,
                     const Progress& progress, const std::function<void(const PassData&)>& body);
  /// Returns how many paths go on.
  uint run_bounce(const DeviceScene& scene, PassData pass, uint lamp_count);

  Context& context_;
  Heap& heap_;
  Kernels kernels_;
  PlacedTable table_;
  Buffer frame_;
  Buffer lamps_;
  Buffer work_;
  Buffer mirror_ray_count_;
  BandSize sample_band_;
  /// For rays without shading.
  BandSize ray_band_;
};

}  // namespace trama::gpu
