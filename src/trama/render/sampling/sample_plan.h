#pragma once

#include <vector>

#include "trama/render/sampling/sequence.h"
#include "trama/render/trace/rays.h"
#include "trama/scene/scene.h"

namespace trama {

/// A source of light as one sample sees it: one of the scene's, or a share of its environment.
struct Lamp {
  /// A `near` lamp has a position. A `sky` shines equally from all around.
  enum class Kind { near, distant, sky };

  Kind kind = Kind::near;
  /// As Light::intensity. For a sky, what white matte shows in the open.
  Rgb color;
  Vec3 position;
  /// Its normal points to a distant lamp, or against a spot light's axis.
  Frame axes;
  /// Of its disc: in metres if it is near, and else at a distance of 1.
  float radius = 0;
  /// A spot light's cone fades from the one cosine to the other. These let all directions through.
  float cos_inner = -2;
  float cos_outer = -3;
  /// How far its shadow rays go, and 0 if it casts no shadows. Those of a distant lamp never end
  /// if they start on the floor, where a shadow that is cut short would show.
  float reach = 0;
  SequencePoint random;
  /// The point of the unit disc from which it shines in this sample. For a sky, it is the
  /// direction's projection onto the surface.
  Vec2 disc;

  /// Towards a distant lamp's point of this sample.
  Vec3 direction() const { return normalize(axes.to_world({disc.x * radius, disc.y * radius, 1})); }
};

/// The numbers for one step along a path.
struct BounceRandom {
  SequencePoint opacity;
  SequencePoint environment;
  SequencePoint emitter;
  SequencePoint scatter;
  SequencePoint choice;
};

/// All that is the same for every pixel in one sample. Pixels share their place within the pixel,
/// their texel dither and their lamps' points, which keeps rays and look-ups coherent.
struct SamplePlan {
  int index = 0;
  /// Within the pixel, from its top left corner.
  Vec2 jitter;
  /// As ShadingPoints::dither.
  Vec3 dither;
  /// The side of the patch that a ray stands for, in pixels.
  float footprint = 1;
  /// First one for each of the scene's lights, and then those for the environment.
  std::vector<Lamp> lamps;
  std::size_t light_count = 0;
  /// There is no environment, and the last lamp is a black sky whose occlusion dims all others.
  bool occlusion_dims_lights = false;
  /// The environment as SurfaceShader::reflect() takes it.
  std::vector<DistantLight> environment_lights;
  std::vector<BounceRandom> bounces;
};

SamplePlan plan_sample(const Scene& scene, int index);

/// The samples of a finished picture: those that the settings give, or else enough to look clean.
int finished_sample_count(const SceneSettings& settings);

/// Maps the unit square onto the unit disc, keeping areas and the centre (Shirley and Chiu 1997).
Vec2 disc_from_square(Vec2 square);

}  // namespace trama
