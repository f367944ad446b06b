#include <gtest/gtest.h>

#include "support/chi_square.h"
#include "support/errors.h"
#include "support/relief_measures.h"
#include "trama/core/random.h"
#include "trama/material/material_capture.h"
#include "trama/material/relief/height_fields.h"
#include "trama/material/relief/relief_edits.h"
#include "trama/material/relief/relief_material.h"
#include "trama/synth/virtual_capture.h"

namespace trama {
namespace {

ReliefData flat(int width, int height, float specular = 0) {
  const Image heights(width, height, 1);
  return {{heights, normals_of_heights(heights, true)},
          {{width, height, 3, 0.5F},
           {width, height},
           {width, height, 3, specular},
           {width, height, 1, 0.25F},
           0.02F}};
}

/// A floor at -4 texels, with a red plateau at 4 from column and row 16 to 31. Normals are flat.
ReliefData plateau() {
  ReliefData data = flat(64, 48);
  for (int y = 0; y < 48; ++y) {
    for (int x = 0; x < 64; ++x) {
      const bool high = x / 16 == 1 && y / 16 == 1;
      data.geometry.heights.at(x, y) = (high ? 4 : -4) / 64.0F;
      if (high) data.reflectance.diffuse.set_rgb(x, y, {0.5F, 0, 0});
    }
  }
  return data;
}

ReliefData true_relief(VirtualSample sample, int side) {
  const GroundTruth truth =
      make_virtual_capture({.sample = sample, .resolution = side, .lights = {{}}, .views = {{}}})
          ->ground_truth();
  ReliefData data = flat(side, side, 0.04F);
  data.geometry = {truth.heights, truth.normals};
  data.reflectance.diffuse = truth.diffuse;
  data.reflectance.roughness = truth.roughness;
  data.reflectance.penumbra = 0.2F;
  data.reflectance.ambient = Image(side, side, 3, 0.01F);
  return data;
}

Image waves(int width, int height) {
  Image heights(width, height, 1);
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) {
      heights.at(x, y) = 0.03F * std::sin(2 * pi * x / width) +
                         0.02F * std::sin(2 * pi * (2.0F * y / height + 1.0F * x / width));
    }
  }
  return heights;
}

RgbBatch shade(const Material& material, const ShadingPoints& points, Vec3 light,
               SimdTarget simd = {}) {
  Vec3Batch lights;
  lights.fill(light);
  RgbBatch values;
  material.evaluate(points, {&lights, 1}, {&values, 1}, {.simd = simd});
  return values;
}

/// The mean over a 128 x 128 picture of the tile with jittered rays, as a renderer takes it.
double rendered_mean(const ReliefMaterial& material, Direction light, Direction view, float lod) {
  Random random(2);
  ShadingPoints points = test::points_at(unit_vector(view));
  points.footprint.fill(std::exp2(lod) / material.info().width);
  double sum = 0;
  for (int batch = 0; batch < 256; ++batch) {
    const int row = batch / 2;
    for (std::size_t i = 0; i < batch_size; ++i) {
      points.u[i] = (batch % 2 * batch_size + i + random.uniform()) / 128;
      points.v[i] = (row + random.uniform()) / 128;
      points.dither.set(i, {0.5F, 0.5F, random.uniform()});
    }
    const RgbBatch values = shade(material, points, unit_vector(light));
    for (const float value : values.y) sum += value;
  }
  return sum / (128 * 128);
}

TEST(Relief, AFlatTexelShowsLambertPlusWard) {
  const ReliefMaterial material({}, flat(4, 4, 0.1F));
  EXPECT_NEAR(slice(material, {60, 0}, {60, 180}).at(1, 1), 0.5 * 0.5 + 0.1 / (4 * 0.25 * 0.25),
              0.008);  // alpha has 8 bits
  EXPECT_NEAR(slice(material, {60, 0}, {60, 0}).at(1, 1), 0.25, 0.001);
  EXPECT_NEAR(slice(material, {90, 0}, {60, 180}).at(1, 1), 0, 1e-6);
}

