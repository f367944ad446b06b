#include "support/chi_square.h"
#include "support/errors.h"
#include "support/flat_sample.h"
#include "support/formula_material.h"
#include "support/texture_points.h"
#include "trama/material/surface/surface_shader.h"

namespace trama::test {
namespace {

constexpr Vec3 up{0, 0, 1};

Vec3 view_at(float theta_deg, float phi_deg = 30) {
  const float radius = std::sin(radians(theta_deg));
  return {radius * std::cos(radians(phi_deg)), radius * std::sin(radians(phi_deg)),
          std::cos(radians(theta_deg))};
}

Texture gradient() { return make_texture(PatternTexture{PatternTexture::Figure::gradient}); }

/// A surface that is ready for shading at one point.
struct Shaded {
  SurfacePtr surface;
  TexturePoints points;
  SurfaceShader shader;

  Shaded(SurfacePtr what, const TexturePoints& where, Vec3 view = up, SimdTarget simd = {})
      : surface(std::move(what)), points(where) {
    points.simd = simd;
    shader.prepare(*surface, points, points_at(view).view, {.simd = simd});
  }
  Shaded(const PlainMaterial& plain, Vec3 view, SimdTarget simd = {})
      : Shaded(make_surface({plain}), flat_points({}), view, simd) {}

  Rgb value(Vec3 light = up) {
    RgbBatch values{};
    shader.evaluate(std::array{points_at(light).view}, std::span(&values, 1));
    return values.get(0);
  }

  Rgb mirror() {
    RgbBatch reflectance{};
    Vec3Batch directions{};
    shader.mirror(reflectance, directions);
    return reflectance.get(0);
  }

  /// What it shows in an environment, by sampling the surface.
  float sampled_in(const Environment& environment) {
    constexpr int batches = 256;
    double sum = 0;
    for (int batch = 0; batch < batches; ++batch) {
      Vec3Batch numbers{};
      for (std::size_t i = 0; i < batch_size; ++i) {
        const double index = batch * batch_size + i + 0.5;
        numbers.set(i, {static_cast<float>(std::fmod(index * std::numbers::phi, 1)),
                        static_cast<float>(std::fmod(index * std::numbers::sqrt2, 1)),
                        static_cast<float>(index / (batches * batch_size))});
      }
      Vec3Batch lights{};
      RgbBatch values{};
      RgbBatch incoming{};
      FloatBatch pdfs{};
      shader.sample(numbers, lights);
      shader.evaluate(std::span(&lights, 1), std::span(&values, 1));
      shader.pdf(lights, pdfs);
      radiance(environment, batch_size, lights, incoming);
      for (std::size_t i = 0; i < batch_size; ++i) {
        if (pdfs[i] > 0) sum += values.x[i] * incoming.x[i] / (pi * pdfs[i]);
      }
    }
    return sum / (batches * batch_size);
  }

