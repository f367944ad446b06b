#include <gtest/gtest.h>

#include "support/errors.h"
#include "support/paths.h"
#include "support/program.h"
#include "trama/core/file.h"
#include "trama/image/image_file.h"
#include "trama/scene/scene_file.h"

namespace trama::test {
namespace {

class SceneFlags : public ::testing::Test {
 protected:
  /// Renders a tiny picture in the scratch folder.
  Outcome render(const std::string& arguments, const std::string& picture = "a.png") const {
    return run_shell("cd " + shell_word(folder_.path()) + " && trama render " + arguments +
                     " --resolution 24x18 --spp 1 -o " + picture);
  }

  ScratchFolder folder_;
};

TEST_F(SceneFlags, SavedSceneGivesTheSamePictureAsTheFlags) {
  write_image(folder_ / "a=b.png", Image(4, 2, 3, 0.3F));
  ASSERT_EQ(
      render("box --material a=b.png --tile-size 5cm --material top,front=#c03020 --floor '#888' "
             "--point-light 1,1,1 --from 30,40 --exposure 1 --save-scene s.toml")
          .err,
      "");
  ASSERT_EQ(render("s.toml", "b.png").err, "");
  EXPECT_EQ(read_file(folder_ / "a.png"), read_file(folder_ / "b.png"));
  const Rgb middle = read_image(folder_ / "a.png").rgb(11, 7);
  EXPECT_GT(middle.x, 4 * middle.z);
}

TEST_F(SceneFlags, DetailsApplyToTheMaterialBeforeThemOrElseToAll) {
  // The files are not materials, so drawing fails, but only after the scene has been saved.
  folder_.write("wool.trama", "x");
  render(
      "box --tile-rotation 10 --material wool.trama --material top=wool.trama --edit gloss=0 "
      "--tile-size 2cm --floor wool.trama --mapping plane --save-scene s.toml");
  const SceneDescription scene = read_scene_file(folder_ / "s.toml");
  ASSERT_EQ(scene.assignments.size(), 2);
  EXPECT_TRUE(scene.assignments[0].tiling == (MappingDescription{.rotation_deg = 10}));
  EXPECT_TRUE(scene.assignments[1].tiling ==
              (MappingDescription{.size = 0.02F, .rotation_deg = 10}));
  EXPECT_EQ(scene.floor.tiling.shape, Mapping::Shape::plane);
  EXPECT_EQ(scene.materials.at(scene.assignments[0].material).edits.size(), 0);
  EXPECT_EQ(scene.materials.at(scene.assignments[1].material).edits.size(), 1);
}

TEST_F(SceneFlags, WrongUsageAndBadInputDifferInStatusAndWriteNothing) {
  for (const char* flags :
       {"--tile-size big", "--camera 1,2", "--camera 1e19,0,0", "--target 0,-1e19,0",
        "--turntable 1,000", "--material '#12'", "--edit glos=1"}) {
    EXPECT_EQ(render(std::string("box ") + flags).status, 2) << flags;
  }
  for (const auto& [arguments, cause] :
       {std::pair{"box --material tpo=#fff", "The nearest is \"top\""},
        {"box --material gone.trama --material '#fff'", "gone.trama"},
        {"box --colourway Red", "no colourway \"Red\""},
        {"box --camera 0,1,0 --target 0,1,0", "looks at"},
        {"gone.gltf", "gone.gltf"}}) {
    const Outcome outcome = render(arguments);
    EXPECT_EQ(outcome.status, 1) << arguments;
    EXPECT_CONTAINS(outcome.err, cause);
  }
  EXPECT_EQ(folder_.entry_count(), 0);
}

}  // namespace
}  // namespace trama::test
