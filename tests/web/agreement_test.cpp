// The page against the CPU renderer. This is what holds the GLSL and the JavaScript to the C++.
#include <fmt/core.h>

#include "pages.h"
#include "trama/image/image_file.h"
#include "trama/material/spmm/spmm_material.h"

namespace trama::test {
namespace {

constexpr const char* unshadowed = "shadows = 'off'\nambient_occlusion = false";

/// A swatch that runs nearly to the horizon, so that it shows every level of detail and grazing
/// views. The floor's edge stays out of sight, since a rasteriser rounds where it falls.
std::string swatch(const std::string& model) {
  fitted(model);
  return fmt::format(R"(
    object = [{{ shape = "plane" }}]
    materials.cloth.file = "{}.trama"
    assign = [{{ material = "cloth", tile_size = 0.08, rotation = 20 }}]
    floor = {{ material = "cloth", tile_size = 0.08, height = -0.01 }}
    camera = {{ position = [0.01, 0.07, 0.1], target = [0, 0, 0], fov = 68 }}
    light = [{{ position = [0.05, 0.1, -0.08] }},
             {{ type = "directional", direction = [1, -0.6, -0.5] }}]
  )",
                     model);
}

std::string colourways(std::initializer_list<std::string_view> edits) {
  std::string text;
  for (const std::string_view list : edits) {
    text += fmt::format("[[colourway]]\nname = \"{0}\"\nedits.cloth = [{0}]\n", list);
  }
  return text;
}

TEST_F(InChromium, AMixtureAndItsEditsLookAsRendered) {
  const std::string edits =
      colourways({"'recolor=#b5402a', 'hue=40'", "'seamless'",
                  "'roughness=0.5@diffuse+cluster:2-3', 'tilt=15,30@cluster:1', 'gloss=3'",
                  "'color=#2050c0@cluster:1-2', 'saturation=0.5'"});
  expect_agreement(looks_of(swatch("spmm") + edits, unshadowed), 40);
}

TEST_F(InChromium, APyramidAndItsEditsLookAsRendered) {
  const std::string edits = colourways({"'recolor=#66743a', 'seamless'"});
  expect_agreement(looks_of(swatch("pyramid") + edits, unshadowed), 40);
}

TEST_F(InChromium, AReliefAndItsEditsLookAsRendered) {
  const std::string edits = colourways({"'gloss=0', 'recolor=#66743a'", "'gloss=4'", "'depth=2'"});
  expect_agreement(looks_of(swatch("relief") + edits, unshadowed), 38);
}

TEST_F(InChromium, FewerComponentsLookAsRendered) {
  expect_agreement(looks_of(swatch("spmm"), fmt::format("{}\ncomponents = 3", unshadowed)), 40);
}

TEST_F(InChromium, EachOfTheSevenLobesLooksAsRendered) {
  const auto mixture = std::static_pointer_cast<const SpmmMaterial>(fitted("spmm"));
  const Scene scene =
      looks_of(swatch("spmm"), fmt::format("{}\ncomponents = 0", unshadowed))[0].scene;
  std::vector<PageLook> looks;
  for (int model = 0; model < lobe_model_count; ++model) {
    std::vector<EditedLobe> lobes = mixture->lobes();
    for (EditedLobe& entry : lobes) {
      entry.lobe = {static_cast<LobeModel>(model),
                    lobe_frame(normalize({0.2F, -0.1F, 1}), 0.5F),
                    {0.55F, 0.3F},
                    0.6F,
                    {-0.9F, -0.7F, 0.95F}};
      entry.reshaped = true;
    }
    const auto material = std::make_shared<SpmmMaterial>(mixture->data(), lobes);
    looks.push_back({std::string(traits(lobes[0].lobe.model).name), scene});
    for (SurfacePtr& surface : looks.back().scene.surfaces) {
      surface = make_surface(
          {MappedMaterial{material, std::get<MappedMaterial>(surface->material).mapping}});
    }
  }
  expect_agreement(looks, 37);
}

/// Smooth colours in card.png, the same with a round hole in print.png, and normals.png.
void write_images() {
  Image card(32, 32);
  Image print(32, 32, 4);
  Image normals(32, 32);
  for (int y = 0; y < 32; ++y) {
    for (int x = 0; x < 32; ++x) {
      const Vec2 wave{std::sin(x * pi / 16), std::sin(y * pi / 16)};
      card.set_rgb(x, y, {0.5F + 0.4F * wave.x, 0.3F + 0.2F * wave.y, 0.2F});
      print.set_rgb(x, y, {0.1F, 0.2F, x / 32.0F});
      print.at(x, y, 3) = length(Vec2{x - 12.0F, y - 18.0F}) < 9 ? 0 : 1;
      normals.set_rgb(x, y, normalize({wave.x / 2, wave.y / 2, 1}) / 2 + grey(0.5F));
    }
  }
  write_image(page_folder() / "card.png", card);
  write_image(page_folder() / "print.png", print);
  write_image(page_folder() / "normals.png", normals, {linear_encoding});
}

TEST_F(InChromium, NestedTexturesAndMixesWithHolesLookAsRendered) {
  std::string scene = R"(
    object = [{ shape = "plane" }]
    floor.type = "none"
    camera = { position = [0, 0.2, 0.05], target = [0, 0, 0], fov = 25 }
    textures.wave = { type = "waves", repeat = [3, 3], tint = "#40c080" }
    textures.rainbow = { type = "ramp", input = "wave", colors = ["#c02020", "#2040e0"] }
    textures.both = { type = "product", first = "wave", second = "rainbow", channel = "green" }
    materials.gone = { color = "#ff0000", opacity = 0 }
    materials.glow = { color = "rainbow", emission = "#203000" }
  )";
  for (const char* material :
       {"{ color = { type = 'mix', first = 'rainbow', second = 0.9, amount = 'both' } }",
        "{ color = { type = 'ramp', input = 'both', colors = [0, 1] }, unlit = true }",
        "{ under = 'glow', over = 'gone', mask = { type = 'stripes' }, emission = 0.1 }"}) {
    scene +=
        fmt::format("[[colourway]]\nname = \"{0}\"\nassign = [{{ material = {0} }}]\n", material);
  }
  expect_agreement(looks_of(scene, unshadowed), 37);
}

