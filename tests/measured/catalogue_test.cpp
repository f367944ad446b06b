#include "trama/fit/catalogue/catalogue.h"

#include <gtest/gtest.h>

#include <filesystem>

#include "support/errors.h"
#include "support/paths.h"
#include "trama/capture/function_capture.h"
#include "trama/core/file.h"
#include "trama/core/platform/file_handle.h"
#include "trama/fit/catalogue/fingerprint.h"
#include "trama/fit/fit.h"
#include "trama/material/container/material_file.h"

namespace trama {
namespace {

TEST(Catalogue, AFoldersFingerprintFollowsPhotographsBehindALink) {
  const test::ScratchFolder folder;
  folder.write("disk/tl0 pl0 tv0 pv0.jpg", "first");
  folder.write("wool/notes.txt", "");
  std::filesystem::create_directory_symlink(folder / "disk", folder / "wool/top");
  const std::string before = capture_fingerprint(folder / "wool", "");
  folder.write("wool/materials/wool.trama", "");
  EXPECT_EQ(capture_fingerprint(folder / "wool", ""), before);
  folder.write("disk/tl0 pl0 tv0 pv0.jpg", "retaken");
  EXPECT_NE(capture_fingerprint(folder / "wool", ""), before);
}

TEST(Catalogue, AListsFingerprintFollowsItsPhotographsAndNothingElse) {
  const test::ScratchFolder folder;
  folder.write("jpeg-exports/1.jpg", "first");
  const std::string list =
      folder.write("assembly-files/coin.lp", "1\nC:\\coin\\jpeg-exports\\1.jpg 0 0 1\n");
  const std::string before = capture_fingerprint(list, "");
  folder.write("assembly-files/fit.log", "");
  EXPECT_EQ(capture_fingerprint(list, ""), before);
  folder.write("jpeg-exports/1.jpg", "retaken");
  EXPECT_NE(capture_fingerprint(list, ""), before);
}

/// A catalogue of three captures. Its fit notes each call, and fails on a file that says "bad".
class FitCatalogue : public testing::Test {
 protected:
  using Outcome = CatalogueEntry::Outcome;

  FitCatalogue() {
    for (const char* name : {"wool.zip", "silk.zip", "felt.zip"})
      request_.capture_paths.push_back(folder_.write(name, "good"));
    request_.folder = folder_ / "materials";
    request_.fit = [this](const std::string& path, const Progress&) {
      fitted_ += file_name(path) + " ";
      if (text_of(read_file(path)) == "bad") throw FormatError(path, "is bad", "Retake it");
      return CatalogueFit{material_};
    };
    request_.on_entry = [this](const CatalogueEntry& entry) { entries_.push_back(entry); };
  }

  /// The names of the captures that a run fits, in order.
  std::string run(const Progress& progress = {}) {
    fitted_.clear();
    entries_.clear();
    fit_catalogue(request_, progress);
    return fitted_;
  }

  static Bytes tiny_material() {
    const FunctionCapture capture(full_grid_info("grey", 4, 4, {{0, 0}, {45, 0}}, {{0, 0}}),
                                  [](int, int, Vec3 light, Vec3) { return grey(light.z / 2); });
    return encode_material(*fit(capture, {.model = MaterialModel::pyramid}));
  }

  const test::ScratchFolder folder_;
  const Bytes material_ = tiny_material();
  CatalogueRequest request_;
  std::string fitted_;
  std::vector<CatalogueEntry> entries_;
};

TEST_F(FitCatalogue, OnlyWhatIsMissingOrStaleIsFitted) {
  request_.capture_paths.push_back(request_.capture_paths[0]);
  EXPECT_EQ(run(), "wool.zip silk.zip felt.zip ");
  EXPECT_EQ(read_file(folder_ / "materials/silk.trama"), material_);
  EXPECT_EQ(run(), "");
  ASSERT_EQ(entries_.size(), 3U);
  EXPECT_EQ(entries_[2].outcome, Outcome::up_to_date);
  folder_.write("silk.zip", "retaken");
  folder_.write("materials/felt.trama", "damaged");
  EXPECT_EQ(run(), "silk.zip felt.zip ");
  request_.settings = "--size=1MB";
  EXPECT_EQ(run(), "wool.zip silk.zip felt.zip ");
}

TEST_F(FitCatalogue, ABadCaptureIsReportedAndTheOthersAreFitted) {
  folder_.write("silk.zip", "bad");
  EXPECT_CONTAINS(test::error_of<RequestError>([&] { run(); }), "1 of 3 captures failed");
  ASSERT_EQ(entries_.size(), 3U);
  EXPECT_EQ(entries_[1].outcome, Outcome::failed);
  EXPECT_CONTAINS(entries_[1].error, "silk.zip: is bad");
  EXPECT_EQ(entries_[2].outcome, Outcome::fitted);
  EXPECT_FALSE(std::filesystem::exists(folder_ / "materials/silk.trama"));
}

TEST_F(FitCatalogue, TwoCapturesOfOneNameAreRefusedBeforeAnyWork) {
  request_.capture_paths.push_back(folder_.write("other/wool.btf", "good"));
  EXPECT_CONTAINS(test::error_of<RequestError>([&] { run(); }), "would be fitted into it");
  EXPECT_EQ(fitted_, "");
}

TEST_F(FitCatalogue, ALockedMaterialIsPassedOverAndThenWaitedFor) {
  make_folder(request_.folder);
  std::optional<platform::FileLock> other(folder_ / "materials/.wool.trama.lock");
  ASSERT_TRUE(other->is_held());
  const Progress release_on_waiting({.on_progress = [&](std::string_view stage, double) {
    if (stage == "waiting for another process") other.reset();
  }});
  EXPECT_EQ(run(release_on_waiting), "silk.zip felt.zip wool.zip ");
  EXPECT_FALSE(std::filesystem::exists(folder_ / "materials/.wool.trama.lock"));
}

}  // namespace
}  // namespace trama
