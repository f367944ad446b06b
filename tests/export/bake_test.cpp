#include "samples.h"
#include "support/chi_square.h"
#include "support/errors.h"
#include "support/texture_points.h"
#include "trama/core/random.h"
#include "trama/export/bake/occlusion.h"
#include "trama/export/standard_maps.h"
#include "trama/material/edits/editing.h"
#include "trama/material/relief/relief_material.h"

namespace trama::test {
namespace {

/// One flat texel of grey, without gloss or sheen.
StandardMaps one_texel(TargetBrdf brdf, float base, float roughness) {
  const Image zero(1, 1, 1);
  StandardMaps maps{brdf,
                    Image(1, 1, 3, base),
                    Image(1, 1),
                    zero,
                    Image(1, 1, 1, roughness),
                    zero,
                    zero,
                    zero,
                    zero,
                    zero,
                    zero,
                    zero};
  maps.normal.set_rgb(0, 0, {0, 0, 1});
  return maps;
}

float value_of(const StandardMaps& maps, Direction light, Direction view) {
  RgbBatch values{};
  shade_maps(maps)->evaluate(points_at(unit_vector(view)),
                             std::array{points_at(unit_vector(light)).view}, std::span(&values, 1),
                             {});
  return values.x[0];
}

TEST(TargetBrdf, GltfHasItsSpecificationsValues) {
  StandardMaps maps = one_texel(TargetBrdf::gltf, 0.5F, 0.5F);
  EXPECT_NEAR(value_of(maps, {60, 10}, {40, 0}), 0.25F, 1e-5F);
  maps.specular.at(0, 0) = 1;
  EXPECT_NEAR(value_of(maps, {0, 0}, {0, 0}), 0.96F * 0.5F + 0.04F / (4 * square(0.25F)), 1e-4F);
  // In the mirror direction at 60 degrees: F = 0.07, pi D = 16, V = 1 / (2 sqrt(alpha^2 3/4 +
  // 1/4)).
  EXPECT_NEAR(value_of(maps, {60, 0}, {60, 180}),
              (0.93F * 0.5F + 0.07F * 16 / (2 * std::sqrt(0.75F / 16 + 0.25F))) / 2, 1e-4F);
  maps = one_texel(TargetBrdf::gltf, 0, 0.5F);
  maps.sheen.at(0, 0) = maps.sheen_shape.at(0, 0) = 1;
  // Straight back: pi D = 3 sin / 2, and V = 1 / (4 (2 cos - cos^2)).
  EXPECT_NEAR(value_of(maps, {60, 0}, {60, 0}), 1.5F * std::sin(pi / 3) / 3 / 2, 1e-4F);
}

TEST(TargetBrdf, PrincipledHasBurleysValues) {
  StandardMaps maps = one_texel(TargetBrdf::principled, 0.5F, 1);
  EXPECT_NEAR(value_of(maps, {60, 0}, {60, 0}), 0.5F * square(1 + 1.5F / 32) / 2, 1e-4F);
  maps.specular.at(0, 0) = 1;
  EXPECT_NEAR(value_of(maps, {0, 0}, {0, 0}), 0.5F + 0.08F / 4, 1e-4F);
  const float without_sheen = value_of(maps, {60, 0}, {60, 180});
  maps.sheen.at(0, 0) = 1;
  EXPECT_NEAR(value_of(maps, {60, 0}, {60, 180}) - without_sheen, pi / 32 / 2, 1e-4F);
}

TEST(Bake, RecoversColourRoughnessAndNormal) {
  const Vec3 normal = normalize({0.3F, -0.2F, 1});
  Image tilt(1, 1);
  tilt.set_rgb(0, 0, normal);
  const Texture ramp = make_texture(PatternTexture{PatternTexture::Figure::gradient});
  const KnownMaterial material(
      {.material = PlainMaterial{.base_color = make_texture(
                                     MixTexture{Rgb{0.4F, 0.1F, 0}, Rgb{0, 0.1F, 0.4F}, ramp}),
                                 .roughness = 0.4F},
       .normal_map = NormalMap{{std::make_shared<ImagePyramid>(encode_normals(tilt))}}},
      10, 7);
  for (const TargetBrdf brdf : {TargetBrdf::gltf, TargetBrdf::principled}) {
    const StandardMaps maps = bake_maps(material, {brdf});
    EXPECT_TRUE(is_near(maps.base_color.rgb(2, 6), {0.3F, 0.1F, 0.1F}, 0.04F));
    EXPECT_TRUE(is_near(maps.normal.rgb(9, 6), normal, 0.02F));
    EXPECT_NEAR(maps.roughness.at(5, 3), 0.4F, 0.03F);
    EXPECT_LT(maps.metalness.at(5, 3), 0.05F);
    EXPECT_GT(score_maps(maps, material).maps_db, 36);
  }
}

TEST(Bake, HeightsAreThoseOfTheBumpsInTileWidths) {
  const Texture waves = make_texture(
      PatternTexture{PatternTexture::Figure::waves, {.transform = {.rotation_deg = 90}}});
  const KnownMaterial material({.material = matte(0.5F), .bump = Bump{waves, 0.1F}}, 16, 16,
                               some_bonn_directions(4));
  const StandardMaps maps = bake_maps(material);
  EXPECT_NEAR(maps.height.at(1, 0) - maps.height.at(1, 8), 0.1F, 0.015F);
  EXPECT_FALSE(maps.follows_heights) << "a bump map has no parallax";
}

TEST(Bake, FollowsAPatternThatFloatsAboveThePlane) {
  Image speckles(32, 32);
  Random random(1);
  for (float& value : speckles.values()) value = mix(0.1F, 0.7F, random.uniform());
  speckles = resize(resize(speckles, 16, 16), 32, 32);
  KnownMaterial material(
      {matte(make_texture(ImageTexture{std::make_shared<ImagePyramid>(speckles)}))}, 32, 32);
  material.rise = 2 / 32.0F;
  const StandardMaps maps = bake_maps(material, {.sharpness = 0});
  EXPECT_NEAR(maps.height.at(9, 20), material.rise, 0.3F / 32);
  EXPECT_TRUE(is_near(maps.base_color.rgb(9, 20), speckles.rgb(9, 20), 0.03F));
  const BakeScore score = score_maps(maps, material);
  EXPECT_GT(score.displaced_db.value_or(0), score.maps_db + 6);
  EXPECT_FALSE(score_maps(bake_maps(material, {.displaced = false}), material).displaced_db);
}

TEST(Bake, LightsInOnePlaneLeaveTheShapeLevel) {
  const auto capture = make_virtual_capture(
      {.resolution = 16, .lights = {{0, 0}, {30, 0}, {60, 0}, {40, 180}}, .views = {{0, 0}}});
  const ReliefGeometry shape = shape_of(*fit(*capture, {.model = MaterialModel::pyramid}));
  EXPECT_EQ(shape.heights.at(3, 5), 0);
  EXPECT_EQ(shape.normals.rgb(3, 5), (Vec3{0, 0, 1}));
}

TEST(Bake, RecoversBrushedMetal) {
  const KnownMaterial material({PlainMaterial{.base_color = Rgb{0.8F, 0.5F, 0.2F},
                                              .metalness = 1.0F,
                                              .roughness = 0.35F,
                                              .anisotropy = 0.5F,
                                              .anisotropy_turns = 0.1F}});
  const StandardMaps maps = bake_maps(material, {TargetBrdf::gltf});
  EXPECT_GT(maps.metalness.at(3, 3), 0.9F);
  EXPECT_NEAR(maps.anisotropy.at(3, 3), 0.5F, 0.05F);
  // Half a turn gives the same axis.
  EXPECT_NEAR(std::remainder(maps.anisotropy_turns.at(3, 3) - 0.1F, 0.5F), 0, 0.01F);
}

TEST(Bake, RecoversSheenUnlessItIsSeenOnlyFromTheTop) {
  const Surface velvet{
      PlainMaterial{.base_color = 0.05F, .specular = 0.0F, .sheen_color = Rgb{0.6F, 0.2F, 0.1F}}};
  const StandardMaps maps = bake_maps(KnownMaterial(velvet), {TargetBrdf::gltf});
  EXPECT_TRUE(is_near(maps.sheen.rgb(1, 1), {0.6F, 0.2F, 0.1F}, 0.05F));
  EXPECT_NEAR(maps.sheen_shape.at(1, 1), 0.5F, 0.05F);
  EXPECT_EQ(bake_maps(KnownMaterial(velvet, 1, 1, {{0, 0}}), {TargetBrdf::gltf}).sheen.rgb(0, 0),
            Rgb{});
}

TEST(Bake, BlackAndOverexposedMaterialsGiveFiniteMaps) {
  for (const float level : {0.0F, 1.0F}) {
    const KnownMaterial material(
        {PlainMaterial{
            .base_color = level, .metalness = level, .roughness = 0.05F, .specular = level}},
        3, 2);
    const StandardMaps maps = bake_maps(material, {TargetBrdf::gltf});
    for (const Image* map :
         {&maps.base_color, &maps.normal, &maps.height, &maps.occlusion, &maps.anisotropy_turns}) {
      EXPECT_TRUE(is_finite(map->rgb(2, 1)));
    }
  }
}

TEST(Bake, PhotographIsExactForAMatteMaterial) {
  const KnownMaterial material({matte(Rgb{0.2F, 0.5F, 0.1F})});
  EXPECT_GT(score_maps(one_texel(TargetBrdf::gltf, 0, 1), material).photograph_db, 80);
}

TEST(Bake, BeatsTheTopViewPhotographOfCorduroy) {
  const auto capture = small_corduroy();
  const auto material = fit(*capture);
  for (const TargetBrdf brdf : {TargetBrdf::gltf, TargetBrdf::principled}) {
    const BakeScore score = score_maps(bake_maps(*material, {brdf}), *material, *capture);
    EXPECT_GT(score.displaced_db.value_or(score.maps_db), score.photograph_db + 3);
    EXPECT_LT(score.maps_db, score.material_db);
  }
  EXPECT_CONTAINS(error_of([&] { score_maps({}, KnownMaterial({}), *capture); }), "16 x 16");
}

TEST(Bake, SharpnessRestoresTheContrastThatParallaxBlurs) {
  const Texture stripes = make_texture(
      MixTexture{0.2F, 0.6F, make_texture(PatternTexture{PatternTexture::Figure::stripes})});
  KnownMaterial material({matte(stripes)}, 16, 4);
  material.rise = 0.3F;
  const StandardMaps soft = bake_maps(material, {.sharpness = 0, .displaced = false});
  const StandardMaps sharp = bake_maps(material, {.sharpness = 1, .displaced = false});
  const auto contrast = [](const StandardMaps& maps) {
    return maps.base_color.at(4, 1) / maps.base_color.at(12, 1);
  };
  EXPECT_LT(contrast(soft), 1.5F);
  EXPECT_NEAR(contrast(sharp), 3, 0.7F);
  EXPECT_GT(score_maps(soft, material).maps_db, score_maps(sharp, material).maps_db);
}

TEST(Bake, EditsComeAlong) {
  const std::array red{load_edit("recolor=#c02020")};
  const StandardMaps maps =
      bake_maps(*add_edits(fit(*small_corduroy(), {.model = MaterialModel::pyramid}), red));
  const Rgb mean = resize(maps.base_color, 1, 1).rgb(0, 0);
  EXPECT_GT(mean.x, 10 * mean.y);
}

TEST(Bake, ReliefKeepsItsOwnNormalsAndHeights) {
  const auto capture = small_corduroy();
  const GroundTruth truth = capture->ground_truth();
  const auto material = std::make_shared<ReliefMaterial>(
      MaterialInfo{.model = MaterialModel::relief,
                   .lights = capture->info().lights,
                   .views = capture->info().views},
      ReliefData{{truth.heights, truth.normals},
                 {truth.diffuse, Image(16, 16), Image(16, 16), Image(16, 16, 1, 0.3F)}});
  const StandardMaps maps =
      bake_maps(*add_edits(material, std::array{load_edit("recolor=#c02020")}));
  for (int i = 0; i < 16; ++i) {
    EXPECT_TRUE(is_near(maps.normal.rgb(i, i), truth.normals.rgb(i, i), 1e-5F));
    EXPECT_EQ(maps.height.at(i, i), truth.heights.at(i, i));
  }
}

TEST(Occlusion, PitWithWallsAtFortyFiveDegreesSeesHalfTheSky) {
  Image heights(128, 128, 1);
  for (int y = 0; y < 128; ++y) {
    for (int x = 0; x < 128; ++x)
      heights.at(x, y) = std::min(std::hypot(x - 64.0F, y - 64.0F), 4.0F) / 128;
  }
  const Image open = relative_occlusion(heights, true);
  EXPECT_NEAR(open.at(64, 64), 0.5F, 0.01F);
  EXPECT_EQ(open.at(3, 3), 1);
}

}  // namespace
}  // namespace trama::test
