#include "trama/render/pictures/contact_sheet.h"

#include <gtest/gtest.h>

#include "trama/core/error.h"
#include "trama/scene/build_scene.h"

namespace trama {
namespace {

TEST(ContactSheet, HoldsEachColourwaysOwnPictureAboveItsName) {
  SceneDescription scene{.objects = {{.shape = Shape::sphere}},
                         .settings = {.width = 40, .height = 24, .samples = 2, .exposure = 0.5F}};
  const std::unique_ptr<Renderer> renderer = make_renderer({.device = Device::cpu});
  EXPECT_THROW(render_contact_sheet(*renderer, scene), RequestError);
  for (const char* color : {"#c02020", "#20c020", "#2020c0", "#c0c020", "#202020"}) {
    const std::string name = std::string("Céu, a name too long for its picture ") + color;
    scene.colourways.push_back({name, {{.material = add_material(scene, color)}}});
  }
  bool lacks_font = false;
  const Progress progress({.on_warning = [&](std::string_view) { lacks_font = true; }});
  const Image sheet = render_contact_sheet(*renderer, scene, progress);

  const SheetLayout layout(5, 40, 24);
  for (int i = 0; i < 5; ++i) {
    scene.colourway = scene.colourways[i].name;
    const Image alone = develop(render(*renderer, build_scene(scene)), tone_of(scene.settings));
    float darkest_below = 1;
    for (int y = 0; y < 24; ++y) {
      for (int x = 0; x < 40; ++x) {
        ASSERT_EQ(sheet.rgb(layout.left(i) + x, layout.top(i) + y), alone.rgb(x, y));
        darkest_below =
            std::min(darkest_below, sheet.at(layout.left(i) + x, layout.top(i) + 24 + y));
      }
    }
    EXPECT_TRUE(lacks_font || darkest_below < 0.9);
  }
}

}  // namespace
}  // namespace trama
