#include <gtest/gtest.h>

#include <atomic>
#include <filesystem>

#include "support/errors.h"
#include "support/paths.h"
#include "trama/core/color.h"
#include "trama/core/file.h"
#include "trama/core/half.h"
#include "trama/core/matrix.h"
#include "trama/core/parallel.h"
#include "trama/core/random.h"
#include "trama/core/scratch_file.h"
#include "trama/core/simd/simd.h"

namespace trama {
namespace {

using test::error_of;

TEST(Color, SrgbCurvesMatchTheStandard) {
  EXPECT_NEAR(srgb_from_linear(0.18F), 0.461356F, 1e-5);
  EXPECT_NEAR(linear_from_srgb(0.5F), 0.214041F, 1e-5);
  std::vector<float> values(1003);
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = square(i / 700.0F);
  std::vector<float> encoded = values;
  encode_srgb(encoded);
  std::vector<float> decoded = encoded;
  decode_srgb(decoded);
  for (std::size_t i = 0; i < values.size(); ++i) {
    ASSERT_NEAR(encoded[i], srgb_from_linear(values[i]), 2e-5);
    ASSERT_NEAR(decoded[i], values[i], 2e-5 * (1 + values[i]));
  }
}

TEST(Color, ReadsHexCodesAndLab) {
  EXPECT_EQ(hex_from_rgb(*parse_color("#C0392b")), "#c0392b");
  EXPECT_EQ(hex_from_rgb(*parse_color("f80")), "#ff8800");
  EXPECT_EQ(hex_from_rgb(*parse_color("lab(53.24, 80.09, 67.20)")), "#ff0000");
  for (const char* bad : {"", "#12", "#12345g", "lab(1,2)", "lab(nan,0,0)", "red"}) {
    EXPECT_FALSE(parse_color(bad)) << bad;
  }
}

TEST(Half, EveryFiniteHalfSurvivesARoundTrip) {
  EXPECT_EQ(float_from_half(0x3C00), 1.0F);
  EXPECT_EQ(float_from_half(0x0001), 0x1p-24F);
  EXPECT_EQ(half_from_float(1e9F), 0x7BFF);
  for (int half = 0; half < 0x10000; ++half) {
    if ((half & 0x7C00) == 0x7C00) continue;
    ASSERT_EQ(half_from_float(float_from_half(half)), half);
  }
}

TEST(Half, ValuesAreClampedAndTiesGoToTheEvenHalf) {
  EXPECT_EQ(half_from_float(-std::numeric_limits<float>::infinity()), 0xFBFF);
  EXPECT_EQ(half_from_float(std::numeric_limits<float>::quiet_NaN()), 0);
  EXPECT_EQ(half_from_float(1 + 0x1p-11F), 0x3C00);
  EXPECT_EQ(half_from_float(1 + 0x3p-11F), 0x3C02);
  // Among the denormal halves, what is within 2^-38 of a tie counts as one.
  EXPECT_EQ(half_from_float(0x5p-25F + 0x1p-40F), 2);
}

TEST(Bytes, AClaimPastTheEndIsRefusedBeforeAllocating) {
  const Bytes bytes(10);
  ByteReader reader(bytes, "a.btf");
  EXPECT_CONTAINS(error_of<FormatError>([&] { reader.read_array<double>(1ULL << 61); }), "a.btf");
}

TEST(File, AnUncommittedWriteLeavesTheOldFileAndNothingElse) {
  const test::ScratchFolder folder;
  const std::string path = folder.write("a.txt", "old");
  OutputFile(path).append(bytes_of("new"));
  EXPECT_EQ(text_of(read_file(path)), "old");
  EXPECT_EQ(folder.entry_count(), 1);
}

TEST(File, WritingThroughALinkKeepsTheLink) {
  const test::ScratchFolder folder;
  std::filesystem::create_symlink(folder.write("real", "old"), folder / "link");
  write_file(folder / "link", bytes_of("new"));
  EXPECT_EQ(text_of(read_file(folder / "real")), "new");
}

TEST(File, AMissingFolderIsNamedWithItsRemedy) {
  const test::ScratchFolder folder;
  EXPECT_CONTAINS(error_of<FileError>([&] { require_writable(folder / "no/a.png"); }),
                  "Create its folder");
}

TEST(ScratchFile, LeavesNothingInTmpdirAndNamesOneThatIsMissing) {
  const test::ScratchFolder folder;
  const std::string usual = std::filesystem::temp_directory_path();
  setenv("TMPDIR", (folder / "absent").c_str(), 1);
  EXPECT_EQ(error_of<FileError>([] { ScratchFile("wool", 3'000'000); }),
            folder /
                "absent: the scratch file for wool cannot be written (No such file or "
                "directory). Point TMPDIR at a folder with 3 MB free.");
  setenv("TMPDIR", folder.path().c_str(), 1);
  Bytes back(2);
  {
    const ScratchFile file("wool", 8);
    file.write_at(4, bytes_of("weft"));
    file.read_at(5, back);
  }
  setenv("TMPDIR", usual.c_str(), 1);
  EXPECT_EQ(text_of(back), "ef");
  EXPECT_EQ(folder.entry_count(), 0);
}

TEST(Parallel, CancellingStopsTheLoopEarly) {
  std::atomic<int> done = 0;
  const Progress progress({.is_cancelled = [&] { return done > 10; }});
  EXPECT_THROW(parallel_for(1000, [&](std::size_t) { ++done; }, progress), Cancelled);
  EXPECT_LT(done, 1000);
}

TEST(Progress, PartsMapOntoTheWhole) {
  double seen = 0;
  const Progress whole(
      {.on_progress = [&](std::string_view, double fraction) { seen = fraction; }});
  whole.part(0.5, 1).part(0, 0.5).report(0.5);
  EXPECT_DOUBLE_EQ(seen, 0.625);
}

TEST(Simd, TheScalarTargetIsAlwaysThere) { EXPECT_EQ(SimdTarget::scalar().name(), "SCALAR"); }

TEST(Matrix, ProductsOfAwkwardShapesMatchThePlainSum) {
  Random random(2);
  for (int trial = 0; trial < 20; ++trial) {
    Matrix a(1 + random.below(20), random.below(200));
    Matrix b(1 + random.below(140), a.columns());
    for (float& value : a.values()) value = random.uniform(-1, 1);
    for (float& value : b.values()) value = random.uniform(-1, 1);
    const Matrix c = product(a.view(), b.view().transposed());
    for (std::size_t i = 0; i < c.values().size(); ++i) {
      double sum = 0;
      for (std::size_t k = 0; k < a.columns(); ++k) sum += a(i / b.rows(), k) * b(i % b.rows(), k);
      ASSERT_NEAR(c.values()[i], sum, 1e-4);
    }
  }
}

}  // namespace
}  // namespace trama
