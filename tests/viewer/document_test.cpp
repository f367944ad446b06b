#include "viewer/document/document.h"

#include <gtest/gtest.h>

#include "trama/core/error.h"
#include "trama/scene/build_scene.h"
#include "trama/scene/scene_file.h"
#include "viewer/document/changes.h"
#include "viewer/document/navigation.h"

namespace trama::viewer {
namespace {

/// Six parts, and three plain materials.
SceneDescription box() {
  SceneDescription scene{.objects = {{.shape = Shape::box}}};
  for (const char* name : {"a", "b", "c"}) scene.materials[name] = {};
  return scene;
}

Change expose(float stops) {
  return [stops](SceneDescription& scene) { scene.settings.exposure = stops; };
}

TEST(Document, AGestureIsOneStepAndOneThatEndsWhereItBeganIsNone) {
  Document document;
  document.reset(box(), "");
  for (const float last : {3.0F, 3.0F}) {
    document.begin_gesture();
    for (const float stops : {1.0F, 2.0F, last}) document.change("Expose", expose(stops));
    document.end_gesture();
  }
  document.undo();
  EXPECT_TRUE(document.scene() == box());
  EXPECT_EQ(document.history().undo_name(), "");
}

TEST(Document, LookingAroundKeepsWhatCanBeRedone) {
  Document document;
  document.reset(box(), "");
  document.change("Expose", expose(1));
  document.undo();
  document.move_camera({.zoom = 2});
  EXPECT_FALSE(document.is_modified());
  document.redo();
  EXPECT_EQ(document.scene().settings.exposure, 1);
  EXPECT_EQ(document.scene().camera.zoom, 2);
  document.undo();
  document.undo();
  EXPECT_TRUE(document.scene() == box());
}

TEST(Document, AChangeThatThrowsLeavesNoTrace) {
  Document document;
  document.reset(box(), "box.toml");
  const auto twice = [](SceneDescription& scene) {
    add_colourway(scene, "Red");
    add_colourway(scene, "Red");
  };
  EXPECT_THROW(document.change("Add", twice), RequestError);
  EXPECT_FALSE(document.is_modified());
}

TEST(PartAssignments, GivesEachPartItsLastMaterialAndSurvivesSavingWithoutGrowing) {
  SceneDescription scene = box();
  const Scene built = build_scene(scene);
  std::vector<std::string> expected(6);
  for (std::uint32_t step = 1; step < 100; ++step) {
    const std::string material(1, "abc"[step % 3]);
    Parts parts;
    for (std::uint32_t part = 0; part < 6; ++part) {
      if ((step * 37 >> part & 1) == 0) continue;
      parts.push_back(part);
      expected[part] = material;
    }
    assign(scene, built, parts, [&](Assignment& to) { to.material = material; });
    scene = parse_scene(format_scene(scene, "box.toml"), "box.toml");
    const std::vector<Assignment> assignments = assignments_by_part(scene, built);
    for (std::size_t part = 0; part < 6; ++part)
      ASSERT_EQ(assignments[part].material, expected[part]);
    ASSERT_LE(scene.assignments.size(), 6U);
  }
}

TEST(PartAssignments, AColourwayChangesAPlainMaterialForItselfAlone) {
  SceneDescription scene = box();
  const Scene built = build_scene(scene);
  assign(scene, built, {0, 1}, [](Assignment& to) { to.material = "a"; });
  add_colourway(scene, "Red");
  const std::string own = unshare_plain(scene, built, "a");
  EXPECT_NE(own, "a");
  EXPECT_EQ(unshare_plain(scene, built, own), own);
  EXPECT_EQ(assignments_by_part(scene, built)[1].material, own);
  scene.colourway.clear();
  EXPECT_EQ(assignments_by_part(scene, built)[1].material, "a");

  remove_material(scene, own);
  scene.colourway = "Red";
  EXPECT_NO_THROW(build_scene(scene));
}

TEST(Navigation, ZoomingKeepsWhatIsUnderTheCursor) {
  const Bounds subject{grey(-1), grey(1)};
  for (const float orthographic_height : {0.0F, 2.0F}) {
    const Camera camera{{1, 2, 3}, {0.2F, 0, 0}, {0, 1, 0}, 35, orthographic_height};
    const Vec2 cursor{0.3F, -0.2F};
    const Vec3 point = unproject(camera, cursor, depth_of(camera, camera.target));
    EXPECT_LT(length(project(zoomed(camera, 3, cursor, subject), point) - cursor), 1e-5);
  }
}

}  // namespace
}  // namespace trama::viewer
