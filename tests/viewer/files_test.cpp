// The real window: opening, fitting, saving, recovering and exporting.
#include <QtTest/qtestmouse.h>

#include <QDir>
#include <QPushButton>

#include "driver.h"
#include "samples.h"
#include "support/program.h"
#include "trama/core/file.h"
#include "trama/core/text/charset.h"
#include "trama/image/image_file.h"
#include "trama/material/container/material_file.h"

namespace trama::viewer {
namespace {

using test::leather_cushion;

constexpr std::string_view tetrahedron =
    "v 0 0 0\nv .2 0 0\nv 0 .2 0\nv 0 0 .2\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n";

TEST_F(Window, StartsWithAWelcomeThatOffersTheDemo) {
  EXPECT_TRUE(find("Welcome").isVisible());
  click("Try the Demo");
  settle();
  EXPECT_TRUE(viewport->isVisible());
  EXPECT_EQ(scene().materials.size(), 3U);
  EXPECT_EQ(scene().colourways.size(), 3U);

  make_folder(folder / "work");
  will_type(folder / "work/demo");
  choose("Save");
  ASSERT_TRUE(QDir().rename((folder / "work").c_str(), (folder / "moved").c_str()));
  ASSERT_TRUE(QDir((folder / "data/demo").c_str()).removeRecursively());
  const test::Outcome outcome = test::run_trama(
      {"render", folder / "moved/demo.toml", "--resolution", "8x8", "-o", folder / "out.png"});
  EXPECT_EQ(outcome.status, 0) << outcome.err;
}

TEST_F(Window, TakesAModelAMaterialAndAnEnvironmentAndItsFolderCanMove) {
  drop(*window, folder.write("work/tip.obj", tetrahedron));
  write_file(folder / "work/hide.trama", read_file(test::leather_file()));
  drop(*window, folder / "work/hide.trama");
  write_image(folder / "work/sky.hdr", Image(16, 8, 3, 0.7F));
  drop(*window, folder / "work/sky.hdr");
  const QImage dressed = shot();
  EXPECT_EQ(session().parts_with("hide"), session().all_parts());
  EXPECT_EQ(scene().environment.file, folder / "work/sky.hdr");
  will_type(folder / "work/tip.toml");
  choose("Save");
  EXPECT_EQ(workspace->saver.recent_files().at(0), folder / "work/tip.toml");

  restart();
  ASSERT_TRUE(QDir().rename((folder / "work").c_str(), (folder / "moved").c_str()));
  will_type(folder / "moved/tip.toml");
  press("Ctrl+O");
  EXPECT_EQ(largest_difference(shot(), dressed), 0);
}

TEST_F(Window, NamesTheCauseOfABadFileAndKeepsTheScene) {
  open(leather_cushion());
  const SceneDescription before = scene();
  for (const char* name : {"bad.toml", "bad.gltf", "bad.trama", "bad.zip", "bad.hdr", "bad.png"}) {
    drop(*viewport, folder.write(name, "<b>not what it seems"), {100, 80});
    EXPECT_NE(dismiss_error().find(folder / name), std::string::npos) << name;
    settle();
    EXPECT_TRUE(scene() == before) << name;
  }
}

TEST_F(Window, FitsADroppedCaptureOntoAPartAndReplacesNoFile) {
  open(leather_cushion());
  ASSERT_EQ(
      test::run_trama({"convert", test::leather_capture(), "-o", folder / "scan.btf.npz"}).status,
      0);
  folder.write("scan.trama", "someone's work");
  drop(*viewport, folder / "scan.btf.npz", point_on("front"));
  settle();
  EXPECT_EQ(session().parts_with("scan 2"), Parts{part_named("front")});
  EXPECT_EQ(load_material(folder / "scan 2.trama")->info().width, 16);
  EXPECT_EQ(text_of(read_file(folder / "scan.trama")), "someone's work");
}

TEST_F(Window, CancelsAFitAndLeavesNothing) {
  open(leather_cushion());
  const SceneDescription before = scene();
  write_file(folder / "scan.zip", read_file(test::leather_capture()));
  // It stands for a long fit, so that the click cannot come too late.
  workspace->opener.fitting().add({"Fitting", [](const Progress& progress) -> Action {
                                     for (;;) progress.report(0.5);
                                   }});
  drop(*window, folder / "scan.zip");
  wait_until([this] { return find("Fitting").isVisible(); });
  QTest::mouseClick(find("Fitting").findChild<QPushButton*>(), Qt::LeftButton);
  settle();
  EXPECT_FALSE(find("Fitting").isVisible());
  EXPECT_TRUE(scene() == before);
  EXPECT_FALSE(test::exists(folder / "scan.trama"));
}

TEST_F(Window, AsksBeforeUnsavedWorkIsLost) {
  open(leather_cushion());
  type_number("Hue", "90");
  will_answer("Cancel");
  EXPECT_FALSE(window->close());
  will_answer("Cancel");
  drop(*window, folder / "scene.toml");
  settle();
  EXPECT_TRUE(session().document().is_modified());

  will_answer("Save");
  choose("Close the Scene");
  EXPECT_TRUE(find("Welcome").isVisible());
  click("scene.toml");
  settle();
  EXPECT_EQ(scene().materials.at("leather").edits.size(), 1U);
  type_number("Hue", "0");
  will_answer("Don't Save");
  EXPECT_TRUE(window->close());
}

TEST_F(Window, GetsWorkBackAfterACrashButNotAfterAnOrderlyEnd) {
  open(leather_cushion());
  type_number("Hue", "90");
  const QImage edited = shot();
  QDir recovery((folder / "data/recovery").c_str(), "*.toml");
  wait_until([&] {
    recovery.refresh();
    return recovery.count() == 1;
  });
  EXPECT_EQ(RecoveryFile::find_orphan(folder / "data"), nullptr) << "its window is alive";
  const std::string path = recovery.filePath(recovery[0]).toStdString();
  const Bytes left_behind = read_file(path);
  restart();
  EXPECT_FALSE(workspace->saver.offer_recovery());

  write_file(path, left_behind);
  will_answer("Restore");
  EXPECT_TRUE(workspace->saver.offer_recovery());
  EXPECT_EQ(largest_difference(shot(), edited), 0);
  EXPECT_EQ(session().document().path(), folder / "scene.toml");
  EXPECT_TRUE(window->isWindowModified());
}

TEST_F(Window, ExportsAPictureOfAnySizeATurntableAndAPage) {
  open(leather_cushion());
  type_number("Width", "333");
  type_number("Height", "21");
  type_number("Turntable", "3");
  will_type(folder / "wide.jpg");
  click("Picture…");
  will_type(folder / "turn_##.png");
  click("Turntable…");
  will_type(folder / "page");
  choose("Export a Web Page…");
  settle();
  EXPECT_NE(read_text(folder / "page.html").find("<title>scene"), std::string::npos);
  EXPECT_EQ(read_image(folder / "wide.jpg").width(), 333);
  EXPECT_EQ(read_image(folder / "turn_02.png").height(), 21);
  EXPECT_NE(read_file(folder / "turn_00.png"), read_file(folder / "turn_01.png"));
  EXPECT_FALSE(test::exists(folder / "turn_03.png"));

  click("Transparent background");
  will_type(folder / "clear.jpg");
  click("Picture…");
  EXPECT_NE(dismiss_error().find("transparent"), std::string::npos);
}

TEST(ViewCommand, SaysSoWhenThereIsNoDisplay) {
  const test::Outcome outcome =
      test::run_shell("unset DISPLAY WAYLAND_DISPLAY QT_QPA_PLATFORM; trama view");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_NE(outcome.err.find("no display"), std::string::npos) << outcome.err;
}

TEST(ViewCommand, SaysSoWhenTheViewerCannotOpenAWindow) {
  const test::Outcome outcome = test::run_shell("export QT_QPA_PLATFORM=none; trama view cushion");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_NE(outcome.err.find("cannot open a window"), std::string::npos) << outcome.err;
}

}  // namespace
}  // namespace trama::viewer
