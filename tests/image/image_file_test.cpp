#include "trama/image/image_file.h"

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <random>

#include "support/errors.h"
#include "support/image_measures.h"
#include "support/paths.h"
#include "support/program.h"
#include "trama/core/file.h"
#include "trama/core/text/text.h"
#include "trama/image/raster.h"
#include "trama/image/spectrum.h"

namespace trama {
namespace {

using namespace std::string_literals;
using test::error_of;
using test::largest_difference;

Image noise_image(int width, int height, int channels, unsigned seed) {
  std::mt19937 random(seed);
  Image image(width, height, channels);
  for (float& value : image.values()) value = 0.1F + 0.9F * (random() % 10'000) / 10'000;
  return image;
}

TEST(ImageFile, AnyImageSurvivesEachFormatToItsPrecision) {
  struct Case {
    const char* extension;
    bool deep;
    float tolerance;
  };
  std::mt19937 random(1);
  for (const Case& format :
       {Case{".png", false, 0.005F}, Case{".png", true, 1e-4F}, Case{".tif", false, 0.005F},
        Case{".tif", true, 1e-4F}, Case{".exr", false, 0.001F}, Case{".exr", true, 1e-6F},
        Case{".hdr", false, 0.004F}, Case{".jpg", false, 0.04F}}) {
    for (const int channels : {1, 3, 4, 3, 3}) {
      if (format.extension == ".hdr"s && channels != 3) continue;
      if (format.extension == ".jpg"s && channels == 4) continue;
      const Image image = noise_image(1 + random() % 70, 1 + random() % 70, channels, random());
      const Bytes file =
          encode_image(image, format.extension, {.deep = format.deep, .jpeg_quality = 100});
      EXPECT_LE(largest_difference(decode_image(file, "x"), image), format.tolerance)
          << format.extension << " with " << channels << " channels";
    }
  }
}

TEST(ImageFile, IntegerFilesAreSrgbUnlessToldOtherwise) {
  const Bytes file = encode_image(Image(1, 1, 3, 128 / 255.0F), ".png", {linear_encoding});
  EXPECT_EQ(decode_byte_image(file, "x").rgba, (Bytes{128, 128, 128, 255}));
  EXPECT_NEAR(decode_image(file, "x").at(0, 0), 0.21586, 1e-5);
  EXPECT_NEAR(decode_image(file, "x", linear_encoding).at(0, 0), 0.50196, 1e-5);
  EXPECT_NEAR(decode_image(file, "x", {Encoding::Curve::gamma, 2}).at(0, 0), 0.25196, 1e-5);
}

TEST(ImageFile, NotANumberAndInfinityComeBackFinite) {
  Image image(1, 1);
  image.set_rgb(0, 0, {NAN, INFINITY, 0.5F});
  const Image back = decode_image(encode_image(image, ".exr", {.deep = true}), "x");
  EXPECT_EQ(back.rgb(0, 0), (Rgb{0, 65504, 0.5F}));
}

TEST(ImageFile, HugeFloatsStayFiniteUnderACurveOrAFaintAlpha) {
  Raster raster = raster_from_image(Image(1, 1, 4, 1e36F), Raster::Sample::f32, {});
  raster.samples<float>()[3] = 1e-4F;
  EXPECT_TRUE(is_finite(image_from_raster(raster, {Encoding::Curve::srgb}).rgb(0, 0)));
  raster.premultiplied = true;
  EXPECT_TRUE(is_finite(image_from_raster(raster, {}).rgb(0, 0)));
}

TEST(ImageFile, EveryTruncatedFileIsRefusedOrWhole) {
  for (const char* extension : {".png", ".jpg", ".tif", ".exr", ".hdr"}) {
    const Bytes file = encode_image(noise_image(9, 5, 3, 2), extension);
    const Image whole = decode_image(file, "x");
    for (std::size_t size = 0; size < file.size(); ++size) {
      try {
        const Image cut = decode_image(ByteView(file).first(size), "cut");
        EXPECT_EQ(largest_difference(cut, whole), 0) << extension << " at " << size;
      } catch (const FormatError& error) {
        EXPECT_EQ(error.subject(), "cut");
      }
    }
  }
}

TEST(ImageFile, RadianceFollowsEachResolutionLine) {
  // Six grey pixels in the file's order, and how they must lie in a picture of 3 x 2.
  std::string pixels;
  for (char i = 0; i < 6; ++i) pixels += std::string(3, static_cast<char>(128 + i)) + '\x88';
  for (const auto& [line, expected] : {std::pair{"-Y 2 +X 3", "012345"},
                                       {"-Y 2 -X 3", "210543"},
                                       {"+Y 2 +X 3", "345012"},
                                       {"+Y 2 -X 3", "543210"},
                                       {"+X 3 -Y 2", "024135"},
                                       {"+X 3 +Y 2", "135024"},
                                       {"-X 3 -Y 2", "420531"},
                                       {"-X 3 +Y 2", "531420"}}) {
    const std::string file = "#?RADIANCE\n\n"s + line + "\n" + pixels;
    const Image image = decode_image(bytes_of(file), "x");
    ASSERT_EQ(image.width(), 3) << line;
    EXPECT_EQ(decode_layout(bytes_of(file), "x", file.size()).width, 3) << line;
    for (int i = 0; i < 6; ++i) EXPECT_EQ(image.at(i % 3, i / 3), 128 + expected[i] - '0') << line;
  }
}

TEST(ImageFile, RadianceRunsAndExposureAreUndone) {
  const std::string file =
      "#?RGBE\nEXPOSURE=2\n\n-Y 1 +X 8\n\2\2\0\x08"s + "\x88\x80\x87\x40\x01\x20\x88\x10\x88\x81";
  const Image image = decode_image(bytes_of(file), "x");
  EXPECT_EQ(image.rgb(0, 0), (Rgb{0.5F, 0.25F, 0.0625F}));
  EXPECT_EQ(image.rgb(7, 0), (Rgb{0.5F, 0.125F, 0.0625F}));
}

TEST(ImageFile, FalseSizesAreRefusedBeforeAllocating) {
  const auto error = [](const std::string& line) {
    return error_of([&] { decode_image(bytes_of("#?RADIANCE\n\n" + line + "\n"), "big.hdr"); });
  };
  EXPECT_CONTAINS(error("-Y 900000 +X 900000"), "outside the limits");
  EXPECT_CONTAINS(error("-Y 8000 +X 8000"), "claims more pixels");
}

TEST(ImageFile, AnExrOrTiffCannotClaimMorePixelsThanItsSizeAllows) {
  const auto error = [](const char* extension, const std::string& before,
                        const std::string& after) {
    std::string file(text_of(encode_image(Image(7, 7), extension)));
    for (std::size_t at = 0; (at = file.find(before, at)) != std::string::npos;) {
      file.replace(at, before.size(), after);
    }
    return error_of([&] { decode_layout(bytes_of(file), "x", file.size()); });
  };
  EXPECT_CONTAINS(error(".exr", "\6\0\0\0\6\0\0\0"s, "\0\x1F\0\0\0\x1F\0\0"s),
                  "claims more pixels");
  EXPECT_CONTAINS(error(".tif", "\1\0\0\0\7\0"s, "\1\0\0\0\0\x1F"s), "claims more pixels");
}

TEST(ImageFile, OtherFormatsAreNamed) {
  EXPECT_CONTAINS(error_of([] { decode_image(bytes_of("GIF89a"), "x"); }), "GIF");
  EXPECT_CONTAINS(error_of([] { require_writable_image("picture.gif"); }), ".png");
}

TEST(ImageFile, FilesFromAnotherWriterDecodeToItsPixels) {
  const test::ScratchFolder folder;
  const std::string script = folder.write("write.py", R"(
from PIL import Image
base = Image.new("RGB", (32, 16), (200, 100, 50))
base.paste((10, 20, 250), (16, 0, 32, 16))
palette = base.quantize(4)
for name in "a.bmp", "a.tga", "a.tif": base.save(name)
for name in "p.png", "p.tif", "p.bmp": palette.save(name)
base.save("rle.tga", compression="tga_rle")
base.save("lzw.tif", compression="tiff_lzw")
base.convert("RGBA").save("alpha.tif")
base.save("progressive.jpg", progressive=True, quality=98)
base.convert("CMYK").save("inks.jpg", quality=98)
base.transpose(Image.ROTATE_90).save("turned.tif", tiffinfo={274: 6})
Image.new("F", (2, 2), 2.5).save("float.tiff")
Image.new("I", (2, 2), -5).save("signed.tif")
)");
  const auto made = test::run_shell("cd " + folder.path() + " && /usr/bin/python3 " + script);
  ASSERT_EQ(made.status, 0) << made.err;
  for (const char* name : {"a.bmp", "a.tga", "a.tif", "p.png", "p.tif", "p.bmp", "rle.tga",
                           "lzw.tif", "alpha.tif", "progressive.jpg", "inks.jpg", "turned.tif"}) {
    const Image image = read_image(folder / name, linear_encoding);
    ASSERT_EQ(image.width(), 32) << name;
    EXPECT_LT(length(image.rgb(2, 3) * 255 - Rgb{200, 100, 50}), 4) << name;
    EXPECT_LT(length(image.rgb(29, 12) * 255 - Rgb{10, 20, 250}), 4) << name;
  }
  EXPECT_EQ(read_image(folder / "float.tiff").at(1, 1), 2.5F);
  EXPECT_CONTAINS(error_of([&] { read_image(folder / "signed.tif"); }), "signed integers");
  const Bytes tga = read_file(folder / "a.tga");
  EXPECT_CONTAINS(error_of([&] { decode_image(ByteView(tga).first(1500), "x"); }), "cut short");
}

TEST(Spectrum, FlatIsWhiteAndLongWavesAreRed) {
  std::vector<std::string> names;
  for (int wavelength = 400; wavelength <= 700; wavelength += 10) {
    names.push_back(std::to_string(wavelength));
  }
  const std::vector<Rgb> weights = spectral_weights(names);
  ASSERT_EQ(weights.size(), names.size());
  EXPECT_LT(length(std::accumulate(weights.begin(), weights.end(), Rgb{}) - grey(1)), 1e-5);
  EXPECT_GT(weights[22].x, 10 * std::max(weights[22].y, weights[22].z));
  EXPECT_TRUE(spectral_weights(std::vector{"R"s, "G"s, "B"s}).empty());
}

TEST(ImageConformance, ChromaticitiesGiveTheSamePicture) {
  SKIP_WITHOUT_SHARED_DATA();
  const std::string folder = test::shared_path("data/format-tests/exr/Chromaticities/");
  const Image xyz = read_image(folder + "XYZ.exr");
  const Image rgb = read_image(folder + "Rec709.exr");
  EXPECT_LT(largest_difference(xyz, rgb), 0.02F);
}

TEST(ImageConformance, ThePictureIsTheDisplayWindow) {
  SKIP_WITHOUT_SHARED_DATA();
  const auto read = [](int number) {
    return read_image(
        test::shared_path(fmt::format("data/format-tests/exr/DisplayWindow/t{:02}.exr", number)));
  };
  const Image whole = read(1);
  const Image shifted = read(2);  // its display window is (1, 1) to (400, 300)
  EXPECT_EQ(shifted.rgb(0, 0), whole.rgb(1, 1));
  EXPECT_EQ(shifted.rgb(399, 299), Rgb{});
  for (int number = 3; number <= 16; ++number) EXPECT_FALSE(read(number).empty());
}

TEST(ImageConformance, EachPngLoadsUnlessItsNameMarksItCorrupt) {
  SKIP_WITHOUT_SHARED_DATA();
  const std::string folder = test::shared_path("data/format-tests/png/");
  const std::string names = test::run_shell("ls " + folder).out;
  for (const std::string_view name : split(names, '\n')) {
    if (!name.ends_with(".png")) continue;
    const std::string error = error_of([&] { read_image(folder + std::string(name)); });
    EXPECT_EQ(error == "no error", !name.starts_with('x')) << name << ": " << error;
  }
  for (const std::string kind : {"0g01", "0g16", "2c08", "3p04", "4a16", "6a08"}) {
    const auto read = [&](const char* order) {
      return read_image(fmt::format("{}bas{}{}.png", folder, order, kind));
    };
    EXPECT_EQ(largest_difference(read("i"), read("n")), 0) << "interlaced " << kind;
  }
}

}  // namespace
}  // namespace trama
