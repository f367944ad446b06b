#include "support/errors.h"
#include "support/homography.h"
#include "support/texture_points.h"
#include "trama/core/random.h"
#include "trama/texture/bump.h"

namespace trama::test {
namespace {

using Shape = Mapping::Shape;

UvBatch mapped(const Mapping& mapping, const TexturePoints& points) {
  UvBatch uv;
  map_points(mapping, points, uv);
  return uv;
}

/// As (u, v, 0).
Vec3 uv_at(const Mapping& mapping, const TexturePoints& points) {
  const UvBatch uv = mapped(mapping, points);
  return {uv.u[0], uv.v[0], 0};
}

constexpr std::array<Vec2, 4> unit_square{{{0, 0}, {1, 0}, {1, 1}, {0, 1}}};
constexpr std::array<Vec2, 4> kite{{{0.2F, 0.1F}, {0.9F, 0.3F}, {0.7F, 0.8F}, {0.1F, 0.6F}}};

TEST(Mapping, GradientsReproduceTheStepsAlongATrianglesEdges) {
  const Vec3 edge1{1, 2, 0.5F};
  const Vec3 edge2{-0.3F, 0.4F, 2};
  const auto [u, v] = uv_gradients(edge1, edge2, {0.25F, -1}, {3, 0.5F});
  EXPECT_TRUE(
      is_near({dot(u, edge1), dot(u, edge2), dot(u, cross(edge1, edge2))}, {0.25F, 3}, 1e-5F));
  EXPECT_TRUE(is_near({dot(v, edge1), dot(v, edge2)}, {-1, 0.5F}, 1e-5F));
  EXPECT_EQ(uv_gradients(edge1, edge1, {1, 0}, {0, 1})[0], Vec3{});
}

TEST(Mapping, TransformScalesThenTurnsThenMoves) {
  const Mapping mapping{.transform = {{2, 3}, 90, {10, 20}}};
  EXPECT_TRUE(is_near(uv_at(mapping, flat_points({1, 0})), {10, 18}, 1e-5F));
  EXPECT_TRUE(is_near(uv_at(mapping, flat_points({0, 1})), {13, 20}, 1e-5F));
}

TEST(Mapping, SecondCoordinatesFallBackOnTheFirst) {
  TexturePoints points = flat_points({0.1F, 0.2F});
  EXPECT_TRUE(is_near(uv_at({Shape::second_uv}, points), {0.1F, 0.2F}, 0));
  const UvBatch second = flat_points({0.7F, 0.9F}).uv;
  points.second_uv = &second;
  EXPECT_TRUE(is_near(uv_at({Shape::second_uv}, points), {0.7F, 0.9F}, 0));
}

TEST(Mapping, ProjectiveMapHitsItsFourPoints) {
  constexpr std::array<Vec2, 4> mirrored{{{3, 1}, {-2, 0}, {-1, 4}, {2, 2.5F}}};
  for (const auto& to : {unit_square, mirrored}) {
    const Mapping mapping{.homography = homography_between(kite, to)};
    for (int i = 0; i < 4; ++i) {
      EXPECT_TRUE(is_near(uv_at(mapping, flat_points(kite[i])), {to[i].x, to[i].y}, 2e-5F));
    }
  }
}

TEST(Mapping, ProjectiveMapKeepsTheCrossingOfTheDiagonals) {
  const Vec2 middle = test::mapped_by(homography_between(unit_square, kite), {0.5F, 0.5F});
  EXPECT_NEAR(cross(middle - kite[0], kite[2] - kite[0]), 0, 1e-6);
  EXPECT_NEAR(cross(middle - kite[1], kite[3] - kite[1]), 0, 1e-6);
}

TEST(Mapping, CrossedOrFlatCornersAreRefused) {
  const auto error = [](std::array<Vec2, 4> corners) {
    return error_of<RequestError>([&] { homography_between(corners, unit_square); });
  };
  EXPECT_CONTAINS(error({{{0, 0}, {1, 1}, {1, 0}, {0, 1}}}), "convex");
  EXPECT_CONTAINS(error({{{0, 0}, {1, 0}, {2, 0}, {0, 1}}}), "convex");
}

TEST(Mapping, ShapesPutKnownPointsInKnownPlaces) {
  const Placement placement{.center = {1, 0, 0}, .size_m = 2};
  const auto at = [&](Shape shape, Vec3 offset) {
    return uv_at({shape, placement}, bare_points(placement.center + offset, offset));
  };
  EXPECT_TRUE(is_near(at(Shape::plane, {-1, 1, 5}), {0, 0}, 1e-6F));
  EXPECT_TRUE(is_near(at(Shape::cylinder, {3, 0.5F, 0}), {0.75F, 0.25F}, 1e-6F));
  EXPECT_TRUE(is_near(at(Shape::sphere, {0, 1, 1}), {0.5F, 0.25F}, 1e-6F));
  EXPECT_TRUE(is_near(at(Shape::box, {3, 0.5F, -0.5F}), {0.75F, 0.25F}, 1e-6F));
  EXPECT_TRUE(is_near(uv_at({Shape::sphere, placement, Mapping::Lookup::normal},
                            bare_points({1, 1, 0}, {-1, 0, 0})),
                      {0.25F, 0.5F}, 1e-6F));
}

TEST(Mapping, GradientsAgreeWithDifferencesAndNoShapeMirrors) {
  Random random(2);
  for (const Shape shape : {Shape::plane, Shape::cylinder, Shape::sphere, Shape::box}) {
    const Mapping mapping{.shape = shape,
                          .placement = {{}, axes_from({1, 0, 2}, {0.2F, 1, 0}), 3},
                          .homography = homography_between(unit_square, kite),
                          .transform = {{2, 1}, 30}};
    for (int trial = 0; trial < 20; ++trial) {
      const Vec3 position = mapping.placement.axes.to_world(
          {random.uniform(-1, 1), random.uniform(-1, 1), random.uniform(0.4F, 1)});
      const UvBatch uv = mapped(mapping, bare_points(position, position));
      for (const Vec3 step : {Vec3{0.01F, 0, 0}, Vec3{0, 0.01F, 0}, Vec3{0, 0, 0.01F}}) {
        const Vec3 rise = uv_at(mapping, bare_points(position + step, position)) -
                          uv_at(mapping, bare_points(position - step, position));
        EXPECT_TRUE(is_near(
            rise / 2, {dot(uv.u_gradient.get(0), step), dot(uv.v_gradient.get(0), step)}, 1e-5F));
      }
      EXPECT_GT(dot(cross(uv.v_gradient.get(0), uv.u_gradient.get(0)), position), 0);
    }
  }
}

TEST(Mapping, CylinderSeamLeavesNoLine) {
  // Black around the seam and white opposite: a footprint that jumped there would give grey.
  Image image(64, 1, 1);
  for (int x = 16; x < 48; ++x) image.at(x, 0) = 1;
  const Texture texture =
      make_texture(ImageTexture{std::make_shared<ImagePyramid>(image), {Shape::cylinder}});
  for (const float x : {-1e-3F, 0.0F, 1e-3F}) {
    TexturePoints points = bare_points({x, 0, -1}, {0, 0, -1});
    points.step_x.fill({0.01F, 0, 0});
    EXPECT_EQ(number_at(texture, points), 0);
  }
}

TEST(Mapping, TriplanarWeightsSumToOneAndFollowTheNormal) {
  const auto weights = [](Vec3 normal) {
    Vec3 result;
    for (int axis = 0; axis < 3; ++axis) {
      FloatBatch weight{};
      EXPECT_EQ(projection_weights({Shape::triplanar}, bare_points({}, normal), axis, weight),
                normal[axis] != 0);
      result[axis] = weight[0];
    }
    return result;
  };
  EXPECT_TRUE(is_near(weights({0, -1, 0}), {0, 1, 0}, 1e-6F));
  EXPECT_TRUE(is_near(weights({1, 0, -1}), {0.5F, 0, 0.5F}, 1e-6F));
  EXPECT_TRUE(is_near(weights({1, 1, 1}), grey(1.0F / 3), 1e-6F));
}

TEST(Mapping, DecalPlaneDoesNotPrintThrough) {
  const Texture texture = make_texture(PatternTexture{
      PatternTexture::Figure::gradient, {.shape = Shape::plane, .front_only = true, .reach_m = 1}});
  EXPECT_EQ(number_at(texture, bare_points({}, {0, 0, 1})), 0.5F);
  EXPECT_EQ(number_at(texture, bare_points({}, {0, 0, -1})), 0);
  EXPECT_EQ(number_at(texture, bare_points({0, 0, -2}, {0, 0, 1})), 0);
}

Vec3 bumped(const Bump& bump, const TexturePoints& points) {
  Vec3Batch normals = points.normal;
  apply_bump(bump, points, normals);
  return normals.get(0);
}

TEST(Bump, GivesTheNormalOfTheDisplacedSurface) {
  const Bump bump{.height = make_texture(PatternTexture{PatternTexture::Figure::waves}),
                  .depth_m = 0.2F};
  for (const float u : {0.0F, 0.1F, 0.25F, 0.8F}) {
    const float slope = -0.2F * pi * std::sin(2 * pi * u);
    EXPECT_TRUE(is_near(bumped(bump, flat_points({u, 0.5F})), normalize({-slope, 0, 1}), 1e-3F));
  }
}

TEST(Bump, FromAnImageIsNotChangedByTheObjectsScale) {
  Image ramp(1, 32, 1);
  for (int y = 0; y < 32; ++y) ramp.at(0, y) = y / 32.0F;
  const Bump bump{.height = make_texture(ImageTexture{std::make_shared<ImagePyramid>(ramp)}),
                  .depth = 0.5F};
  for (const float scale : {0.001F, 1.0F, 300.0F}) {
    TexturePoints points = flat_points({0.5F, 0.5F});
    points.position.fill(points.position.get(0) * scale);
    points.uv.u_gradient.fill({1 / scale, 0, 0});
    points.uv.v_gradient.fill({0, -1 / scale, 0});
    EXPECT_TRUE(is_near(bumped(bump, points), normalize({0, 0.5F, 1}), 1e-3F)) << scale;
  }
}

TEST(NormalMap, GreenPointsToTheImagesTopOnBothSidesOfASheet) {
  Image image(1, 1);
  image.set_rgb(0, 0, {0.5F, 0.8F, 0.9F});
  const NormalMap map{{std::make_shared<ImagePyramid>(image)}};
  TexturePoints points = flat_points({0.5F, 0.5F});
  for (const float side : {1.0F, -1.0F}) {
    points.normal.fill({0, 0, side});
    points.backside.fill(side < 0);
    Vec3Batch normals = points.normal;
    apply_normal_map(map, points, normals);
    EXPECT_TRUE(is_near(normals.get(0), Vec3{0, 0.6F, 0.8F} * side, 1e-5F));
  }
}

}  // namespace
}  // namespace trama::test
