#include "trama/export/glb.h"

#include <gtest/gtest.h>

#include <nlohmann/json.hpp>

#include "samples.h"
#include "support/paths.h"
#include "support/program.h"
#include "trama/core/file.h"
#include "trama/fit/measures/compare.h"
#include "trama/render/renderer.h"
#include "trama/scene/build_scene.h"
#include "trama/scene/scene_file.h"

namespace trama::test {
namespace {

using Json = nlohmann::json;
using Shape = Mapping::Shape;

Json json_of(const Bytes& glb) {
  ByteReader reader(glb, "glb");
  reader.take(12);
  const auto size = reader.read<std::uint32_t>();
  reader.take(4);
  return Json::parse(text_of(reader.take(size)));
}

Scene without_floor(const std::string& name) {
  SceneDescription description = open_scene(name);
  description.floor.kind = FloorDescription::Kind::none;
  return build_scene(description);
}

/// A built-in shape that wears one surface, in a low light from the side that shows wrong normals.
Scene scene_with(const std::string& shape, const SurfacePtr& surface) {
  Scene scene = without_floor(shape);
  std::ranges::fill(scene.surfaces, surface);
  scene.environment = {};
  const Frame camera = camera_frame(scene.camera);
  scene.lights = {{.kind = Light::Kind::directional,
                   .direction = -normalize(camera.to_world({1, 0.7F, 0.9F})),
                   .casts_shadows = false}};
  scene.settings.width = scene.settings.height = 64;
  scene.settings.samples = 8;
  return scene;
}

/// The PSNR between the scene's picture, and that of the file read back into the same light.
double round_trip_db(const Scene& scene) {
  const ScratchFolder folder;
  write_file(folder / "model.glb", encode_glb(scene, {.atlas_size = 256}));
  const Scene loaded = without_floor(folder / "model.glb");
  Scene back = scene;
  back.geometry = loaded.geometry;
  back.surfaces = loaded.surfaces;
  const Image before = render(scene);
  const Image after = render(back);
  double squares = 0;
  for (std::size_t i = 0; i < before.values().size(); ++i) {
    squares += square(saturate(srgb_from_linear(before.values()[i])) -
                      saturate(srgb_from_linear(after.values()[i])));
  }
  return psnr_db(squares / before.values().size());
}

Texture figure(PatternTexture::Figure kind, const Mapping& mapping = {}) {
  return make_texture(PatternTexture{kind, mapping});
}

/// Red and blue slopes that have no symmetry, as a measured material.
SurfacePtr measured(const Mapping& mapping, Rgb color = {0.7F, 0.1F, 0.1F}) {
  const Mapping downwards{.transform = {.rotation_deg = 90}};
  const Texture colors = make_texture(
      MixTexture{color, Rgb{0.1F, 0.1F, 0.7F}, figure(PatternTexture::Figure::waves, downwards)});
  const Surface known{
      .material = matte(colors),
      .bump = Bump{.height = figure(PatternTexture::Figure::waves), .depth = 0.15F}};
  return make_surface({MappedMaterial{
      std::make_shared<KnownMaterial>(known, 16, 16, some_bonn_directions(3)), mapping}});
}

Texture logo(const Mapping& mapping) {
  Image image(4, 4, 4, 1);
  for (int i = 0; i < 4; ++i) {
    image.set_rgb(i, 0, {0, 0.6F, 0});
    image.at(0, i, 3) = 0;
  }
  return make_texture(
      ImageTexture{std::make_shared<ImagePyramid>(image), mapping, Wrap::border, Wrap::border});
}

SurfacePtr everything_painted() {
  const SurfacePtr marble = make_surface(
      {.material = PlainMaterial{marble_texture({{.size_m = 0.1F}, false, {}, 0, 0, 2})},
       .bump = Bump{figure(PatternTexture::Figure::waves, {.transform = {{3, 3}, 30}}), 0, 0.1F}});
  const SurfacePtr mixed =
      make_surface({SurfaceMix{marble, measured({}), figure(PatternTexture::Figure::checker)}});
  return with_unlit_decal(mixed, logo({.transform = {{2, 2}}}));
}

TEST(Glb, MeasuredMaterialLooksTheSameWhenReadBack) {
  EXPECT_GT(round_trip_db(scene_with("plane", measured({.transform = {{2, 2}}}))), 35);
}

TEST(Glb, TurnedAndMirroredTilesAreLitFromTheSameSide) {
  EXPECT_GT(
      round_trip_db(scene_with("plane", measured({.transform = {{-2, 1.5F}, 50, {0.3F, 0.1F}}}))),
      35);
}

TEST(Glb, CylinderMappingBecomesCoordinatesWithoutASeam) {
  Scene scene = scene_with("sphere", nullptr);
  const Placement placement{scene.subject().center(), axes_from({0.3F, 0, -1}, {0, 1, 0}),
                            scene.subject().size().y};
  std::ranges::fill(
      scene.surfaces,
      measured({.shape = Shape::cylinder, .placement = placement, .transform = {{4, 1}}}));
  EXPECT_GT(round_trip_db(scene), 35);
}

TEST(Glb, DecalsMasksBumpAndSolidTexturesArePainted) {
  EXPECT_GT(round_trip_db(scene_with("sphere", everything_painted())), 31);
}

SurfacePtr cut_out() {
  ImageTexture image = std::get<ImageTexture>(logo({.transform = {{2, 2}}}).node->source);
  image.wrap_u = image.wrap_v = Wrap::mirror;
  Texture color = make_texture(image);
  Texture alpha = color;
  alpha.channel = Texture::Channel::alpha;
  color.color = {0.9F, 0.5F, 0.2F};
  return make_surface({.material = PlainMaterial{.base_color = color,
                                                 .roughness = 0.4F,
                                                 .ior = 1.8F,
                                                 .sheen_color = 0.3F,
                                                 .anisotropy = 0.5F},
                       .emission = Rgb{0, 0, 0.1F},
                       .opacity = alpha,
                       .opacity_cutoff = 0.5F});
}

TEST(Glb, PlainMaterialIsWrittenAsItIs) {
  const Scene scene = scene_with("plane", cut_out());
  EXPECT_GT(round_trip_db(scene), 45);
  const Json file = json_of(encode_glb(scene));
  EXPECT_EQ(file["images"].size(), 1);
  EXPECT_EQ(file["materials"][0]["alphaMode"], "MASK");
}

TEST(Glb, DecalThatMissesAPartLeavesItsTilesAlone) {
  const SurfacePtr missed = with_decal(measured({}), logo({.transform = {.offset = {5, 5}}}));
  const Json file = json_of(encode_glb(scene_with("plane", missed), {.atlas_size = 64}));
  EXPECT_EQ(file["materials"][0]["name"], "known");
}

GlbOptions variants_for(const Scene& scene) {
  const auto all = [&](const SurfacePtr& surface) {
    return std::vector(scene.surfaces.size(), surface);
  };
  return {.variants = {{"same", scene.surfaces},
                       {"\"green\" \xFF", all(measured({.transform = {{3, 3}, 45}}, {0, 0.5F, 0}))},
                       {"painted", all(everything_painted())},
                       {"lace", all(cut_out())},
                       {"unlit", all(unlit_surface(0.5F))}},
          .atlas_size = 128};
}

TEST(Glb, VariantsNameTheirMaterialsAndShareWhatIsEqual) {
  const Scene scene = scene_with("plane", measured({.transform = {{2, 2}}}));
  GlbOptions options = variants_for(scene);
  int bakes = 0;
  options.on_baked = [&](const MeasuredMaterial&, const StandardMaps&) { ++bakes; };
  const Json file = json_of(encode_glb(scene, options));
  EXPECT_EQ(bakes, 3);
  EXPECT_EQ(file["extensions"]["KHR_materials_variants"]["variants"][2]["name"], "painted");
  const Json& primitive = file["meshes"][0]["primitives"][0];
  const Json& mappings = primitive["extensions"]["KHR_materials_variants"]["mappings"];
  ASSERT_EQ(mappings.size(), 5);
  EXPECT_EQ(mappings[0], (Json{{"material", primitive["material"]}, {"variants", {0}}}));
}

Outcome validate(const std::string& path) {
  return run_shell("node " + shell_word(source_path("tests/export/validator/validate.js")) + " " +
                   shell_word(path));
}

TEST(Glb, KhronosValidatorFindsNoError) {
  if (!exists(source_path("tests/export/validator/node_modules/gltf-validator"))) {
    GTEST_SKIP() << "skipped: run scripts/setup-validators to install gltf-validator";
  }
  const ScratchFolder folder;
  const Scene scene = scene_with("cushion", measured({.transform = {{2, 2}}}));
  Bytes file = encode_glb(scene, variants_for(scene));
  write_file(folder / "all.glb", file);
  const Outcome outcome = validate(folder / "all.glb");
  EXPECT_EQ(outcome.status, 0) << outcome.out << outcome.err;
  // It must be able to fail: the last index now lies beyond the vertices.
  std::fill(file.end() - 4, file.end(), 0x7F);
  write_file(folder / "broken.glb", file);
  EXPECT_NE(validate(folder / "broken.glb").out.find("ACCESSOR_INDEX_OOB"), std::string::npos);
}

}  // namespace
}  // namespace trama::test
