// Sets of photographs with the tags, the names and the side files that cameras and data sets have.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include "capture/captures.h"
#include "image/tagged_files.h"
#include "support/errors.h"
#include "trama/capture/formats/formats.h"

namespace trama {
namespace {

using namespace test;

class TaggedSets : public testing::Test {
 protected:
  /// Writes a set whose shots are in the order of `files`, and returns its list.
  std::string write(const std::vector<std::string>& files) {
    std::string list;
    for (std::size_t i = 0; i < files.size(); ++i) {
      const std::string name = fmt::format("{}-{}", i, files[i]);
      folder.write(name, text_of(tagged_file(files[i])));
      list += fmt::format("{} 0.{} 0 1\n", name, i);
    }
    warnings.text.clear();
    return folder.write("list.lp", list);
  }
  std::shared_ptr<const Capture> open(const std::vector<std::string>& files,
                                      const CaptureOptions& options = {}) {
    return open_capture(write(files), options, warnings.progress);
  }

  ScratchFolder folder;
  Warnings warnings;
};

TEST_F(TaggedSets, EachImageFollowsItsOwnProfileUnlessTheEncodingIsGiven) {
  const Rgb codes = Rgb{180, 90, 60} / 255;
  const auto mixed = open({"adobe.png", "srgb.webp", "linear.tif"});
  EXPECT_LT(length(read_shot(*mixed, 0).rgb(3, 3) - marked_as_adobe_rgb()), 0.002F);
  EXPECT_LT(length(read_shot(*mixed, 1).rgb(3, 3) - linear_from_srgb(codes)), 1e-4F);
  EXPECT_LT(length(read_shot(*mixed, 2).rgb(3, 3) - codes), 1e-4F);
  EXPECT_CONTAINS(finding(*mixed, "colour profile"), "\"Adobe RGB\"");
  EXPECT_LT(length(read_shot(*open({"linear.tif"}), 0).rgb(3, 3) - codes), 1e-4F);
  const auto given = open({"adobe.png"}, {.encoding = {Encoding::Curve::srgb}});
  EXPECT_LT(length(read_shot(*given, 0).rgb(3, 3) - linear_from_srgb(codes)), 1e-4F);
  EXPECT_TRUE(open({"srgb.jpg", "srgb.png"})->is_srgb8());
}

TEST_F(TaggedSets, ADamagedProfileIsNamedOnce) {
  all_values(*open({"damaged.jpg", "srgb.jpg"}));
  EXPECT_CONTAINS(warnings.text, "profile of \"0-damaged.jpg\" is damaged");
  EXPECT_EQ(std::ranges::count(warnings.text, '\n'), 1);
}

TEST_F(TaggedSets, RotationIsFollowedOnlyWhereTheSetAgrees) {
  for (const std::string format : {".jpg", ".png", ".tif", ".webp", ".heic", ".dng"}) {
    SCOPED_TRACE(format);
    const auto agreed = open({"turn6" + format, "turn6" + format});
    ASSERT_EQ(agreed->info().width, 64);
    EXPECT_GT(read_shot(*agreed, 1).at(56, 8), 0.4F);
    EXPECT_EQ(warnings.text, "");
    const auto mixed = open({"turn3" + format, "turn6" + format, "turn1" + format});
    ASSERT_EQ(mixed->info().width, 96);
    for (int shot = 0; shot < 3; ++shot) EXPECT_GT(read_shot(*mixed, shot).at(8, 8), 0.4F);
    EXPECT_CONTAINS(warnings.text, "rotation tags disagree");
  }
}

TEST_F(TaggedSets, RawFilesShareOneWhiteBalance) {
  const auto capture = open({"other-balance.dng", "turn1.dng", "turn1.dng"});
  for (int shot = 0; shot < 3; ++shot)
    EXPECT_LT(length(read_shot(*capture, shot).rgb(20, 16) - Rgb{0.45F, 0.1F, 0.05F}), 0.002F);
}

TEST_F(TaggedSets, ExposuresAreGivenOnlyIfEveryImageHasOne) {
  const auto exposures = [&](const std::vector<std::string>& files) {
    return formats::open_image_list(write(files), {}, {})->description().exposures;
  };
  const std::vector<float> both = exposures({"turn1.jpg", "camera.tif"});
  ASSERT_EQ(both.size(), 2U);
  EXPECT_FLOAT_EQ(both[0], 200.0F / 50 / 16);
  EXPECT_FLOAT_EQ(both[1], 200.0F / 100 / 16);
  EXPECT_TRUE(exposures({"turn1.jpg", "srgb.jpg"}).empty());
}

TEST_F(TaggedSets, OnlyAScannersDpiIsTheSize) {
  for (const std::string format : {".jpg", ".png", ".tif", ".bmp"}) {
    EXPECT_NEAR(open({"dpi600" + format})->info().width_mm, 96 * 25.4 / 600, 1e-3) << format;
    EXPECT_EQ(open({"dpi72" + format})->info().width_mm, 0) << format;
    EXPECT_CONTAINS(finding(*open({"dpi300" + format}), "resolution"), "--width-mm 8.128");
  }
  EXPECT_NEAR(open({"scanner.tif"})->info().width_mm, 96 * 25.4 / 300, 1e-3);
  EXPECT_EQ(open({"camera.tif"})->info().width_mm, 0);
  EXPECT_EQ(open({"dpi600.tif", "scanner.tif"})->info().width_mm, 0);
  EXPECT_EQ(open({"scanner.tif"}, {.width_mm = 5})->info().width_mm, 5);
}

TEST_F(TaggedSets, TwelveBitsInSixteenGetAHint) {
  open({"12-bit.tif", "12-bit.tif"});
  EXPECT_CONTAINS(warnings.text, "--input-scale 16");
  open({"12-bit.tif", "srgb.tif"});
  EXPECT_EQ(warnings.text, "");
}

/// The sRGB code of each shot, from the steepest light on.
std::vector<int> shot_codes(const std::string& path, const Progress& progress = {}) {
  const auto capture = open_capture(path, {}, progress);
  std::vector<int> codes;
  codes.reserve(capture->info().shots.size());
  for (std::size_t shot = 0; shot < capture->info().shots.size(); ++shot)
    codes.push_back(std::lround(255 * srgb_from_linear(read_shot(*capture, shot).at(0, 0))));
  return codes;
}

TEST(VectorLists, GiveTheirLightsToTheImagesInOrder) {
  const ScratchFolder folder;
  for (const int number : {8, 9, 10, 11})
    write_flat_image(folder, fmt::format("{}.png", number), number);
  write_flat_image(folder, "mask.png", 255);
  for (const char* text :
       {"0.3 0 1\n0.2 0 1\n0.1 0 1\n0 0 1\n", "4\n# x y z\n0,3 0 1\n0,2 0 1\n0,1 0 1\n0 0 1",
        "z,x,y\n1,.3,0\n1,.2,0\n1,.1,0\n1,0,0\n", "0.3 0.2 0.1 0\n0 0 0 0\n1 1 1 1\n"}) {
    EXPECT_EQ(shot_codes(folder.write("lights.txt", text)), (std::vector{11, 10, 9, 8})) << text;
    EXPECT_EQ(shot_codes(folder.path()), (std::vector{11, 10, 9, 8})) << text;
  }
  const auto error = [&](const char* text) {
    return error_of([&] { open_capture(folder.write("lights.txt", text)); });
  };
  EXPECT_CONTAINS(error("0 0 1\n0 1 1\n"), "has 2 vectors and no names, but beside it are 4");
  EXPECT_CONTAINS(error("0 0 1\n0 1\n1 0 1\n1 1 1\n"), "line 2");
  EXPECT_CONTAINS(error("0 0 1\n0 0 0\n1 0 1\n1 1 1\n"), "vector 2");
  EXPECT_CONTAINS(error("1 10 0\n2 20 90\n3 30 0\n4 40 90\n"), "lists no images");
  EXPECT_CONTAINS(error("theta,phi,gain\n1,0,0\n1,0,1\n1,1,0\n1,1,1\n"), "lists no images");
}

TEST(VectorLists, DiligentsLayoutIsLinearDividedAndMasked) {
  const ScratchFolder folder;
  const ImageWriteOptions deep{linear_encoding, true};
  write_image(folder / "b.png", Image(2, 1, 3, 0.4F), deep);
  write_image(folder / "a.png", Image(2, 1, 3, 0.6F), deep);
  Image mask(2, 1, 1);
  mask.at(0, 0) = 1;
  write_image(folder / "mask.png", mask);
  folder.write("filenames.txt", "b.png\r\nlost.png\r\na.png\r\n");
  folder.write("light_directions.txt", "0 0 1\n0 0.3 0.9\n0.6 0 0.8\n");
  folder.write("light_intensities.txt", "1 2 4\n9 9 9\n2 3 6\n");
  for (const std::string& path : {folder.path(), folder / "filenames.txt"}) {
    const auto capture = open_capture(path);
    EXPECT_LT(length(read_shot(*capture, 0).rgb(0, 0) - Rgb{0.4F, 0.2F, 0.1F}), 1e-4F);
    EXPECT_LT(length(read_shot(*capture, 1).rgb(0, 0) - Rgb{0.3F, 0.2F, 0.1F}), 1e-4F);
    EXPECT_EQ(read_shot(*capture, 1).rgb(1, 0), Rgb{});
  }
}

TEST(ListsOfAnotherShoot, AreMatchedInShootingOrder) {
  const std::string list = "IMG_0001.png 0 0 1\nIMG_0002.png 0.1 0 1\nIMG_0003.png 0.2 0 1\n";
  for (const std::vector<int>& numbers : {std::vector{2, 3, 4}, {9998, 9999, 1}, {9999, 1, 2}}) {
    const ScratchFolder folder;
    for (int i = 0; i < 3; ++i)
      write_flat_image(folder, fmt::format("IMG_{:04}.png", numbers[i]), 10 + i);
    Warnings warnings;
    EXPECT_EQ(shot_codes(folder.write("dome.lp", list), warnings.progress),
              (std::vector{10, 11, 12}));
    EXPECT_CONTAINS(warnings.text, "earlier shoot");
  }
  const ScratchFolder folder;
  for (const int number : {3, 4, 5, 7})
    write_flat_image(folder, fmt::format("IMG_{:04}.png", number), 9);
  Warnings warnings;
  open_capture(folder.write("dome.lp", list), {}, warnings.progress);
  EXPECT_CONTAINS(warnings.text, "may belong to another shoot");
}

TEST(Archives, Deflate64AndDosNamesAreRead) {
  const ScratchFolder folder;
  const Outcome made = run_shell("/usr/bin/python3 " +
                                 shell_word(source_path("tests/capture/write_odd_archives.py")) +
                                 " " + folder.path());
  ASSERT_EQ(made.status, 0) << made.err;
  const ZipReader zip(folder / "deflate64.zip");
  for (const ZipReader::Member& member : std::span(zip.members()).first(2)) {
    const Bytes content = read_file(folder / member.name);
    EXPECT_TRUE(zip.read(member) == content) << member.name;
    EXPECT_EQ(zip.head(member, 99), Bytes(content.begin(), content.begin() + 99));
  }
  EXPECT_CONTAINS(error_of([&] { zip.read(zip.members()[2]); }), "cannot be unpacked");
  Warnings warnings;
  EXPECT_EQ(open_capture(folder / "cp437.zip", {}, warnings.progress)->info().shots.size(), 1U);
  EXPECT_EQ(warnings.text, "");
}

}  // namespace
}  // namespace trama
