#include <gtest/gtest.h>
#include <rapidcheck.h>

#include "measured/samples.h"
#include "support/errors.h"
#include "support/paths.h"
#include "trama/core/file.h"
#include "trama/fit/measures/compare.h"
#include "trama/image/image_file.h"
#include "trama/material/container/container.h"
#include "trama/material/container/material_file.h"
#include "trama/material/container/planes.h"
#include "trama/material/edits/editing.h"

namespace trama {
namespace {

using test::error_of;

Bytes small_file() {
  FitOptions options = test::quick_fit("spmm");
  options.components = 4;
  const std::array edits{parse_edit("hue=20")};
  return encode_material(
      *add_edits(fit(test::glossy_bumps(4, 3, grey(0.3F), {{0, 0}}), options), edits));
}

TEST(MaterialFile, EveryTruncatedPrefixIsRefusedByName) {
  const Bytes whole = small_file();
  for (std::size_t size = 0; size < whole.size(); ++size) {
    const Bytes prefix(whole.begin(), whole.begin() + size);
    ASSERT_TRUE(error_of<FormatError>([&] {
                  decode_material(prefix, "cut.trama");
                }).starts_with("cut.trama: "))
        << size;
  }
}

TEST(MaterialFile, AFlippedBitAnywhereIsRefused) {
  Bytes bytes = small_file();
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    bytes[i] ^= 1 << i % 8;
    ASSERT_THROW(decode_material(bytes, "a"), FormatError) << i;
    bytes[i] ^= 1 << i % 8;
  }
}

TEST(MaterialFile, ANewerVersionSaysToUpdate) {
  Bytes bytes = small_file();
  bytes[8] = 2;
  EXPECT_CONTAINS(error_of<FormatError>([&] { decode_material(bytes, "a"); }), "version 2");
}

TEST(MaterialFile, AnUnknownChunkIsSkipped) {
  const Bytes bytes = small_file();
  const ChunkReader chunks(bytes, "a");
  ChunkWriter longer;
  for (const char* tag : {"INFO", "LOBE", "FACT", "EDIT"}) {
    longer.add("XTRA", bytes_of("from a later version"));
    ByteReader payload = chunks.open(tag);
    longer.add(tag, payload.take(payload.remaining()));
  }
  EXPECT_TRUE(encode_material(*decode_material(longer.finish(), "a")) == bytes);
}

TEST(MaterialFile, KeepsTheDirectionsTheSizeTheSourceAndTheSettings) {
  CaptureInfo info = full_grid_info("scans/denim.zip", 3, 2, test::few_directions(), {{10, 20}});
  info.width_mm = 22.5F;
  const FunctionCapture capture(info, [](int, int, Vec3 light, Vec3) { return grey(light.z / 2); });
  const auto material = decode_material(
      encode_material(*fit(capture, {.model = MaterialModel::pyramid, .size_bytes = 50'000})), "a");
  EXPECT_EQ(material->info().lights, info.lights);
  EXPECT_EQ(material->info().views, info.views);
  EXPECT_EQ(material->info().width_mm, 22.5F);
  EXPECT_EQ(material->info().source, "denim.zip");
  EXPECT_EQ(std::ranges::count(material->info().settings, "50 kB", &Finding::text), 1);
}

// Each frozen file is a fit of the 12 x 10 virtual knit; the picture beside it is its slice as the
// release that wrote it drew it.
TEST(MaterialFile, FilesOfVersionOneStillOpenAndLookTheSame) {
  for (const std::string name : {"spmm", "pyramid", "relief", "edited"}) {
    const std::string stem = test::source_path("tests/data/v1-" + name);
    const auto material = load_material(stem + ".trama");
    EXPECT_LT(test::largest_srgb_difference(slice(*material, {40, 25}, {33, 190}),
                                            read_image(stem + ".png")),
              0.006)
        << name;
    EXPECT_EQ(edits_of(*material).size(), name == "edited" ? 4U : 0U);
  }
}

TEST(Planes, AnyNumbersSurvivePacking) {
  rc::detail::TestParams settings;
  settings.seed = 7;
  settings.maxSuccess = 200;
  const auto survives = [](const std::vector<std::int16_t>& numbers) {
    const int width = *rc::gen::inRange(1, 9);
    const int divisor = *rc::gen::element(1, 300, 6000, 20000);  // so that every grouping is used
    Plane plane(numbers.size() * width);
    for (std::size_t i = 0; i < plane.size(); ++i) plane[i] = numbers[i % numbers.size()] / divisor;
    ByteWriter packed;
    write_stacked(packed, plane, width, 1);
    ByteReader reader(packed.bytes(), "a");
    RC_ASSERT(read_stacked(reader, numbers.size(), width, 1) == plane);
    RC_ASSERT(reader.remaining() == 0U);
  };
  EXPECT_TRUE(rc::detail::checkTestable(survives, rc::detail::TestMetadata(), settings)
                  .is<rc::detail::SuccessResult>());
}

}  // namespace
}  // namespace trama
