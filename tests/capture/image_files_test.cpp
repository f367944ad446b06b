#include <fmt/core.h>
#include <gtest/gtest.h>

#include "capture/captures.h"
#include "support/errors.h"
#include "support/program.h"
#include "trama/capture/files/zip_writer.h"
#include "trama/capture/formats/image_names.h"

namespace trama {
namespace {

using namespace test;

std::vector<int> first_codes(const Capture& capture) {
  std::vector<int> codes;
  Bytes shot(3 * capture.info().texel_count());
  for (std::size_t s = 0; s < capture.info().shots.size(); ++s) {
    capture.read_srgb8(s, shot);
    codes.push_back(shot[0]);
  }
  return codes;
}

/// Three lights and two views, whose images have the codes 10 to 60 in the order of their shots.
class Photographs : public testing::Test {
 protected:
  Photographs() {
    int code = 0;
    for (const std::string view : {"tv000 pv000", "tv045 pv090"}) {
      for (const std::string light : {"tl000 pl000", "tl030 pl000", "tl030 pl180"}) {
        paths.push_back(
            write_flat_image(folder, fmt::format("lã/{0}/{1} {0}.PNG", view, light), code += 10));
      }
    }
  }

  std::string error() const {
    return error_of([&] { all_values(*open_capture(folder.path())); });
  }
  std::vector<int> codes_when_skipping() {
    return first_codes(*open_capture(folder.path(), {.skip_bad_images = true}, warnings.progress));
  }