  float previewed_in(const Environment& environment) {
    RgbBatch values{};
    shader.reflect(environment, extract_lights(environment, 32), values);
    return values.x[0];
  }
};

const std::array<PlainMaterial, 8> whites{
    matte(1.0F),
    {.base_color = 1.0F, .roughness = 0.0F},
    {.base_color = 1.0F, .roughness = 0.3F},
    {.base_color = 1.0F, .metalness = 0.5F, .roughness = 0.7F},
    {.base_color = 1.0F, .metalness = 1.0F, .roughness = 0.0F},
    {.base_color = 1.0F, .metalness = 1.0F, .roughness = 0.4F},
    {.base_color = 1.0F, .metalness = 1.0F, .roughness = 1.0F},
    {.base_color = 1.0F, .sheen_color = 1.0F, .sheen_roughness = 0.4F},
};

TEST(PlainMaterial, WhiteVanishesInAWhiteFurnace) {
  const Environment furnace{constant_environment(grey(1))};
  for (const PlainMaterial& white : whites) {
    for (const float theta : {0.0F, 50.0F, 82.0F}) {
      Shaded shaded(white, view_at(theta));
      SCOPED_TRACE(std::to_string(&white - whites.data()) + " at " + std::to_string(theta));
      EXPECT_NEAR(shaded.sampled_in(furnace) + shaded.mirror().x, 1, 0.01F);
      EXPECT_NEAR(shaded.previewed_in(furnace) + shaded.mirror().x, 1, 1e-3F);
    }
  }
}

TEST(PlainMaterial, BrushedMetalNearlyVanishesInAWhiteFurnace) {
  const Environment furnace{constant_environment(grey(1))};
  for (const float strength : {0.5F, 0.9F}) {
    const PlainMaterial brushed{
        .base_color = 1.0F, .metalness = 1.0F, .roughness = 0.35F, .anisotropy = strength};
    for (const Vec3 view : {up, view_at(60, 0), view_at(60, 90), view_at(80, 45)}) {
      EXPECT_NEAR(Shaded(brushed, view).sampled_in(furnace), 1, 0.03F) << strength << " " << view.x;
    }
  }
}

TEST(PlainMaterial, MatteFollowsTheCosine) {
  Shaded shaded(matte(Rgb{0.2F, 0.4F, 0.8F}), view_at(40));
  EXPECT_TRUE(is_near(shaded.value(view_at(60, 200)), {0.1F, 0.2F, 0.4F}, 1e-5F));
  EXPECT_EQ(shaded.value(view_at(100)), Rgb{});
  EXPECT_EQ(shaded.value({}), Rgb{});
}

TEST(PlainMaterial, HighlightAndMirrorHaveFresnelsReflectance) {
  // Head-on, pi times the lobe is f0 / (4 alpha^2).
  const float alpha = square(0.2F);
  EXPECT_NEAR(Shaded({.base_color = 0.0F, .roughness = 0.2F}, up).value().x,
              0.04F / (4 * square(alpha)), 0.01F);
  EXPECT_NEAR(Shaded({.roughness = 0.0F}, up).mirror().x, 0.04F, 1e-4F);
  EXPECT_NEAR(Shaded({.roughness = 0.0F}, view_at(60)).mirror().x, 0.04F + 0.96F / 32, 1e-3F);
  EXPECT_EQ(Shaded({.roughness = 0.2F}, up).mirror(), Rgb{});
}

TEST(PlainMaterial, AnisotropyStretchesTheHighlightAlongItsDirection) {
  Shaded brushed(
      {.metalness = 1.0F, .roughness = 0.2F, .anisotropy = 0.7F, .anisotropy_turns = 0.125F}, up);
  EXPECT_GT(brushed.value(view_at(30, 45)).x, 50 * brushed.value(view_at(30, 135)).x);
}

TEST(PlainMaterial, SamplesFollowTheirPdf) {
  const std::array<PlainMaterial, 4> materials{
      matte(0.5F),
      {.roughness = 0.4F, .sheen_color = 0.5F},
      {.metalness = 1.0F, .roughness = 0.9F},
      {.metalness = 1.0F, .roughness = 0.35F, .anisotropy = 0.6F, .anisotropy_turns = 0.1F}};
  for (const PlainMaterial& plain : materials) {
    for (const float theta : {10.0F, 70.0F}) {
      EXPECT_TRUE(samples_follow_pdf(*flat_sample(make_surface({plain})), view_at(theta)));
    }
  }
}

TEST(PlainMaterial, AllSimdTargetsAgree) {
  const PlainMaterial plain{
      .metalness = 0.3F, .sheen_color = Rgb{0.5F, 0.1F, 0}, .anisotropy = 0.4F};
  const Rgb scalar = Shaded(plain, view_at(65), SimdTarget::scalar()).value(view_at(50, 190));
  for (const SimdTarget target : SimdTarget::available()) {
    EXPECT_TRUE(is_near(Shaded(plain, view_at(65), target).value(view_at(50, 190)), scalar, 1e-4F));
  }
}

TEST(PlainMaterial, PrefilteredPreviewIsNearTheSampledLight) {
  const Environment studio{studio_environment(), 20};
  for (const PlainMaterial& white : {whites[0], whites[2], whites[3], whites[5]}) {
    Shaded shaded(white, view_at(25, -40));
    const float sampled = shaded.sampled_in(studio);
    EXPECT_NEAR(shaded.previewed_in(studio), sampled, 0.15F * sampled);
  }
}

/// Shows the direction of the light in its own frame, or else its coordinates and footprint.
class Probe final : public test::FormulaMaterial {
 public:
  explicit Probe(bool shows_light) : shows_light_(shows_light) {}

  void evaluate(const ShadingPoints& points, std::span<const Vec3Batch> lights,
                std::span<RgbBatch> values, const ShadingOptions& /*options*/) const override {
    for (std::size_t k = 0; k < lights.size(); ++k) {
      values[k] = shows_light_ ? lights[k] : RgbBatch{points.u, points.v, points.footprint};
    }
  }