TEST(Relief, APlateauShiftsAwayFromTheViewerAndCastsItsShadowAwayFromTheLight) {
  const ReliefMaterial material({}, plateau());
  const Image from_right = slice(material, {0, 0}, {45, 0});
  EXPECT_GT(from_right.at(10, 24, 1), 0.4F);
  EXPECT_EQ(from_right.at(13, 24, 1), 0);
  EXPECT_EQ(slice(material, {0, 0}, {45, 90}).at(24, 34, 1), 0);

  const Image lit_from_right = slice(material, {45, 0}, {0, 0});
  EXPECT_EQ(lit_from_right.at(10, 24), 0);
  EXPECT_NEAR(lit_from_right.at(6, 24), 0.5 * std::sqrt(0.5), 0.002);
  EXPECT_NEAR(lit_from_right.at(34, 24), 0.5 * std::sqrt(0.5), 0.002);
  EXPECT_EQ(slice(material, {45, 90}, {0, 0}).at(24, 36), 0);
}

TEST(Relief, EveryLevelKeepsTheMeanBrightnessWithinTwoPercent) {
  for (const auto& [sample, side] :
       {std::pair{VirtualSample::knit, 64}, {VirtualSample::corduroy, 50}}) {
    const ReliefMaterial material({}, true_relief(sample, side));
    for (const auto& [light, view] : {std::pair<Direction, Direction>{{0, 0}, {0, 0}},
                                      {{45, 20}, {30, 200}},
                                      {{60, 10}, {0, 0}},
                                      {{52, 130}, {65, 75}}}) {
      const double finest = rendered_mean(material, light, view, 0);
      for (const float lod : {0.5F, 1.0F, 2.0F, 3.0F, 6.0F}) {
        EXPECT_NEAR(rendered_mean(material, light, view, lod) / finest, 1, 0.02)
            << side << " at level " << lod << ", light " << light.theta_deg;
      }
    }
  }
}

TEST(Relief, AFilteredSampleHasUnderAThirdOfTheErrorOfAnUnfilteredOne) {
  const ReliefMaterial material({}, true_relief(VirtualSample::knit, 48));
  const Vec3 light = unit_vector({50, 30});
  constexpr float footprint = 0.25F;
  Random random(3);
  ShadingPoints points = test::points_at(unit_vector({70, 250}));
  const auto scatter = [&](Vec2 middle, float side) {
    for (std::size_t i = 0; i < batch_size; ++i) {
      points.u[i] = middle.x + side * random.uniform(-0.5F, 0.5F);
      points.v[i] = middle.y + side * random.uniform(-0.5F, 0.5F);
      points.dither.set(i, {random.uniform(), random.uniform(), random.uniform()});
    }
    points.footprint.fill(footprint - side);
    return shade(material, points, light).y;
  };
  double filtered = 0;
  double unfiltered = 0;
  for (int pixel = 0; pixel < 20; ++pixel) {
    const Vec2 middle{random.uniform(), random.uniform()};
    float reference = 0;
    for (int batch = 0; batch < 16; ++batch) {
      for (const float value : scatter(middle, footprint)) reference += value / 1024;
    }
    for (const float value : scatter(middle, footprint)) unfiltered += square(value - reference);
    for (const float value : scatter(middle, 0)) filtered += square(value - reference);
  }
  EXPECT_LT(std::sqrt(filtered / unfiltered), 1 / 3.0);
}

TEST(Relief, EverySimdTargetAgreesWithTheScalarOne) {
  ReliefData data = replace_heights(flat(21, 13, 0.05F), waves(21, 13), 0.2F);
  const ReliefMaterial material({}, std::move(data));
  Random random(4);
  ShadingPoints points{.count = 61};
  for (std::size_t i = 0; i < batch_size; ++i) {
    points.u[i] = random.uniform(-3, 3);
    points.v[i] = random.uniform(-3, 3);
    points.footprint[i] = i % 2 == 0 ? 0 : random.uniform(0, 0.4F);
    points.view.set(i, cosine_direction(random.uniform(), random.uniform()));
    points.dither.set(i, {random.uniform(), random.uniform(), random.uniform()});
  }
  const RgbBatch expected = shade(material, points, unit_vector({65, 70}), SimdTarget::scalar());
  for (const SimdTarget target : SimdTarget::available()) {
    const RgbBatch values = shade(material, points, unit_vector({65, 70}), target);
    for (std::size_t i = 0; i < points.count; ++i)
      EXPECT_NEAR(values.x[i], expected.x[i], 1e-3) << target.name();
  }
}

