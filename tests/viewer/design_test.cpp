// The real window: looking, dressing, editing, lighting and inspecting.
#include <QtTest/qtestmouse.h>

#include <QAbstractButton>
#include <QLabel>
#include <QMimeData>
#include <QSlider>
#include <QTabBar>
#include <QTimer>
#include <ctime>

#include "driver.h"
#include "samples.h"
#include "support/program.h"
#include "trama/core/file.h"
#include "viewer/document/navigation.h"
#include "viewer/widgets/direction_disc.h"
#include "viewer/widgets/edit_controls.h"
#include "viewer/widgets/panels.h"
#include "viewer/widgets/viewport_painting.h"

namespace trama::viewer {
namespace {

using test::leather_cushion;

SceneDescription bare_cushion() {
  SceneDescription scene = leather_cushion();
  scene.assignments.clear();
  return scene;
}

TEST_F(Window, OpensPicksAssignsEditsUndoesSavesAndReopensToTheCommandLinesPicture) {
  open(bare_cushion());
  const QImage bare = shot();
  const QPoint front = point_on("front");
  QTest::mouseClick(viewport, Qt::LeftButton, {}, front);
  settle();
  ASSERT_EQ(session().selection(), Parts{part_named("front")});
  click_shelf("leather");
  EXPECT_EQ(session().assignments()[part_named("front")].material, "leather");
  EXPECT_EQ(session().assignments()[part_named("back")].material, "");
  type_number("Tile size", "80");
  type_number("Rotation", "30");
  pick_color("Dye", "#2050c0");
  type_number("Gloss", "2");
  press("Esc");
  const QImage edited = shot();
  EXPECT_GT(qBlue(edited.pixel(front)), qRed(edited.pixel(front)) + 40);

  for (int i = 0; i < 5; ++i) press("Ctrl+Z");
  EXPECT_EQ(largest_difference(shot(), bare), 0);
  EXPECT_FALSE(window->isWindowModified());
  for (int i = 0; i < 5; ++i) press("Ctrl+Shift+Z");
  EXPECT_EQ(largest_difference(shot(), edited), 0);

  drag(*viewport, {20, 20}, {40, 30});
  type_number("Exposure", "0.5");
  const QImage last = shot();
  EXPECT_TRUE(window->isWindowModified());
  press("Ctrl+S");
  restart();
  drop(*window, folder / "scene.toml");
  EXPECT_EQ(largest_difference(shot(), last), 0);
  const test::Outcome outcome =
      test::run_trama({"render", folder / "scene.toml", "--resolution", "200x160", "--device",
                       "cpu", "-o", folder / "out.png"});
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_LE(largest_difference(shot(), QImage((folder / "out.png").c_str())), 1);
}

TEST_F(Window, OrbitsPansZoomsAndFrames) {
  open(leather_cushion());
  const Camera start = session().camera();
  const auto distance = [this] {
    return length(session().camera().position - session().camera().target);
  };
  const float first_distance = distance();
  drag(*viewport, {20, 20}, {60, 20});
  EXPECT_EQ(session().camera().target, start.target);
  EXPECT_NEAR(distance(), first_distance, 1e-5);
  // The model turns to the right with the hand, so the camera goes to the left.
  EXPECT_LT(dot(session().camera().position - start.position, camera_frame(start).tangent), 0);

  drag(*viewport, {20, 20}, {60, 20}, Qt::RightButton);
  EXPECT_NEAR(project(session().camera(), start.target).x, 40.0 / 160, 1e-4);
  QWheelEvent wheel({100, 80}, {}, {}, {0, 600}, {}, {}, Qt::NoScrollPhase, false);
  QApplication::sendEvent(viewport, &wheel);
  EXPECT_NEAR(distance(), first_distance / 2, 1e-5);

  press("F");
  settle();
  EXPECT_LT(length(project(session().camera(), session().built()->subject().center())), 0.1);
  press("Ctrl+Z");
  settle();
  EXPECT_EQ(session().camera(), start);
}

TEST_F(Window, UsesNoProcessorOnceConverged) {
  open(leather_cushion());
  find<QTimer>("Dialog poll").stop();
  const auto rest = [](int ms) {
    QEventLoop loop;
    QTimer::singleShot(ms, &loop, &QEventLoop::quit);
    loop.exec();
  };
  wait_until([this] { return find<QLabel>("Sample count").text() == "4 samples"; });
  EXPECT_TRUE(find<QLabel>("Frame rate").text().endsWith("fps"));
  EXPECT_TRUE(find<QLabel>("Device").text().startsWith("CPU"));
  rest(300);
  const PicturePtr converged = session().picture();
  const std::clock_t before = std::clock();
  rest(500);
  EXPECT_LT(std::clock() - before, CLOCKS_PER_SEC / 50);
  EXPECT_EQ(session().picture(), converged);
}

TEST_F(Window, SelectsSeveralPartsAndTakesDroppedMaterials) {
  open(bare_cushion());
  QMimeData leather;
  leather.setData(material_mime_type, "leather");
  drop(*viewport, leather, point_on("piping"));
  settle();
  EXPECT_EQ(session().parts_with("leather"), Parts{part_named("piping")});

  QTest::mouseClick(viewport, Qt::LeftButton, {}, point_on("front"));
  QTest::mouseClick(viewport, Qt::LeftButton, Qt::ShiftModifier, point_on("piping"));
  settle();
  EXPECT_EQ(session().selection().size(), 2U);
  drop(*viewport, leather, point_on("front"));
  settle();
  EXPECT_EQ(session().parts_with("leather"), session().selection());

  QTest::mouseClick(viewport, Qt::LeftButton, {}, {2, 2});
  drop(*viewport, leather, point_on("front"), Qt::ShiftModifier);
  settle();
  EXPECT_TRUE(session().selection().empty());
  EXPECT_EQ(session().parts_with("leather"), session().all_parts());

  const QPoint front = point_on("front");
  QTest::mousePress(viewport, Qt::LeftButton, Qt::ControlModifier, front);
  QMouseEvent stroke(QEvent::MouseMove, point_on("piping"), {}, Qt::NoButton, Qt::LeftButton,
                     Qt::ControlModifier);
  QApplication::sendEvent(viewport, &stroke);
  QTest::mouseRelease(viewport, Qt::LeftButton, Qt::ControlModifier, point_on("piping"));
  settle();
  EXPECT_GE(session().selection().size(), 2U);
}

TEST_F(Window, HasAControlForEveryEdit) {
  open(leather_cushion());
  for (const EditTraits& entry : all_edit_traits()) {
    EXPECT_EQ(find(label_of(entry.kind).text.c_str()).isVisible(), entry.suits(MaterialModel::spmm))
        << entry.name;
  }
  type_number("Brightness", "2");
  pick_color("Dye", "#c0392b");
  pick_item("Channels", 5);
  click("Hide the seams");
  pick_item("Acts on", 1);
  type_number("Strength", "3");
  type_number("Brush", "20");
  type_number("Towards", "90");
  settle();
  std::string texts;
  for (const Edit& edit : scene().materials.at("leather").edits) texts += to_text(edit) + " ";
  EXPECT_EQ(texts,
            "recolor=#c0392b brightness=2 swap-channels=bgr seamless weight=3@glossy "
            "tilt=20,90@glossy ");
}

TEST_F(Window, UndoesASlidersDragWholeAndSplitsBeforeFromAfter) {
  open(leather_cushion());
  const QImage before = shot();
  auto& slider = find<QSlider>("Brightness");
  drag(slider, {slider.width() * 6 / 10, 10}, {slider.width() - 1, 10});
  EXPECT_EQ(to_text(scene().materials.at("leather").edits.at(0)), "brightness=4");
  const QImage after = shot();
  press("B");
  const QImage split = shot();
  const QRect left(40, 50, 40, 50);
  const QRect right(120, 50, 40, 50);
  EXPECT_GT(largest_difference(before.copy(left), after.copy(left)), 20);
  EXPECT_EQ(largest_difference(split.copy(left), before.copy(left)), 0);
  EXPECT_EQ(largest_difference(split.copy(right), after.copy(right)), 0);
  press("Ctrl+Z");
  EXPECT_FALSE(session().document().is_modified());
}

TEST_F(Window, TakesBackAnEditThatCannotBeBuilt) {
  open(leather_cushion());
  const SceneDescription sound = scene();
  session().change("Edit", [](SceneDescription& changed) {
    set_edit(changed, "leather", parse_edit("weight=2@cluster:30"));
  });
  EXPECT_NE(dismiss_error().find("cluster"), std::string::npos);
  settle();
  EXPECT_TRUE(scene() == sound);
  EXPECT_EQ(session().document().history().undo_name(), "");
}

TEST_F(Window, AddsDragsAndColoursALamp) {
  open(leather_cushion());
  click("Add a Lamp");
  settle();
  EXPECT_TRUE(is_lit_by_studio(scene()));
  drag(*viewport, light_handle(session(), 0, viewport->size())->toPoint(), {170, 30});
  settle();
  EXPECT_EQ(light_handle(session(), 0, viewport->size())->toPoint(), QPoint(170, 30));
  pick_color("Lamp colour", "#00ff00");
  pick_item("Light from", 2);
  const QRgb lit = shot().pixel(point_on("front"));
  EXPECT_GT(qGreen(lit), qRed(lit) + 10);

  click("Path tracing");
  EXPECT_FALSE(find<QAbstractButton>("Occlusion").isChecked()) << "under a lamp alone";
  click("Occlusion");
  pick_item("Shadows", 0);
  type_number("Components", "0");
  settle();
  const SceneSettings& drawn = session().built()->settings;
  EXPECT_TRUE(drawn.path_tracing && drawn.ambient_occlusion && drawn.occlude_lights);
  EXPECT_EQ(drawn.shadows, SceneSettings::Shadows::off);
  EXPECT_EQ(drawn.components, 0);
}

TEST_F(Window, KeepsColourwaysApartAndExportsWhatTheCommandLineGives) {
  open(leather_cushion());
  const QImage base = shot();
  will_type("Red & <b>hot");
  choose("New Colourway…");
  pick_color("Dye", "#c02020");
  const QImage red = shot();
  will_type("Blue");
  choose("New Colourway…");
  pick_color("Dye", "#2020c0");
  EXPECT_GT(largest_difference(shot(), red), 40);
  auto& tabs = find<QTabBar>("Colourways");
  QTest::mouseClick(&tabs, Qt::LeftButton, {}, tabs.tabRect(0).center());
  EXPECT_EQ(largest_difference(shot(), base), 0);
  QTest::mouseClick(&tabs, Qt::LeftButton, {}, tabs.tabRect(1).center());
  EXPECT_EQ(largest_difference(shot(), red), 0);

  will_type(folder / "red.png");
  choose("Export a Picture…");
  will_type(folder / "sheet.png");
  choose("Export a Contact Sheet…");
  press("Ctrl+PgDown");
  choose("Save");
  settle();
  const auto rendered = [&](const std::string& option) {
    const test::Outcome outcome = test::run_trama(
        {"render", folder / "scene.toml", option, "--device", "cpu", "-o", folder / "out.png"});
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return read_file(folder / "out.png");
  };
  EXPECT_TRUE(read_file(folder / "red.png") == rendered("--colourway=Red & <b>hot"));
  EXPECT_TRUE(read_file(folder / "sheet.png") == rendered("--contact-sheet"));
}

TEST_F(Window, InspectsAMaterialBesideItsPhotographs) {
  open(leather_cushion());
  const QImage shaded = shot();
  choose("Show Clusters");
  EXPECT_GT(largest_difference(shot(), shaded), 40);

  press("I");
  const auto wait_for = [this](const char* words) {
    wait_until([&] { return find("Inspected pictures").accessibleDescription().contains(words); });
    return find("Inspected pictures").accessibleDescription();
  };
  const QString first = wait_for("dB");
  auto& light = static_cast<DirectionDisc&>(find("Light"));
  const Direction measured = session().swatches().find("leather")->material->info().lights.at(0);
  drag(light, {30, 90}, light.point_of(measured).toPoint() + QPoint(2, 1));
  EXPECT_EQ(light.direction(), measured);
  wait_until([&] { return wait_for("dB") != first; });

  auto& views = find<QTabBar>("Inspected view");
  for (int tab = 2; tab < views.count(); ++tab) {
    views.setCurrentIndex(tab);
    EXPECT_EQ(wait_for(qPrintable(views.tabText(tab))), "Material\n" + views.tabText(tab));
  }
}

}  // namespace
}  // namespace trama::viewer