 private:
  bool shows_light_;
};

SurfacePtr probe(const Mapping& mapping, bool shows_light = true) {
  return make_surface({MappedMaterial{std::make_shared<Probe>(shows_light), mapping}});
}

TEST(MappedMaterial, FrameHasXToTheSamplesRightAndYToItsTop) {
  const Vec3 light = normalize({1, 2, 3});
  const auto local = [&](const UvTransform& transform) {
    return Shaded(probe({.transform = transform}), flat_points({})).value(light);
  };
  EXPECT_TRUE(is_near(local({{3, 7}}), light, 1e-5F));
  EXPECT_TRUE(is_near(local({{-1, 1}}), {-light.x, light.y, light.z}, 1e-5F));
  EXPECT_TRUE(is_near(local({{1, -1}}), {light.x, -light.y, light.z}, 1e-5F));
  // Turned clockwise, the sample's top points along +x.
  EXPECT_TRUE(is_near(local({.rotation_deg = 90}), {-light.y, light.x, light.z}, 1e-5F));
}

TEST(MappedMaterial, MeshWithoutCoordinatesGetsAFrameFromTheShape) {
  using enum Mapping::Shape;
  const Vec3 light = normalize({3, 2, 1});
  for (const auto shape : {cylinder, sphere, box, triplanar}) {
    Shaded shaded(probe({shape}), bare_points({2, 0, 0}, {1, 0, 0}), {1, 0, 0});
    EXPECT_TRUE(is_near(shaded.value(light), {-light.z, light.y, light.x}, 1e-5F));
  }
  EXPECT_NEAR(length(Shaded(probe({}), bare_points({}, up)).value(light)), 1, 1e-5F);
}

TEST(MappedMaterial, GetsItsTilesAndFootprint) {
  const SurfacePtr surface = probe({.transform = {{4, 4}}}, false);
  Shaded shaded(surface, flat_points({0.1F, 0.2F}, {0.01F, 0}, {0, 0.01F}));
  EXPECT_TRUE(is_near(shaded.value(), {0.4F, 0.8F, 0.04F}, 1e-6F));
  EXPECT_NE(as_plain_uv_material(*surface), nullptr);
  EXPECT_EQ(as_plain_uv_material(*with_decal(surface, 0.5F)), nullptr);
}

TEST(MappedMaterial, IsPreviewedByExtractedLights) {
  const SurfacePtr wrapped =
      make_surface({MappedMaterial{flat_sample(make_surface({matte(0.5F)}))}});
  Shaded shaded(wrapped, flat_points({}));
  EXPECT_NEAR(shaded.previewed_in({constant_environment(grey(2))}), 1, 0.03F);
  RgbBatch albedo{};
  shaded.shader.albedo(albedo);
  EXPECT_NEAR(albedo.x[0], 0.5F, 1e-5F);
}

TEST(Surface, MaskChoosesBetweenTwoMaterials) {
  const SurfacePtr mixed = make_surface({SurfaceMix{
      make_surface({matte(Rgb{1, 0, 0})}), make_surface({matte(Rgb{0, 1, 0})}), gradient()}});
  for (const float u : {0.0F, 0.25F, 1.0F}) {
    EXPECT_TRUE(is_near(Shaded(mixed, flat_points({u, 0})).value(), {1 - u, u, 0}, 1e-5F));
  }
}

TEST(Surface, LitDecalFollowsTheLightAndAnUnlitOneIgnoresIt) {
  const SurfacePtr base = make_surface({matte(Rgb{1, 0, 0})});
  const Texture ink({0, 0, 1}, 0.75F);
  Shaded lit(with_decal(base, ink, matte(1.0F)), flat_points({}));
  Shaded unlit(with_unlit_decal(base, ink), flat_points({}));
  EXPECT_TRUE(is_near(lit.value(view_at(60)), {0.125F, 0, 0.375F}, 1e-5F));
  EXPECT_TRUE(is_near(unlit.value(view_at(60)), {0.125F, 0, 0}, 1e-5F));
  RgbBatch emitted{};
  EXPECT_FALSE(lit.shader.emission(emitted));
  ASSERT_TRUE(unlit.shader.emission(emitted));
  EXPECT_TRUE(is_near(emitted.get(0), {0, 0, 0.75F}, 1e-6F));
}

TEST(Surface, SamplesOfBumpedAndMixedMaterialsFollowTheirPdf) {
  const SurfacePtr metal = make_surface({.material = PlainMaterial{.metalness = 1.0F},
                                         .bump = Bump{.height = gradient(), .depth = 0.4F}});
  const SurfacePtr mixed = make_surface({SurfaceMix{metal, probe({}), gradient()}});
  EXPECT_TRUE(
      samples_follow_pdf(*flat_sample(with_unlit_decal(mixed, {grey(1), 0.2F})), view_at(40)));
}

TEST(Surface, OpacityBlendsOrCutsAndHolesGoThroughDecals) {
  const auto opacity = [](const SurfacePtr& surface, float u) {
    FloatBatch values{};
    evaluate_opacity(*surface, flat_points({u, 0}), values);
    return values[0];
  };
  const SurfacePtr veil = make_surface({.opacity = gradient()});
  const SurfacePtr lace = make_surface({.opacity = gradient(), .opacity_cutoff = 0.5F});
  EXPECT_FLOAT_EQ(opacity(veil, 0.3F), 0.3F);
  EXPECT_EQ(opacity(with_decal(lace, 1.0F), 0.3F), 0);
  EXPECT_EQ(opacity(lace, 0.7F), 1);
  const SurfacePtr half = make_surface({SurfaceMix{make_surface({}), lace, 0.5F}});
  EXPECT_FLOAT_EQ(opacity(half, 0.3F), 0.5F);
  EXPECT_FALSE(is_opaque(*half));
  EXPECT_TRUE(is_opaque(*make_surface({})));
}

TEST(Surface, TooManyLayersAreRefused) {
  SurfacePtr surface = make_surface({});
  for (int i = 1; i < max_surface_layers; ++i) surface = with_decal(surface, 1.0F);
  EXPECT_CONTAINS(error_of<LimitError>([&] { with_decal(surface, 1.0F); }), "more than 16");
}

}  // namespace
}  // namespace trama::test
