#include <gtest/gtest.h>

#include "capture/captures.h"
#include "support/errors.h"
#include "trama/capture/subset_capture.h"
#include "trama/capture/writers/write_capture.h"
#include "trama/core/parallel.h"
#include "trama/export/dfmf_file.h"

namespace trama {
namespace {

using namespace test;

void expect_same(const Capture& back, const Capture& original, float tolerance) {
  EXPECT_EQ(back.info().width, original.info().width);
  EXPECT_EQ(back.info().lights, original.info().lights);
  EXPECT_EQ(back.info().views, original.info().views);
  EXPECT_EQ(back.info().shots, original.info().shots);
  EXPECT_FLOAT_EQ(back.info().width_mm, original.info().width_mm);
  EXPECT_LE(largest_difference(all_values(back), all_values(original)), tolerance);
}

/// Calls `check` with a path to write to, for captures of many shapes.
template <typename Check>
void for_random_captures(bool is_square, const Check& check) {
  const ScratchFolder folder;
  for (unsigned seed = 0; seed < 8; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const int lights = 1 + random() % 5;
    check(random_capture(random, lights, is_square ? lights : 1 + random() % 3), folder / "out");
  }
}

TEST(RoundTrip, AnImageArchiveKeepsACaptureToItsFormatsPrecision) {
  for_random_captures(false, [](const Capture& capture, const std::string& path) {
    for (const auto& [options, tolerance] : {std::pair{ImageArchiveOptions{}, 3e-4F},
                                             {{".png"}, 0.005F},
                                             {{".hdr"}, 0.004F},
                                             {{".tif", {.deep = true}}, 1e-4F},
                                             {{".png", {.encoding = linear_encoding}}, 0.002F}}) {
      write_image_archive(capture, path, options);
      expect_same(*open_capture(path), capture, tolerance);
    }
  });
}

TEST(RoundTrip, ANumpyArchiveKeepsACaptureExactly) {
  for_random_captures(false, [](const Capture& capture, const std::string& path) {
    write_npz(capture, path);
    expect_same(*open_capture(path), capture, 0);
  });
}

TEST(RoundTrip, EightBitCapturesComeBackByteForByte) {
  for_random_captures(false, [](const Capture& capture, const std::string& path) {
    write_image_archive(capture, path + "1", {".png"});
    write_npz(*open_capture(path + "1"), path + "2");
    EXPECT_TRUE(open_capture(path + "2")->is_srgb8());
    write_image_archive(*open_capture(path + "2"), path + "3");
    EXPECT_EQ(read_file(path + "3"), read_file(path + "1"));
  });
}

TEST(RoundTrip, ADfmfOfFullRankKeepsACapture) {
  for_random_captures(true, [](const Capture& capture, const std::string& path) {
    write_dfmf(capture, path);
    expect_same(*open_capture(path), capture, 2e-3F);
    write_dfmf(capture, path, {.deep = true});
    expect_same(*open_capture(path), capture, 5e-5F);
  });
}

TEST(Dfmf, AsManyComponentsAsTheRankSufficeOnAnyNumberOfThreads) {
  // Each channel is a constant plus one sine of a sum: rank 3.
  std::vector<Direction> directions = bonn_directions();
  directions.resize(7);
  const FunctionCapture capture(full_grid_info("rank 3", 70, 61, directions, directions), telltale);
  const ScratchFolder folder;
  write_dfmf(capture, folder / "a", {.components = 3});
  expect_same(*open_capture(folder / "a"), capture, 2e-3F);
  with_threads(1, [&] { write_dfmf(capture, folder / "b", {.components = 3}); });
  EXPECT_EQ(read_file(folder / "a"), read_file(folder / "b"));
}

TEST(Dfmf, HasTheFormThatEveryBonnReaderAccepts) {
  const FunctionCapture whole(
      full_grid_info("one view", 4, 2, {{0, 0}, {30, 0}, {30, 120}}, {{0, 0}}), telltale);
  const ScratchFolder folder;
  Warnings warnings;
  write_dfmf(whole, folder / "a", {}, warnings.progress);
  EXPECT_CONTAINS(warnings.text, "3 x 3 directions");

  const Bytes bytes = read_file(folder / "a");
  ByteReader file(bytes, "a");
  using Counts = std::vector<std::uint32_t>;
  EXPECT_EQ(text_of(file.take(10)), "!DFMF08FCR");
  EXPECT_EQ(file.read_array<std::uint32_t>(2), (Counts{291, 4}));
  file.take(256);
  EXPECT_EQ(file.read_array<std::uint32_t>(3), (Counts{0, 0, 3}));  // no cosine flag, no XML
  for (const char* channel : {"R", "G", "B"}) EXPECT_EQ(file.read_string(), channel);
  EXPECT_EQ(file.read<std::uint32_t>(), 3U);
  file.take(3, 12 + 3 * 8);
  EXPECT_EQ(file.read_array<std::uint32_t>(5), (Counts{4, 2, 0, 3, 0}));  // no rotations, model 0
  file.take(48);
  for (int c = 0; c < 3; ++c) {
    EXPECT_EQ(file.read<std::uint8_t>(), 2);
    EXPECT_EQ(file.read_array<std::uint32_t>(3), (Counts{3, 9, 8}));
    file.take(3 * (1 + 9 + 8), 2);
  }
  EXPECT_EQ(file.remaining(), 0U);
  const auto back = open_capture(folder / "a");
  EXPECT_LT(largest_difference(all_values(SubsetCapture(*back, {6, 7, 8})), all_values(whole)),
            2e-3F);
}

TEST(Dfmf, BlackAndVeryBrightCapturesKeepTheirValues) {
  const ScratchFolder folder;
  for (const float level : {0.0F, 500'000.0F}) {
    const FunctionCapture capture(full_grid_info("flat", 3, 3, {{0, 0}, {9, 0}}, {{0, 0}, {9, 0}}),
                                  [level](int, int, Vec3, Vec3) { return grey(level); });
    write_dfmf(capture, folder / "a");
    expect_same(*open_capture(folder / "a"), capture, level * 1e-5F);
  }
}

TEST(Writers, AFailureLeavesTheOldFileAndNothingElse) {
  const FunctionCapture failing(full_grid_info("failing", 2, 2, {{}}, {{}}),
                                [](int, int, Vec3, Vec3) -> Rgb { throw Cancelled(); });
  const ScratchFolder folder;
  const std::string path = folder.write("out", "old");
  EXPECT_THROW(write_image_archive(failing, path), Cancelled);
  EXPECT_THROW(write_npz(failing, path), Cancelled);
  EXPECT_THROW(write_dfmf(failing, path), Cancelled);
  EXPECT_EQ(text_of(read_file(path)), "old");
  EXPECT_EQ(folder.entry_count(), 1);
}

}  // namespace
}  // namespace trama
