#pragma once

#include <vector>

#include "support/formula_material.h"
#include "support/image_measures.h"
#include "trama/render/renderer.h"
#include "trama/scene/mesh/shapes.h"

// Small scenes whose pictures are known exactly.
namespace trama::test {

/// A measured material of 16 x 16 texels that answers with a formula, and has no symmetry: red
/// follows u and the light's x, green v and the light's y, and blue the view.
class Probe : public FormulaMaterial {
 public:
  static Rgb value(float u, float v, Vec3 light, Vec3 view);
  void evaluate(const ShadingPoints& points, std::span<const Vec3Batch> lights,
                std::span<RgbBatch> values, const ShadingOptions& options) const override;
};

/// Shows the footprint that it is asked for, in every channel and under any light.
class FootprintProbe : public FormulaMaterial {
 public:
  void evaluate(const ShadingPoints& points, std::span<const Vec3Batch> lights,
                std::span<RgbBatch> values, const ShadingOptions& options) const override;
};

SurfacePtr mapped(MeasuredMaterialPtr material, const UvTransform& transform = {});
SurfacePtr matte_surface(Rgb color = grey(1));
/// Reflects everything, at every angle.
SurfacePtr perfect_mirror();

/// A parallelogram whose image runs along `right` and `down` from its top left corner.
Mesh quad(Vec3 top_left, Vec3 right, Vec3 down);
/// A level square that faces up, with its image's top towards -z.
Mesh level_square(Vec3 center, float side);
Mesh sphere(Vec3 center, float radius);

struct Item {
  Mesh mesh;
  SurfacePtr surface;
};

/// No light, no occlusion, one sample of `side` x `side` pixels, and the camera of top_view(2).
/// If `last_is_floor`, the last item is the floor.
Scene scene_of(const std::vector<Item>& items, int side = 32, bool last_is_floor = false);

/// Looks down on `extent` metres around the origin, with parallel rays, from `height`.
Camera top_view(float extent, float height = 10);
/// The point of the plane y = 0 at a pixel's centre, for a scene with a top_view().
Vec3 ground_point(const Scene& scene, int x, int y);

Light sun(Vec3 towards_light, Rgb intensity = grey(1));

/// Of a square of this half side, from a patch that faces its centre at this distance.
float square_form_factor(float half_side, float distance);

float rms_difference(const Image& a, const Image& b);

}  // namespace trama::test
