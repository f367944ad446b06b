#pragma once

#include <functional>

#include "trama/material/surface_shader.h"
#include "trama/render/cpu/direct_shader.h"

namespace trama::cpu {

/// Finds the light that comes back along a beam: as a preview (integrator.cpp), or by following
/// paths (paths.cpp). Keep one for each thread.
class Integrator {
 public:
  /// Both must outlive the calls that follow.
  void begin(const Stage& stage, const SamplePlan& plan);

  /// For rays from the camera. The colour is multiplied by the alpha. The beam is used up.
  void trace(Beam& beam, RgbaBatch& result);
  /// Draws directions from which other surfaces shine on matte patches, and calls
  /// `add(i, irradiance, direction)` for each. Of the beam it needs the seeds, and uses up the
  /// rest.
  void gather_bounced(const Hits& patches, Beam& beam,
                      const std::function<void(std::size_t, Rgb, Vec3)>& add);
  /// The light of all the plan's lamps: see Lighting::gather().
  std::span<const LampLight> light(const Hits& hits, const IntBatch& seeds, Coherence coherence) {
    return lighting_.gather(sight_, hits, seeds, plan_->lamps.size(), coherence);
  }

  Sight& sight() { return sight_; }

 private:
  /// The rays of a beam that go on from their hits.
  struct Onward {
    LaneSet lanes = 0;
    Vec3Batch direction{};
    RgbBatch weight{};
    /// By solid angle, and 0 for a mirror.
    FloatBatch density{};
  };

  /// A direction towards a source for each hit: zero where none was drawn, or it is blocked.
  struct DrawnLight {
    Vec3Batch direction{};
    RgbBatch radiance{};
    /// By solid angle.
    FloatBatch density{};
  };

  void preview(Beam& beam, RgbaBatch& result);
  void shade_preview(const Beam& beam, Coherence coherence, RgbBatch& radiance);
  void shade_surface(const Beam& beam, const Surface& surface, LaneSet lanes,
                     std::span<const LampLight> lights, RgbBatch& radiance);
  void add_baked_light(const Beam& beam, LaneSet lanes, RgbBatch& sum);

  void follow_paths(Beam& beam, LaneSet lanes, bool from_camera, RgbaBatch& result);
  void draw_environment(const IntBatch& seeds, int bounce, DrawnLight& light);
  void draw_emitter(const Hits& hits, const IntBatch& seeds, int bounce, DrawnLight& light);
  /// Traces `drawn_rays_`, and keeps the light of those that arrive.
  void keep_unblocked(LaneSet lanes, const SequencePoint& random, const IntBatch& seeds,
                      DrawnLight& light);
  void weigh_emission(const Beam& beam, LaneSet lanes, RgbBatch& sum) const;
  void shade_path(const Beam& beam, const Surface& surface, LaneSet lanes,
                  std::span<const LampLight> lights, int bounce, RgbBatch& radiance);
  void add_escaped(const Beam& beam, LaneSet lanes, RgbBatch& radiance) const;

  /// Prepares the shader for some hits. Its answers are packed, and `sum` starts as their emission.
  void prepare_shader(const Beam& beam, const Surface& surface, LaneSet lanes, RgbBatch& sum);
  /// Adds to the packed `sum` what the prepared shader reflects of these lamps.
  void add_lamps(std::span<const LampLight> lights, LaneSet lanes, RgbBatch& sum);
  /// What rays that meet nothing see, with the shadows that the ground catches. `alpha` is null
  /// unless they come straight from the camera.
  void show_backdrop(const Beam& beam, LaneSet lanes, RgbBatch& radiance, FloatBatch* alpha);
  /// Turns the beam's rays into those of `onward_`.
  void continue_beam(Beam& beam) const;

  const Stage* stage_ = nullptr;
  const SamplePlan* plan_ = nullptr;
  Sight sight_;
  Lighting lighting_;
  DirectShader direct_;
  SurfaceShader shader_;
  PackedPoints packed_;
  Hits hits_;
  Hits ground_;
  Onward onward_;
  Vec3Batch packed_view_{};
  std::vector<Vec3Batch> directions_;
  std::vector<RgbBatch> values_;
  /// Of the environment, and of the emitters.
  std::array<DrawnLight, 2> drawn_;
  Rays drawn_rays_;
};

}  // namespace trama::cpu
