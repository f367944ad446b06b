#include <gtest/gtest.h>

#include <nlohmann/json.hpp>

#include "size/camera_set.h"
#include "support/errors.h"
#include "support/program.h"
#include "trama/capture/reading/reading_record.h"
#include "trama/fit/fit.h"
#include "trama/fit/measures/compare.h"

namespace trama {
namespace {

TEST(ReadingRecord, IsEmptyForTheDefaults) {
  EXPECT_TRUE(record_reading({.check_images = true}).empty());
}

TEST(ReadingRecord, GivesBackEveryOption) {
  const CaptureOptions given{.encoding = {Encoding::Curve::gamma, 1.8F},
                             .channels = Channels::rgb,
                             .scale = 0.1F,
                             .cosine_included = false,
                             .orientation = {true, false, true},
                             .axes = {Side::up, Side::left},
                             .mask_by_rows = true,
                             .width_mm = 33.3F,
                             .crop = Crop{1, 2, 30, 40},
                             .max_side = 20,
                             .skip_bad_images = true};
  const CaptureOptions read = as_recorded({}, record_reading(given), "a.trama");
  EXPECT_EQ(read.encoding.gamma, 1.8F);
  EXPECT_EQ(read.channels, Channels::rgb);
  EXPECT_EQ(read.scale, 0.1F);
  EXPECT_EQ(read.cosine_included, false);
  EXPECT_EQ(read.orientation, given.orientation);
  EXPECT_EQ(read.axes, given.axes);
  EXPECT_TRUE(read.mask_by_rows && read.skip_bad_images);
  EXPECT_EQ(read.width_mm, 33.3F);
  const Crop crop = read.crop.value_or(Crop{});
  EXPECT_EQ(std::tuple(crop.x, crop.y, crop.width, crop.height), std::tuple(1, 2, 30, 40));
  EXPECT_EQ(read.max_side, 20);
}

TEST(ReadingRecord, AnEntryThatCannotBeFollowedIsAnError) {
  for (const Finding& entry : {Finding{"read with --crop", "1,2,3"},
                               {"read with --max-side", "1e30"},
                               {"read with --x-rays", "yes"}}) {
    EXPECT_CONTAINS(test::error_of<FormatError>([&] { as_recorded({}, {&entry, 1}, "a.trama"); }),
                    entry.text);
  }
}

/// Runs commands in a folder that holds a capture, lights.lp.
class LargeCapture : public testing::Test {
 protected:
  test::Outcome run(const std::string& script) const {
    return test::run_shell("cd " + test::shell_word(folder_.path()) + " && " + script);
  }
  nlohmann::json json_of(const std::string& script) const {
    return nlohmann::json::parse(run(script + " --json").out);
  }

  test::ScratchFolder folder_;
  std::string list_ = test::write_camera_set(folder_, 400, 300);
};

TEST_F(LargeCapture, CompareReadsItAsTheFitDidUnlessAFlagSaysOtherwise) {
  ASSERT_EQ(run("trama fit lights.lp -o a.trama --model pyramid --crop 10,20,96,64 --max-side 48 "
                "--input-orientation flip-x --input-encoding linear")
                .status,
            0);
  const nlohmann::json settings = json_of("trama info a.trama")["settings"];
  EXPECT_EQ(settings["read with --crop"], "10,20,96,64");
  EXPECT_EQ(settings["read with --input-orientation"], "flip-x");

  EXPECT_GT(json_of("trama compare lights.lp a.trama --report a.html")["psnr_db"], 45);
  EXPECT_LT(json_of("trama compare lights.lp a.trama --input-orientation none")["psnr_db"], 35);
  const test::Outcome exported = run("trama export a.trama -o maps/ --capture lights.lp");
  EXPECT_EQ(exported.status, 0) << exported.err;
}

TEST_F(LargeCapture, ACatalogueRefitsOnlyWhatAnotherLimitWouldChange) {
  const std::string fit = "trama fit lights.lp -o out/ --model pyramid --memory ";
  EXPECT_CONTAINS(run(fit + "90MB").err, "is reduced by");
  EXPECT_LT(json_of("trama info out/*.trama")["width"], 400);
  EXPECT_CONTAINS(run(fit + "90MB").out, "up to date");
  EXPECT_EQ(run(fit + "1GB").err, "");
  EXPECT_EQ(json_of("trama info out/*.trama")["width"], 400);
  EXPECT_CONTAINS(run(fit + "2GB").out, "up to date");
}

TEST_F(LargeCapture, IsComparedAtTheSizeThatTheFitChose) {
  const auto capture = open_capture(list_);
  const auto material =
      fit(*capture, {.model = MaterialModel::pyramid, .memory_bytes = 90'000'000});
  EXPECT_LT(material->info().width, 400);
  EXPECT_GT(compare(*capture, *material).psnr_db, 45);
}

}  // namespace
}  // namespace trama