TEST(Relief, SamplesFollowTheirPdf) {
  const ReliefMaterial material({}, replace_heights(flat(16, 16, 0.2F), waves(16, 16), 0.1F));
  EXPECT_TRUE(test::samples_follow_pdf(material, {0.6F, 0, 0.8F}));
}

TEST(Relief, EveryTruncatedChunkIsRefused) {
  const Bytes packed = pack_relief(flat(3, 2));
  for (std::size_t size = 0; size < packed.size(); ++size) {
    EXPECT_THROW(unpack_relief({ByteView(packed).first(size), "cut"}, 3, 2), FormatError);
  }
}

TEST(HeightFields, IntegratingNormalsGivesBackTheirHeights) {
  const Image heights = waves(67, 45);
  for (const bool periodic : {true, false}) {
    const Image found =
        heights_of_normals(normals_of_heights(heights, periodic), {.periodic = periodic});
    for (std::size_t i = 0; i < heights.pixel_count(); ++i)
      ASSERT_NEAR(found.values()[i], heights.values()[i], 0.003);
  }
}

TEST(HeightFields, WavesTileButARampDoesNot) {
  Image map = waves(32, 32);
  EXPECT_TRUE(edges_meet(map));
  for (std::size_t i = 0; i < map.pixel_count(); ++i) map.values()[i] += 1e-4F * i;
  EXPECT_FALSE(edges_meet(map));
}

TEST(ReliefEdits, InvertedGeometryLooksLikeTheOriginalLitFromTheOtherSide) {
  const ReliefData data = replace_heights(flat(32, 32), waves(32, 32), 0.05F);
  const Image original = slice(ReliefMaterial({}, data), {30, 40}, {0, 0});
  const Image inverted = slice(ReliefMaterial({}, scale_geometry(data, -1)), {30, 220}, {0, 0});
  EXPECT_LT(test::relative_error(inverted, original), 1e-3);
  EXPECT_GT(test::covariance(original, original), 1e-4);
}

TEST(ReliefEdits, GlossScalesTheHighlightAloneAtEveryLevel) {
  const ReliefMaterial material({}, flat(4, 4, 0.1F));
  for (const float lod : {0.0F, 2.0F}) {
    EXPECT_NEAR(slice(*material.with_gloss(2), {0, 0}, {0, 0}, {}, lod).at(0, 0), 0.5 + 0.8, 0.02);
    EXPECT_NEAR(slice(*material.with_gloss(0), {0, 0}, {0, 0}, {}, lod).at(0, 0), 0.5, 0.001);
  }
  EXPECT_CONTAINS(test::error_of<RequestError>([] { scale_gloss(flat(1, 1), -1); }),
                  "from 0 to 100");
}

TEST(ReliefEdits, ReflectanceMovesOntoAGeometryOfAnotherSize) {
  const ReliefData moved = replace_reflectance(replace_heights(flat(32, 24), waves(32, 24), 0.1F),
                                               plateau().reflectance);
  EXPECT_EQ(moved.reflectance.diffuse.rgb(12, 12), (Rgb{0.5F, 0, 0}));
  EXPECT_GT(test::correlation(moved.geometry.heights, waves(32, 24)), 0.999);
  EXPECT_NEAR(replace_geometry(flat(32, 24), plateau().geometry).geometry.heights.at(12, 12),
              4 / 64.0, 1e-6);
}

TEST(ReliefEdits, ANormalMapGivesItsHeightsAndAGreyImageIsNoNormalMap) {
  Image map = normals_of_heights(waves(32, 32), true);
  for (float& value : map.values()) value = (value + 1) / 2;
  EXPECT_GT(test::correlation(replace_normals(flat(32, 32), map).geometry.heights, waves(32, 32)),
            0.999);
  EXPECT_CONTAINS(
      test::error_of<RequestError>([] { replace_normals(flat(8, 8), Image(8, 8, 3, 0.5F)); }),
      "height map");
}

}  // namespace
}  // namespace trama
