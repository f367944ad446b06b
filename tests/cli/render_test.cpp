// trama render, bench, bake and cubemap, as a user runs them.
#include <gtest/gtest.h>

#include <nlohmann/json.hpp>

#include "support/errors.h"
#include "support/paths.h"
#include "support/program.h"
#include "trama/core/file.h"
#include "trama/image/image_file.h"

namespace trama::test {
namespace {

class RenderCommand : public testing::Test {
 protected:
  Outcome run(const std::string& arguments) const {
    return run_shell("cd " + shell_word(folder.path()) + " && trama " + arguments);
  }
  /// A small picture of a box under one light.
  Outcome draw(const std::string& arguments) const {
    return run("render box --point-light 0.3,0.6,0.5 --resolution 24x16 --spp 2 " + arguments);
  }
  Image picture(const std::string& name) const { return read_image(folder / name); }

  ScratchFolder folder;
};

TEST_F(RenderCommand, TheDefaultPictureIsALitSubjectOverItsShadow) {
  ASSERT_EQ(run("render sphere --resolution 48x48 --spp 4 -o a.png").status, 0);
  const Image image = picture("a.png");
  EXPECT_GT(image.at(24, 20), 0.1);
  EXPECT_GT(image.at(0, 0), 0.6);
  EXPECT_LT(image.at(24, 45), 0.9F * image.at(0, 0));
}

TEST_F(RenderCommand, AnExrIsExposedButNotToneMapped) {
  ASSERT_EQ(draw("--background '#ffffff' --exposure 2 -o a.exr").status, 0);
  EXPECT_NEAR(picture("a.exr").at(0, 0), 4, 1e-3);
  ASSERT_EQ(draw("--background '#ffffff' -o a.png").status, 0);
  EXPECT_NEAR(picture("a.png").at(0, 0), 1 - 0.24 * 0.24 / 0.44, 0.005);
  ASSERT_EQ(draw("--background '#ffffff' --tone-map none -o a.png").status, 0);
  EXPECT_NEAR(picture("a.png").at(0, 0), 1, 1e-5);
}

TEST_F(RenderCommand, AFrameIsTheSameAloneAsInARange) {
  ASSERT_EQ(draw("--turntable 120 --frames 9:11 -o a.exr").status, 0);
  ASSERT_EQ(draw("--turntable 120 --frames 11 --threads 1 -o 'b###c.exr'").status, 0);
  EXPECT_EQ(folder.entry_count(), 4);
  EXPECT_EQ(read_file(folder / "a_0011.exr"), read_file(folder / "b011c.exr"));
  EXPECT_NE(read_file(folder / "a_0011.exr"), read_file(folder / "a_0009.exr"));
}

TEST_F(RenderCommand, ATransparentBackgroundNeedsAFormatWithAlpha) {
  ASSERT_EQ(draw("--transparent -o a.png").status, 0);
  EXPECT_EQ(picture("a.png").at(0, 0, 3), 0);
  EXPECT_EQ(picture("a.png").at(12, 8, 3), 1);
  EXPECT_CONTAINS(draw("--transparent -o a.jpg").err, "cannot hold a transparent background");
}

TEST_F(RenderCommand, ABlackPictureGetsAWarning) {
  const Outcome outcome =
      run("render box --point-light 0,0.1,0 --background '#000000' --resolution 8 -o a.png");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_CONTAINS(outcome.err, "a.png is all black");
}

TEST_F(RenderCommand, WhatCannotBeDoneIsRefusedAndLeavesNothing) {
  EXPECT_EQ(draw("--frames 5:2 -o a.png").status, 2);
  EXPECT_EQ(draw("--frames a:b -o a.png").status, 2);
  EXPECT_EQ(draw("--device toaster -o a.png").status, 2);
  EXPECT_EQ(draw("-o a.gif").status, 1);
  EXPECT_EQ(draw("-o nowhere/a.png").status, 1);
  EXPECT_CONTAINS(draw("--light-map none.lightmap -o a.png").err, "none.lightmap");
  EXPECT_EQ(folder.entry_count(), 0);
}

TEST_F(RenderCommand, ABakedLightMapOutlastsItsLight) {
  ASSERT_EQ(run("bake box --point-light 0.3,0.6,0.5 --ao off --steps 8 -o a.lightmap").status, 0);
  const std::string matte = "render box --resolution 16 --spp 1 --ao off ";
  ASSERT_EQ(run(matte + "--point-light 0.3,0.6,0.5 -o live.exr").status, 0);
  ASSERT_EQ(run(matte + "--point-light 0,-1,0 --light-map a.lightmap -o baked.exr").status, 0);
  EXPECT_GT(picture("live.exr").at(7, 9), 0.05);
  EXPECT_NEAR(picture("baked.exr").at(7, 9), picture("live.exr").at(7, 9), 0.01);
  EXPECT_CONTAINS(run("render torus --light-map a.lightmap -o b.png").err,
                  "baked for other models");
}

TEST_F(RenderCommand, ACubeMapServesAsAnEnvironment) {
  ASSERT_EQ(run("cubemap box --at 0,0.5,0 --size 8 --spp 1 -o cube.exr").status, 0);
  EXPECT_EQ(picture("cube.exr").height(), 48);
  EXPECT_EQ(run("render sphere --environment cube.exr --resolution 8 --spp 1 -o a.png").status, 0);
}

TEST_F(RenderCommand, BenchGivesItsFiguresAsJson) {
  const Outcome outcome =
      run("bench box --point-light 1,1,1 --resolution 32 --seconds 0.01 --json");
  ASSERT_EQ(outcome.status, 0);
  const auto json = nlohmann::json::parse(outcome.out);
  for (const char* key : {"frame_ms", "trace_only_ms", "scalar_frame_ms"}) EXPECT_GT(json[key], 0);
  EXPECT_EQ(json["measured_pixel_share"], 0);
  EXPECT_EQ(json["camera_rays"], 32 * 32);
}

}  // namespace
}  // namespace trama::test
