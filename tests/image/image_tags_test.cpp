#include <fmt/core.h>
#include <gtest/gtest.h>

#include <random>

#include "image/tagged_files.h"
#include "support/errors.h"
#include "support/image_measures.h"
#include "support/paths.h"
#include "support/warnings.h"
#include "trama/image/color/color_profile.h"
#include "trama/scene/build_scene.h"
#include "trama/scene/scene_file.h"
#include "trama/texture/texture_image.h"

namespace trama {
namespace {

using namespace test;

const std::vector<std::string> profiled_formats{".jpg", ".png", ".tif", ".webp", ".heic"};
constexpr Rgb marked_codes = Rgb{180, 90, 60} / 255;

Rgb mark_of(const std::string& name, Encoding encoding = {}) {
  return decode_image(tagged_file(name), name, encoding).rgb(3, 3);
}

/// In 8-bit sRGB codes.
float code_error(Rgb a, Rgb b) { return 255 * length(srgb_from_linear(a) - srgb_from_linear(b)); }
float allowed_error(const std::string& name) {
  return name.ends_with(".heic") ? 4 : name.ends_with(".jpg") ? 2.5F : 0.6F;
}

TEST(ColorProfiles, AreFollowedInEveryFormatUnlessAnEncodingIsGiven) {
  for (const std::string& format : profiled_formats) {
    const float allowed = allowed_error(format);
    EXPECT_LT(code_error(mark_of("adobe" + format), marked_as_adobe_rgb()), allowed) << format;
    EXPECT_LT(code_error(mark_of("tables" + format), marked_as_adobe_rgb()), allowed) << format;
    EXPECT_LT(code_error(mark_of("linear" + format), marked_codes), allowed) << format;
    EXPECT_LT(code_error(mark_of("adobe" + format, linear_encoding), marked_codes), allowed);
  }
  EXPECT_LT(code_error(mark_of("pieces.jpg"), marked_as_adobe_rgb()), 2.5F);
}

TEST(ColorProfiles, AnSrgbOneLeavesTheSamplesAlone) {
  for (const std::string& format : profiled_formats) {
    const Bytes file = tagged_file("srgb" + format);
    const Raster followed = decode_raster(file, "x");
    EXPECT_TRUE(followed.metadata.profile) << format;
    EXPECT_TRUE(
        std::ranges::equal(followed.samples(), decode_raster(file, "x", as_stored).samples()))
        << format;
  }
}

TEST(ColorProfiles, GreyAlphaAndInksAreFollowed) {
  for (const char* name : {"grey.jpg", "grey.png"})
    EXPECT_NEAR(mark_of(name).x, std::pow(180 / 255.0, 1.5), 1e-4) << name;
  const Image clear = decode_image(tagged_file("alpha.png"), "x");
  EXPECT_LT(code_error(clear.rgb(299, 299), marked_as_adobe_rgb()), 0.6F);
  EXPECT_FLOAT_EQ(clear.at(0, 0, 3), 0.2F);
  for (const char* name : {"inks.jpg", "inks.tif"})
    EXPECT_LT(code_error(mark_of(name), {0.8F, 0.6F, 0.2F}), 1) << name;
}

TEST(ColorProfiles, PngChunksHaveTheStandardsPrecedence) {
  const Rgb srgb = linear_from_srgb(marked_codes);
  // Display P3's primaries in Rec. 709.
  const Rgb p3 = Rgb{1.22494F, -0.04206F, -0.01964F} * srgb.x +
                 Rgb{-0.22494F, 1.04206F, -0.07864F} * srgb.y + Rgb{0, 0, 1.09827F} * srgb.z;
  for (const auto& [name, color] :
       std::map<std::string, Rgb>{{"gama.png", marked_codes},
                                  {"gama22.png", srgb},
                                  {"chrm.png", marked_as_adobe_rgb()},
                                  {"srgb-over-gama.png", srgb},
                                  {"icc-over-srgb.png", marked_as_adobe_rgb()},
                                  {"cicp-over-icc.png", marked_codes},
                                  {"p3.png", p3},
                                  {"p3.heic", p3}}) {
    EXPECT_LT(code_error(mark_of(name), color), allowed_error(name)) << name;
  }
}

TEST(ColorProfiles, ADamagedOneIsAnErrorOrAWarning) {
  for (const std::string& format : profiled_formats) {
    const Bytes file = tagged_file("damaged" + format);
    EXPECT_CONTAINS(error_of([&] { decode_image(file, "x"); }), "profile that is damaged");
    Warnings warnings;
    EXPECT_EQ(decode_raster(file, "x", {.warnings = warnings.progress}).width, 96);
    EXPECT_CONTAINS(warnings.text, "profile that is damaged");
  }
}

TEST(ColorProfiles, ASceneOpensDespiteADamagedOne) {
  const ScratchFolder folder;
  folder.write("print.jpg", text_of(tagged_file("damaged.jpg")));
  const std::string scene = folder.write("a.toml", R"(version = 1
[[object]]
shape = "sphere"
material = { color = { type = "image", file = "print.jpg" } }
)");
  Warnings warnings;
  build_scene(read_scene_file(scene), warnings.progress);
  EXPECT_CONTAINS(warnings.text, "print.jpg has a colour profile that is damaged");
}

TEST(ColorProfiles, ChangedBytesGiveAnErrorOrFiniteColors) {
  std::mt19937 random(1);
  for (const char* name : {"adobe.jpg", "tables.jpg", "inks.jpg", "turn6.jpg", "chrm.png"}) {
    for (int trial = 0; trial < 100; ++trial) {
      Bytes file = tagged_file(name);
      for (int i = 0; i < 3; ++i)
        file[33 + random() % std::min<int>(500, file.size() - 33)] = random();
      error_of([&] {
        const Image image = decode_image(file, "x");
        EXPECT_TRUE(std::ranges::all_of(image.values(), [](float v) { return std::isfinite(v); }));
      });
    }
  }
}

TEST(ColorProfiles, WrittenPicturesSayThatTheyAreSrgbAndDataMapsDoNot) {
  for (const char* format : {".png", ".jpg", ".tif"}) {
    for (const int channels : {1, 3}) {
      const Image image(4, 4, channels, 0.5F);
      const Raster picture = decode_raster(encode_image(image, format), "x");
      ASSERT_TRUE(picture.metadata.profile) << format;
      EXPECT_EQ(picture.metadata.profile->plain_curve, Encoding::Curve::srgb) << format;
      const Bytes map = encode_image(image, format, {linear_encoding});
      EXPECT_FALSE(decode_raster(map, "x").metadata.profile) << format;
    }
  }
}

TEST(ColorProfiles, TheWhiteOfAnExrBecomesNeutral) {
  Image image(2, 1, 3, 0.5F);
  image.set_rgb(1, 0, {1, 0, 0});
  Bytes file = encode_image(image, ".exr");
  constexpr std::array aces{0.7347F, 0.2653F, 0.0F, 1.0F, 0.0001F, -0.077F, 0.32168F, 0.33767F};
  const std::size_t name = text_of(file).find("chromaticities");
  std::memcpy(&file[name + 2 * sizeof "chromaticities" + 4], aces.data(), sizeof aces);
  const Image read = decode_image(file, "x");
  EXPECT_LT(length(read.rgb(0, 0) - grey(0.5F)), 1e-3);
  EXPECT_LT(length(read.rgb(1, 0) - Rgb{2.5217F, -0.2765F, -0.0154F}), 3e-3);  // as ACES publishes
}

TEST(ColorProfiles, OnlyTexturesOfColorsFollowThem) {
  const auto texel = [](bool is_color, const DecodeOptions& options) {
    return decode_texture_image(tagged_file("adobe.png"), "x", is_color, options)
        ->image()
        .rgb(3, 3);
  };
  EXPECT_LT(code_error(texel(true, {}), marked_as_adobe_rgb()), 1);
  EXPECT_LT(code_error(texel(false, {}), marked_codes), 0.01F);
  EXPECT_LT(code_error(texel(true, as_stored), linear_from_srgb(marked_codes)), 0.01F);
}

TEST(ImageTags, EveryFormatTurnsAsExifSaysAndGivesItsExposure) {
  // Where the stored top left corner is shown, for the tags 1 to 8.
  constexpr std::array<std::pair<int, int>, 8> corners{
      {{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}, {1, 0}, {1, 1}, {0, 1}}};
  for (const char* format : {"jpg", "png", "tif", "webp", "heic", "dng"}) {
    for (int tag = 1; tag <= 8; ++tag) {
      const std::string name = fmt::format("turn{}.{}", tag, format);
      SCOPED_TRACE(name);
      const Bytes file = tagged_file(name);
      const Image shown = decode_image(file, name);
      const RasterLayout layout = decode_layout(file, name, file.size());
      ASSERT_EQ(shown.width(), tag < 5 ? 96 : 64);
      EXPECT_EQ(layout.width, shown.width());
      const auto [right, low] = corners[tag - 1];
      EXPECT_GT(shown.at(8 + right * (shown.width() - 16), 8 + low * (shown.height() - 16)), 0.4F);
      const Image stored =
          image_from_raster(decode_raster(file, name, {.follows_orientation = false}), {});
      EXPECT_EQ(stored.width(), 96);
      EXPECT_GT(stored.at(8, 8), 0.4F);
      EXPECT_FLOAT_EQ(layout.metadata.exposure.time_s, 0.02F);
      EXPECT_FLOAT_EQ(layout.metadata.exposure.f_number, 4);
      EXPECT_FLOAT_EQ(layout.metadata.exposure.iso, 200);
    }
  }
}

TEST(CameraRaw, IsLinearAndNeverBrightened) {
  const Image image = decode_image(tagged_file("turn1.dng"), "under another name.tif");
  EXPECT_LT(length(image.rgb(20, 16) - Rgb{0.45F, 0.1F, 0.05F}), 0.002F);
  EXPECT_LT(length(image.rgb(70, 50) - grey(0.02F)), 0.001F);
  EXPECT_LT(length(decode_image(tagged_file("bright.dng"), "x").rgb(9, 9) - grey(0.85F)), 0.003F);
}

TEST(CameraRaw, APreviewIsNeverThePicture) {
  EXPECT_EQ(decode_image(tagged_file("preview.tif"), "x").width(), 96);
  EXPECT_CONTAINS(error_of([] { mark_of("unknown-raw.tif"); }), "LibRaw rejects");
  EXPECT_CONTAINS(error_of([] { decode_image(tagged_file("dpi72.tif"), "a.NEF"); }),
                  "LibRaw rejects");
}

TEST(DamagedImages, AJpegNeedsAllOfItsScansButNoEndMarker) {
  for (const char* name : {"baseline.jpg", "progressive.jpg"}) {
    const Bytes file = tagged_file(name);
    for (std::size_t size = 0; size < file.size(); ++size) {
      const std::string error = error_of<FormatError>([&] {
        EXPECT_EQ(largest_difference(decode_image(ByteView(file).first(size), "x"),
                                     decode_image(file, "x")),
                  0);
      });
      EXPECT_EQ(error == "no error", size >= file.size() - 2) << name << " at " << size;
    }
  }
}

TEST(DamagedImages, ABrokenJpegInsideATiffIsAnError) {
  EXPECT_EQ(decode_image(tagged_file("jpeg.tif"), "x").width(), 24);
  EXPECT_CONTAINS(error_of([] { mark_of("broken-jpeg.tif"); }), "damaged TIFF");
}

TEST(DamagedImages, TheNewerFormatsAreRefusedWhenCutShort) {
  for (const char* name : {"turn6.webp", "turn6.heic", "turn6.dng"}) {
    const Bytes file = tagged_file(name);
    for (std::size_t size = 0; size < file.size() * 9 / 10; size += file.size() / 40) {
      EXPECT_NE(error_of<FormatError>([&] { decode_image(ByteView(file).first(size), name); }),
                "no error")
          << name << " at " << size;
    }
  }
}

}  // namespace
}  // namespace trama
