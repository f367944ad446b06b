#include "trama/fit/catalogue/catalogue.h"

#include <gtest/gtest.h>

#include <filesystem>

#include "support/paths.h"
#include "trama/fit/catalogue/fingerprint.h"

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

}  // namespace
}  // namespace trama