  ScratchFolder folder;
  std::vector<std::string> paths;
  Warnings warnings;
};

TEST(ImageNames, EveryPublishedFormGivesItsAngles) {
  for (const char* name :
       {"MANYFILES/tv045_pv020/00081 tl015 pl120 tv045 pv020.jpg", "tl015_pl120_tv045_pv020.png",
        "tv045.0_pv020.0_tl015.0_pl120.0.exr", "img_tv45_pv20_tl15_pl120.png",
        "TL15PL120TV45PV20.JPG", "bottle2 tl-15-pl-120-tv-45-pv-20.tif", "tv45_pv20/tl15_pl120.png",
        "tl=15,pl=120,tv=45,pv=20.png"}) {
    const std::optional<DirectionPair> pair = angles_in_name(name);
    ASSERT_TRUE(pair) << name;
    EXPECT_EQ(pair->light, (Direction{15, 120})) << name;
    EXPECT_EQ(pair->view, (Direction{45, 20})) << name;
  }
  EXPECT_EQ(angles_in_name("tl20.25_pl-10_tv11,5_pv0.exr")->light, (Direction{20.25F, -10}));
  EXPECT_FALSE(angles_in_name("tl015 pl120 tv045.jpg"));
  EXPECT_FALSE(angles_in_name("tl0_pl0_tv0_pv0/preview.jpg"));
}

TEST_F(Photographs, LitterIsIgnoredInFoldersAndArchives) {
  for (const char* name :
       {"__MACOSX/lã/tl000 pl000 tv000 pv000.png", "lã/._tl030 pl000 tv000 pv000.png", "Thumbs.db",
        "README.txt", "tl000 pl000 tv000 pv000.xmp", "tl000 pl000 tv000 pv000.NEF"}) {
    folder.write(name, "litter");
  }
  write_flat_image(folder, "preview.png", 0, 9);
  const ScratchFolder other;
  const std::string script = other.write("pack.py", R"(
import pathlib, sys, zipfile
zipfile.ZIP64_LIMIT = zipfile.ZIP_FILECOUNT_LIMIT = 1
with zipfile.ZipFile(sys.argv[2], "w", zipfile.ZIP_DEFLATED) as archive:
    archive.comment = b"a comment"
    for path in sorted(pathlib.Path(sys.argv[1]).rglob("*"), reverse=True):
        archive.write(path, path.relative_to(sys.argv[1]))
)");
  ASSERT_EQ(
      run_shell("/usr/bin/python3 " + script + " " + folder.path() + " " + other / "zip64.dat")
          .status,
      0);
  for (const std::string& path : {folder.path(), other / "zip64.dat"}) {
    const auto capture = open_capture(path, {}, warnings.progress);
    EXPECT_TRUE(capture->is_srgb8());
    EXPECT_EQ(first_codes(*capture), (std::vector{10, 20, 30, 40, 50, 60}));
    EXPECT_EQ(capture->info().shots[4], (Shot{1, 1}));
    EXPECT_CONTAINS(finding(*capture, "ignored"), "preview.png");
  }
  EXPECT_EQ(warnings.text, "");
}

TEST_F(Photographs, AMissingOneIsLeftOutWithAWarning) {
  std::remove(paths[4].c_str());
  EXPECT_EQ(first_codes(*open_capture(folder.path(), {}, warnings.progress)),
            (std::vector{10, 20, 30, 40, 60}));
  EXPECT_CONTAINS(warnings.text, "1 of 6 photographs is missing (light 30,0 view 45,90)");
}

TEST_F(Photographs, OneOfAnotherSizeIsNamedOrSkipped) {
  write_file(paths[0], encode_image(Image(8, 2), ".png"));
  EXPECT_CONTAINS(error(), "tl000 pl000 tv000 pv000.PNG\" is 8 x 2, but 5 other images are 4 x 4");
  EXPECT_CONTAINS(error(), "--skip-bad-images");
  EXPECT_EQ(codes_when_skipping(), (std::vector{20, 30, 40, 50, 60}));
}

TEST_F(Photographs, OneThatIsCutShortIsNamedOrSkipped) {
  const Bytes jpeg = encode_image(
      read_shot(FunctionCapture(full_grid_info("", 4, 4, {{}}, {{}}), telltale), 0), ".jpg");
  write_file(paths[2], ByteView(jpeg).first(jpeg.size() - 12));
  EXPECT_CONTAINS(error(), "tl030 pl180 tv000 pv000.PNG\" is a damaged JPEG");
  EXPECT_CONTAINS(error(), "--skip-bad-images");
  EXPECT_CONTAINS(error_of([&] { open_capture(folder.path(), {.check_images = true}); }),
                  "damaged JPEG");
  EXPECT_EQ(codes_when_skipping(), (std::vector{10, 20, 40, 50, 60}));
  EXPECT_CONTAINS(warnings.text, "tl030 pl180 tv000 pv000.PNG");
}

TEST_F(Photographs, DuplicatesAreNamedEvenUnderAnotherPhi) {
  write_flat_image(folder, "retake/tl000 pl090 tv045 pv450.png", 99);
  EXPECT_CONTAINS(error(), "pl090 tv045 pv450.png\" is a duplicate");
  EXPECT_CONTAINS(error(), "tl000 pl000 tv045 pv090.PNG");
  EXPECT_EQ(codes_when_skipping(), (std::vector{10, 20, 30, 40, 50, 60}));
}

TEST_F(Photographs, GreyAlphaAndDeepImagesMix) {
  write_image(paths[1], Image(4, 4, 1, 77 / 255.0F), {linear_encoding});
  write_image(paths[2], Image(4, 4, 4, 88 / 255.0F), {linear_encoding});
  EXPECT_EQ(first_codes(*open_capture(folder.path())), (std::vector{10, 77, 88, 40, 50, 60}));
  write_file(paths[3], encode_image(Image(4, 4, 3, 2.5F), ".exr"));
  write_file(paths[4], encode_image(Image(4, 4, 3, 0.3F), ".tif", {.deep = true}));
  const auto capture = open_capture(folder.path());
  EXPECT_FALSE(capture->is_srgb8());
  EXPECT_NEAR(read_shot(*capture, 1).at(3, 3, 2), linear_from_srgb(77 / 255.0F), 1e-6);
  EXPECT_EQ(read_shot(*capture, 3).at(3, 3, 2), 2.5F);
  EXPECT_NEAR(read_shot(*capture, 4).at(3, 3, 2), 0.3F, 1e-4);
}

TEST_F(Photographs, ALinkInACircleIsFollowedOnce) {
  ASSERT_EQ(run_shell("ln -s .. " + shell_word(folder / "lã/up")).status, 0);
  EXPECT_EQ(open_capture(folder.path())->info().shots.size(), 6U);
}

TEST(UtiaImages, ExrsAreXyzOnEitherScale) {
  const Rgb color{0.5F, 0.25F, 0.125F};
  for (const float white : {1.0F, 100.0F}) {
    Image image(2, 2);
    for (int i = 0; i < 4; ++i) image.set_rgb(i % 2, i / 2, xyz_from_rgb(color) * white);
    std::string file(text_of(encode_image(image, ".exr", {.deep = true})));
    const ScratchFolder folder;
    folder.write("tv000_pv000/tl000_pl000_tv000_pv000.exr", file);
    EXPECT_EQ(read_shot(*open_capture(folder.path()), 0).rgb(0, 0), image.rgb(0, 0))
        << "it states Rec. 709";
    file[file.find("chromaticities")] = 'x';
    folder.write("tv000_pv000/tl000_pl000_tv000_pv000.exr", file);
    EXPECT_LT(length(read_shot(*open_capture(folder.path()), 0).rgb(0, 0) - color), 1e-5);
    EXPECT_EQ(read_shot(*open_capture(folder.path(), {.channels = Channels::rgb}), 0).rgb(0, 0),
              image.rgb(0, 0));
  }
}

TEST(Archives, DamageAndFalseSizesAreNamed) {
  const ScratchFolder folder;
  const Bytes image = encode_image(Image(4, 4), ".hdr");
  ZipWriter writer(folder / "a.zip");
  writer.add("tl0 pl0 tv0 pv0.hdr", image);
  writer.commit();
  const std::string whole(text_of(read_file(folder / "a.zip")));
  const auto error_after = [&](std::size_t offset, std::string_view patch) {
    const std::string path =
        folder.write("b.zip", std::string(whole).replace(offset, patch.size(), patch));
    return error_of([&] { all_values(*open_capture(path)); });
  };
  const std::size_t entry = whole.find("PK\1\2");
  EXPECT_CONTAINS(error_after(entry - 1, "x"), "checksum");
  EXPECT_CONTAINS(error_after(entry + 8, "\1"), "password");
  EXPECT_CONTAINS(error_after(entry + 10, "\x0E"), "zip method 14");
  EXPECT_CONTAINS(error_after(entry + 24, "\xFF\xFF\xFF\x7F"), "claims more data");
  EXPECT_CONTAINS(error_after(whole.size() - 10, "\xFF\xFF\xFF\x7F"), "claims more data");
}

TEST(Archives, MoreThan65535MembersSurviveTheRoundTrip) {
  const ScratchFolder folder;
  ZipWriter writer(folder / "many.zip");
  for (int i = 0; i < 66'000; ++i) writer.add(std::to_string(i), {});
  writer.commit();
  const Outcome counted = run_shell(
      "/usr/bin/python3 -c 'import sys, zipfile; "
      "print(len(zipfile.ZipFile(sys.argv[1]).namelist()))' " +
      folder / "many.zip");
  EXPECT_EQ(counted.out, "66000\n");
  EXPECT_CONTAINS(error_of([&] { open_capture(folder / "many.zip"); }), "holds no images");
}

TEST(RealCaptures, OpenWithAllTheirPhotographs) {
  SKIP_WITHOUT_SHARED_DATA();
  for (const auto& [name, count] : {std::pair{"bonn-photos/wallpaper", 81U},
                                    {"rti/canvas/dirs.lp", 49U},
                                    {"rti/clay-leaf", 48U},
                                    {"rti/coin", 48U},
                                    {"rti/metal-statue/dirs.lp", 47U},
                                    {"diligent-ball/lights.lp", 96U}}) {
    EXPECT_EQ(open_capture(shared_path("data/") + name)->info().shots.size(), count) << name;
  }
  EXPECT_EQ(open_capture(shared_path("data/bonn-photos/wallpaper"))->info().lights,
            bonn_directions());
}

}  // namespace
}  // namespace trama
