#include <gtest/gtest.h>

#include "capture/captures.h"
#include "support/errors.h"
#include "support/program.h"
#include "trama/capture/writers/write_capture.h"

namespace trama {
namespace {

using namespace test;

class CaptureCommands : public testing::Test {
 protected:
  CaptureCommands() {
    const std::vector<Direction> directions{{0, 0}, {30, 0}, {30, 120}, {30, 240}};
    write_image_archive(
        FunctionCapture(full_grid_info("", 24, 16, directions, directions), telltale),
        folder / "in.zip", {".png"});
  }

  Outcome run(const std::string& script) const {
    return run_shell("cd " + shell_word(folder.path()) + " && " + script);
  }

  ScratchFolder folder;
};

TEST_F(CaptureCommands, InfoGivesCountsAndNamesTheOverrideOfEachAssumption) {
  EXPECT_CONTAINS(
      run("trama info in.zip --json --width-mm 22.01").out,
      R"("width":24,"height":16,"lights":4,"views":4,"width_mm":22.01,"images":16,"missing":0)");
  const std::string text = run("trama info in.zip").out;
  const std::string help = run("trama info --help").out;
  for (const char* option :
       {"--input-encoding", "--input-channels", "--input-scale", "--input-cosine",
        "--input-orientation", "--input-axes", "--width-mm"}) {
    EXPECT_CONTAINS(text, option);
    EXPECT_CONTAINS(help, option);
  }
}

TEST_F(CaptureCommands, InfoKeepsAFilesNamesFromSteeringTheTerminal) {
  write_flat_image(folder, "set/tl0 pl0 tv0 pv0.png", 1);
  write_flat_image(folder, "set/\x1B[2J\xFF.png", 1);
  EXPECT_FALSE(contains(run("trama info set").out, "\x1B"));
  EXPECT_EQ(run("trama info set --json | /usr/bin/python3 -m json.tool").status, 0);
}

TEST_F(CaptureCommands, InfoDoesNotTakeASceneForAListOfImages) {
  folder.write("a.toml", "version = 1\n");
  EXPECT_CONTAINS(run("trama info a.toml").err, "a.toml: is a scene file");
}

TEST_F(CaptureCommands, NumpyReadsACroppedConversionAsTheImagesWere) {
  ASSERT_EQ(run("trama convert in.zip -o out.btf.npz --crop 3,2,5,4").status, 0);
  folder.write("check.py", R"(
import numpy as np, zipfile
from PIL import Image
arrays = np.load("out.btf.npz")
assert sorted(arrays.files) == ["angles", "images"] and len(arrays["angles"]) == 16
archive = zipfile.ZipFile("in.zip")
for bgr, angles in zip(arrays["images"], arrays["angles"].astype(int)):
    name = "tv{2:03}_pv{3:03}/tl{0:03} pl{1:03} tv{2:03} pv{3:03}.png".format(*angles)
    assert np.array_equal(np.asarray(Image.open(archive.open(name)))[2:6, 3:8], bgr[..., ::-1])
)");
  const Outcome checked = run("/usr/bin/python3 check.py");
  EXPECT_EQ(checked.status, 0) << checked.err;
}

TEST_F(CaptureCommands, AMaterialConvertsToItsOwnSlices) {
  const Outcome made = run(
      "trama fit in.zip --model pyramid --width-mm 48 -o a.trama && trama convert a.trama --crop "
      "4,2,6,5 -o a.btf "
      "&& trama slice a.trama --light 30,120 --view 30,240 -o a.exr && trama info a.trama --json");
  ASSERT_EQ(made.status, 0) << made.err;
  EXPECT_CONTAINS(made.out, R"("width":24,"height":16,"lights":4,"views":4,"width_mm":48.0)");
  const auto converted = open_capture(folder / "a.btf");
  EXPECT_FLOAT_EQ(converted->info().width_mm, 12);
  EXPECT_LT(length(read_shot(*converted, 14).rgb(5, 1) - read_image(folder / "a.exr").rgb(9, 3)),
            3e-3);
}

TEST_F(CaptureCommands, AFitGoesOnWithoutMissingAndBadPhotographs) {
  ASSERT_EQ(
      run("/usr/bin/python3 -m zipfile -e in.zip set && rm set/*/'tl030 pl000 tv030 pv120.png' && "
          "truncate -s 200 set/*/'tl030 pl120 tv000 pv000.png'")
          .status,
      0);
  const Outcome refused = run("trama fit set --model pyramid -o a.trama");
  EXPECT_EQ(refused.status, 1);
  EXPECT_CONTAINS(refused.err, "tl030 pl120 tv000 pv000.png");
  const Outcome fitted = run("trama fit set --model pyramid -o a.trama --skip-bad-images");
  EXPECT_EQ(fitted.status, 0);
  EXPECT_CONTAINS(fitted.err, "2 of 16 photographs are missing");
}

TEST_F(CaptureCommands, OptionsThatWouldDoNothingAreWrongUsage) {
  for (const char* options :
       {"-o a.rar", "-o a.btf --images png", "-o a.zip --quality 9", "-o a.zip --components 3",
        "-o a.zip --crop 1,2,3", "-o a.zip --input-axes up,down", "-o a.zip --input-encoding 0"}) {
    EXPECT_EQ(run(std::string("trama convert in.zip ") + options).status, 2) << options;
  }
  EXPECT_EQ(folder.entry_count(), 1);
}

TEST_F(CaptureCommands, AnUnwritableOutputIsNoticedBeforeTheInputIsRead) {
  const Outcome outcome = run("trama convert absent.zip -o no/such/folder.btf");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_CONTAINS(outcome.err, "folder.btf: cannot be written");
}

TEST_F(CaptureCommands, AFullDiskLeavesTheOldOutput) {
  for (const std::string name : {"out.zip", "out.btf", "out.btf.npz"}) {
    folder.write(name, "old");
    const Outcome full = run("ulimit -f 4; trama convert in.zip -o " + name);
    EXPECT_EQ(full.status, 1);
    EXPECT_CONTAINS(full.err, "Free some space");
    EXPECT_EQ(text_of(read_file(folder / name)), "old");
  }
  EXPECT_EQ(folder.entry_count(), 4);
}

}  // namespace
}  // namespace trama
