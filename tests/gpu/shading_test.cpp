// What the examples leave out: each model and edit close up, and the rarer textures and settings.
#include "gpu/rig.h"
#include "render/scenes.h"
#include "support/paths.h"
#include "trama/core/exhaustive.h"
#include "trama/image/image_file.h"
#include "trama/material/container/material_file.h"
#include "trama/material/edits/editing.h"
#include "trama/material/relief/direction_square.h"
#include "trama/material/relief/relief_shading.h"

namespace trama::test {
namespace {

/// A ball on a floor, under a lamp with a soft edge.
Scene ball_scene(const SurfacePtr& ball, const SurfacePtr& floor = matte_surface(grey(0.5F))) {
  Mesh mesh = sphere({0, 0.5F, 0}, 0.5F);
  for (const Vec3 position : mesh.positions) {
    mesh.colors.push_back(position * 0.5F + grey(0.3F));
    mesh.second_uvs.push_back({position.y, position.x});
  }
  Scene scene = scene_of({{mesh, ball}, {level_square({}, 4), floor}}, 40, true);
  scene.camera = {.position = {0.4F, 1.2F, 1.5F}, .target = {0, 0.4F, 0}, .fov_deg = 45};
  scene.lights = {{.position = {1.5F, 2, 1.5F}, .intensity = grey(6), .radius = 0.2F}};
  scene.settings.samples = 3;
  return scene;
}

/// Smooth waves with a different phase in each channel.
std::shared_ptr<const ImagePyramid> wave_image(int channels) {
  Image image(13, 9, channels);
  for (std::size_t i = 0; i < image.values().size(); ++i) {
    const std::size_t pixel = i / channels;
    image.values()[i] = 0.55F + 0.4F * std::sin(pixel * 0.47F + i % channels * 1.3F);
  }
  return std::make_shared<ImagePyramid>(image);
}

Texture pattern(PatternTexture::Figure figure, float repeat = 4, Mapping mapping = {}) {
  mapping.transform.scale = {repeat, repeat};
  return make_texture(PatternTexture{figure, mapping});
}

Scene measured_scene(const MeasuredMaterialPtr& material) {
  return ball_scene(mapped(material, {.scale = {-3, 2}, .rotation_deg = 20}),
                    mapped(material, {.scale = {9, 9}}));
}

/// The value of an edit that plainly changes a material. The files that it names are in `folder`.
std::string example_value(EditKind kind, const ScratchFolder& folder) {
  // clang-format off
  switch (kind) {
    case EditKind::recolor: return "=#c0392b";
    case EditKind::hue: return "=100";
    case EditKind::saturation: return "=0.3";
    case EditKind::brightness: return "=1.6";
    case EditKind::swap_channels: return "=bgr";
    case EditKind::size: return "=40";
    case EditKind::seamless: return "";
    case EditKind::gloss: return "=3";
    case EditKind::roughness: return "=0.5";
    case EditKind::weight: return "=0.4@diffuse";
    case EditKind::color: return "=#2040ff@glossy";
    case EditKind::tilt: return "=20,60";
    case EditKind::depth: return "=-1";
    case EditKind::geometry: return "=" + folder / "geometry.trama";
    case EditKind::height_map: return "=" + folder / "heights.png";
    case EditKind::normal_map: return "=" + folder / "normals.png";
    case EditKind::parallax: return "";
  }
  // clang-format on
  unreachable();
}

void write_example_files(const ScratchFolder& folder) {
  Image heights(16, 16);
  Image normals(16, 16);
  for (int y = 0; y < 16; ++y) {
    for (int x = 0; x < 16; ++x) {
      const Vec2 wave{std::sin(x * pi / 8), std::sin(y * pi / 4)};
      heights.set_rgb(x, y, grey(0.5F + 0.4F * wave.x * wave.y));
      normals.set_rgb(x, y, normalize({wave.x / 2, wave.y / 2, 1}) / 2 + grey(0.5F));
    }
  }
  write_image(folder / "heights.png", heights, {linear_encoding});
  write_image(folder / "normals.png", normals, {linear_encoding});
  const Edit reshape = load_edit("height-map=" + folder / "heights.png");
  save_material(folder / "geometry.trama", *with_edits(small_material("relief"), {reshape}));
}

TEST_F(OnOnePath, EachModelAgreesWithTheCpu) {
  for (const ModelTraits& model : all_models()) {
    Scene scene = measured_scene(small_material(name_of(model.model)));
    expect_as_on_cpu(*gpu, scene, name_of(model.model));
    scene.settings.components = 2;
    scene.settings.level_of_detail = false;
    scene.environment.map = constant_environment(grey(0.5F));
    scene.settings.ambient_occlusion = true;
    expect_as_on_cpu(*gpu, scene, "  2 components, even sky");
  }
}

TEST_F(OnOnePath, EachEditOfEachModelAgreesWithTheCpu) {
  const ScratchFolder folder;
  write_example_files(folder);
  for (const ModelTraits& model : all_models()) {
    const MeasuredMaterialPtr original = small_material(name_of(model.model));
    const Image unedited = render(*gpu, measured_scene(original));
    std::vector<Edit> all;
    for (const EditTraits& edit : all_edit_traits()) {
      if (!edit.suits(model.model)) continue;
      const std::string name = name_of(model.model) + ", " + std::string(edit.name);
      all.push_back(load_edit(std::string(edit.name) + example_value(edit.kind, folder)));
      expect_as_on_cpu(*gpu, measured_scene(with_edits(original, {all.back()})), name);
      // The physical size matters only when a scene is built, where it sets the number of tiles.
      if (edit.kind != EditKind::size) {
        EXPECT_GT(largest_difference(unedited, gpu->image()), 0.002) << name << " changes nothing";
      }
    }
    expect_as_on_cpu(*gpu, measured_scene(with_edits(original, all)), "  all of them");
  }
}

TEST_F(OnOnePath, AGrazingViewBendsTheNormalOfADirectMaterialAsOnTheCpu) {
  // The camera and the sun are each 0.002 above the horizon, on the same side. Bending the normal
  // until the view's cosine is 0.005 makes the sun's cosine, and so the brightness, 2.5 times that.
  Scene scene = scene_of({{level_square({}, 4), mapped(small_material("pyramid"))}}, 8);
  scene.camera = {.position = {0, 0.02F, 10}, .orthographic_height = 0.002F};
  scene.lights = {sun({0, 0.002F, 1}, grey(100))};
  const float expected = luminance(mean_color(render(*make_renderer({Device::cpu}), scene)));
  ASSERT_GT(expected, 0);
  EXPECT_NEAR(luminance(mean_color(render(*gpu, scene))), expected, 0.05 * expected);
}

// A float that GLSL defines is no constant expression in C++, so static_assert cannot check these.
TEST(ShaderLayout, HasTheFloatsOfTheMaterials) {
  EXPECT_EQ(shader::mirror_roughness, mirror_roughness);
  EXPECT_EQ(shader::square_rim, direction_square::rim);
  EXPECT_EQ(square(((1 << shader::gain_bits) - 1.0F) / shader::unit_gain_root), relief_gain_peak);
}

TEST_F(OnOnePath, RarerTexturesAgreeWithTheCpu) {
  using enum PatternTexture::Figure;
  const ImageTexture floats{wave_image(4), {.shape = Mapping::Shape::second_uv}, Wrap::mirror};
  Texture green = make_texture(floats);
  green.channel = Texture::Channel::green;
  Texture brightness = make_texture(floats);
  brightness.channel = Texture::Channel::luminance;
  Texture deep = pattern(waves);
  for (int i = 0; i < 6; ++i)
    deep = make_texture(MixTexture{Rgb{0.1F * i, 0.2F, 0.9F}, 0.8F, deep});
  const ColorSpline steps{{{0.2F, {1, 0, 0}}, {0.5F, {0, 1, 0}}, {0.8F, {0, 0, 1}}},
                          ColorSpline::Interpolation::step};
  const Solid mapped_solid{.is_mapped = true, .mapping = {.transform = {{6, 6}}}, .speed = 1};

  const std::map<std::string, Texture> colors{
      {"vertex colours", make_texture(ProductTexture{make_texture(VertexColorTexture{}), green})},
      {"floats on second UVs", make_texture(floats)},
      {"luminance", brightness},
      {"deep mixes", deep},
      {"steps", make_texture(RampTexture{pattern(gradient, 1), steps})},
      {"sphere by normal",
       pattern(checker, 3, {.shape = Mapping::Shape::sphere, .lookup = Mapping::Lookup::normal})},
      {"cylinder by normal",
       pattern(dots, 3, {.shape = Mapping::Shape::cylinder, .lookup = Mapping::Lookup::normal})},
      {"mapped noise in time",
       make_texture(NoiseTexture{NoiseTexture::Kind::fractal, mapped_solid})}};
  for (const auto& [name, color] : colors) {
    Scene scene = ball_scene(make_surface({matte(color)}));
    scene.time_s = 0.4F;
    expect_as_on_cpu(*gpu, scene, name);
  }
}

TEST_F(OnOnePath, RarerSurfacesAgreeWithTheCpu) {
  using enum PatternTexture::Figure;
  const ImageTexture normals{wave_image(3), {.shape = Mapping::Shape::triplanar}};
  const SurfacePtr glowing = make_surface({.material = matte(0.3F), .emission = Rgb{0.3F, 0, 0}});
  const SurfacePtr veil = make_surface({.material = matte(Rgb{0, 0.8F, 0}), .opacity = 0.4F});
  const std::map<std::string, Surface> surfaces{
      {"velvet",
       {PlainMaterial{.sheen_color = Rgb{0.9F, 0.3F, 0.5F}, .sheen_roughness = pattern(waves)}}},
      {"brushed",
       {PlainMaterial{.metalness = 1.0F,
                      .roughness = 0.3F,
                      .anisotropy = 0.8F,
                      .anisotropy_turns = pattern(gradient, 1)}}},
      {"normal map and bump",
       {.normal_map = NormalMap{normals},
        .bump = Bump{pattern(waves), 0.02F},
        .occlusion = pattern(stripes)}},
      {"glowing mix with a veil",
       {.material = SurfaceMix{glowing, veil, pattern(waves)}, .emission = Rgb{0, 0, 0.2F}}},
      {"half a mirror", {SurfaceMix{perfect_mirror(), glowing, pattern(dots)}}}};
  for (const auto& [name, surface] : surfaces) {
    Scene scene = ball_scene(make_surface(surface));
    scene.environment = {studio_environment(), 70, 0.6F};
    scene.settings.environment_lights = 3;
    expect_as_on_cpu(*gpu, scene, name);
  }
}

TEST_P(OnBothPaths, SettingsAgreeWithTheCpu) {
  const std::map<std::string, void (*)(Scene&)> changes{
      {"no mirror rays", [](Scene& it) { it.settings.mirrors = false; }},
      {"no bounces", [](Scene& it) { it.settings.bounces = 0; }},
      {"one bounce", [](Scene& it) { it.settings.bounces = 1; }},
      {"no shadows", [](Scene& it) { it.settings.shadows = SceneSettings::Shadows::off; }},
      {"occlusion of lights",
       [](Scene& it) { it.settings.ambient_occlusion = it.settings.occlude_lights = true; }},
      {"parallel rays", [](Scene& it) { it.camera.orthographic_height = 2; }},
      {"exposure", [](Scene& it) { it.settings.exposure = 2.5F; }},
      {"no tone map", [](Scene& it) { it.settings.tone_map = SceneSettings::ToneMap::none; }},
      {"transparent",
       [](Scene& it) { it.floor_catches_shadows = it.settings.transparent_background = true; }},
      {"cube of shadow maps", [](Scene& it) {
         it.settings.shadows = SceneSettings::Shadows::maps;
         it.settings.shadow_map_size = 48;
         it.lights = {{.position = {0.45F, 1, 0.45F}}, sun({-1, 1, 0}, grey(0.4F))};
       }}};
  const SurfacePtr lacquer = make_surface({PlainMaterial{.metalness = 0.5F, .roughness = 0.0F}});
  Scene plain = ball_scene(lacquer, lacquer);
  plain.background = {0.1F, 0.2F, 0.4F};
  for (const auto& [name, change] : changes) {
    Scene scene = plain;
    change(scene);
    expect_as_on_cpu(*gpu, scene, name);
  }
}

}  // namespace
}  // namespace trama::test