TEST_F(InChromium, TexturesAndMixesLookAsRenderedInTheStudio) {
  write_images();
  fitted("pyramid");
  std::string scene = "object = [{ shape = 'sphere' }]\nfloor.type = 'none'\n";
  for (const char* material :
       {"{ color = 'card.png', normal_map = 'normals.png', roughness = 0.35, sheen = 0.3 }",
        "{ color = { type = 'marble' }, bump = { type = 'noise', mapping = 'triplanar' }, "
        "metalness = 0.5 }",
        "{ color = { file = 'print.png', mapping = 'plane' }, opacity_cutoff = 0.5, emission = { "
        "type = 'flame' } }",
        "{ under = 'pyramid.trama', over = '#c03020', mask = { type = 'checker', mapping = "
        "'cylinder' } }"}) {
    scene +=
        fmt::format("[[colourway]]\nname = \"{0}\"\nassign = [{{ material = {0} }}]\n", material);
  }
  expect_agreement(looks_of(scene, unshadowed), 33);
}

/// A block on a floor.
std::string block_under(const std::string& lighting) {
  return R"(
    object = [{ shape = "box", scale = [0.5, 0.4, 0.3], material = "#d0a060" },
              { shape = "plane", scale = 3 }]
    camera = { position = [0.1, 0.35, 0.3], target = [0, 0, 0], fov = 50 }
  )" + lighting;
}

TEST_F(InChromium, ShadowMapsGiveTheShadowsOfRays) {
  // The first is within the subject's sphere, and takes a cube of maps.
  expect_agreement(looks_of(block_under(R"(light = [
    { position = [0.12, 0.16, -0.04] },
    { type = "spot", position = [-0.6, 0.7, 0.3], inner_angle = 8, outer_angle = 14 },
    { type = "directional", direction = [0.2, -0.7, 1] }]
    environment.studio = false
  )"),
                            "ambient_occlusion = false"),
                   33);
}

TEST_F(InChromium, WhatLiesFlatOnTheFloorCoversIt) {
  const std::string scene = R"(
    object = [{ shape = "plane", material = "#2040c0" }]
    floor.material = "#c0a040"
    camera = { position = [0.01, 0.07, 0.1], target = [0, 0, 0], fov = 72 }
  )";
  expect_agreement(looks_of(scene, unshadowed), 37);
}

TEST_F(InChromium, BakedOcclusionDarkensAsRaysDo) {
  std::vector<PageLook> looks = looks_of("object = [{ shape = 'torus' }]");
  looks[0].scene.settings.samples = 16;
  expect_agreement(looks, 31);
}

}  // namespace
}  // namespace trama::test
