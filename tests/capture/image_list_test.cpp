#include <gtest/gtest.h>

#include "capture/captures.h"
#include "support/errors.h"
#include "trama/capture/files/zip_writer.h"

namespace trama {
namespace {

using namespace test;

/// Three photographs: from above, from the right at 45 degrees, and from the top at 45 degrees.
class ImageLists : public testing::Test {
 protected:
  ImageLists() {
    write_flat_image(folder, "set/shot 1.png", 10);
    write_flat_image(folder, "set/shot 2.png", 20);
    write_flat_image(folder, "set/Lã 10.png", 30);
  }

  /// Each shot's light, view and image.
  std::string summary(const std::string& path) {
    const auto capture = open_capture(path, {}, warnings.progress);
    const CaptureInfo& info = capture->info();
    std::ostringstream text;
    Bytes codes(3 * info.texel_count());
    for (std::size_t s = 0; s < info.shots.size(); ++s) {
      capture->read_srgb8(s, codes);
      const Direction light = info.lights[info.shots[s].light];
      const Direction view = info.views[info.shots[s].view];
      text << light.theta_deg << ',' << light.phi_deg << '/' << view.theta_deg << ','
           << view.phi_deg << '=' << int{codes[0]} << ' ';
    }
    return text.str();
  }
  std::string read(std::string_view list) { return summary(folder.write("set/list.lp", list)); }
  std::string error(std::string_view list) {
    return error_of<FormatError>([&] { read(list); });
  }

  const std::string one_view = "0,0/0,0=10 45,0/0,0=20 45,90/0,0=30 ";
  const std::string two_views = "0,0/0,0=10 22.5,0/0,0=20 45,90/30,180=30 ";
  ScratchFolder folder;
  Warnings warnings;
};

TEST_F(ImageLists, LightPositionsAsPeopleSaveThemGiveTheSameCapture) {
  for (const char* list : {
           "3\nshot 1.png 0 0 1\nshot 2.png 0.7071 0 0.7071\nLã 10.png 0 0.7071 0.7071\n",
           "\xEF\xBB\xBF 3 \r\n\r\nshot 1.png\t0\t0\t1 \r\nshot 2.png\t0,5\t0\t0,5\r\nLã "
           "10.png\t0\t2\t2",
           "shot 1.png;0;0;1\nshot 2.png;0,5;0;0,5\nL\xE3 10.png;0;0,5;0,5\n",
           "3,,,\nshot 1.png, 0, 0, 1\n\"shot 2.png\",1,0,1\n,,,\nLã 10.png,0,1,1,\n",
           "Scan 2024 05 12\nfile name x y z\nshot 1.png 0 0 1\nshot 2.png 1 0 1\n# old.png 0 0 "
           "1\nLã 10.png 0 1 1\n",
           "3\nC:\\RTI\\jpeg exports\\SHOT 1.PNG 0 0 1\nC:\\RTI\\set\\shot 2.png 1 0 "
           "1\n/Users/a/LÃ 10.png 0 1 1\n",
           "3\nshot 1.NEF 0 0 1\nshot 2.tif 1e-1 -0 +.1\nLã 10.jpg 0 1 1\n",
           "3\nshot\u00A01.png\u00A00 0 1\nshot 2.png 1 0 1\nLã 10.png 0 1 1\n",
           "3\nshot 1 0 0 1\nshot 2 1 0 1\nLã 10 0 1 1\n",
           "3\nLã 10.png 0 1 1\nshot 2.png 1 0 1\nshot 1.png 0 0 1\n",
       }) {
    EXPECT_EQ(read(list), one_view) << list;
    EXPECT_EQ(warnings.text, "") << list;
  }
}

TEST_F(ImageLists, RigTablesAsPeopleSaveThemGiveTheSameCapture) {
  for (const char* list : {
           "shot 1.png,0,0,0,0\nshot 2.png,22.5,0,0,0\nLã 10.png,45,90,30,180\n",
           "file,tl,pl,tv,pv\nshot 1.png,0,0,0,0\nshot 2.png,\"22,5\",0,0,0\nLã "
           "10.png,45,-270,-30,0\n",
           "sep=;\nMy rig;;\nView theta;View phi;ISO;Image;Light theta (°);Light phi (°)\n"
           "0;0;100;shot 1.png;0;0\n0;0;100;shot 2.png;22,5°;0\n30;180;200;Lã 10.png;45;90\n",
           "theta_i phi_i theta_o phi_o name\n0 0 0 0 shot 1.png\n22.5 0 0 0 shot 2.png\n45 90 30 "
           "180 Lã 10.png\n",
           "name\tlight_elevation\tlight_azimuth\tvx\tvy\tvz\nshot 1.png\t90\t0\t0\t0\t1\n"
           "shot 2.png\t67.5\t0\t0\t0\t3\nLã 10.png\t45\t90\t-1\t0\t1.7320508\n",
           "file,tl (rad),pl (rad),tv,pv\nshot 1.png,0,0,0,0\nshot 2.png,0.3926991,0,0,0\nLã "
           "10.png,0.7853982,1.5707963,30,180\n",
       }) {
    EXPECT_EQ(read(list), two_views) << list;
    EXPECT_EQ(warnings.text, "") << list;
  }
}

TEST_F(ImageLists, AWrongCountAndAnAbsentFileAreWorkedAround) {
  EXPECT_EQ(read("2\nshot 1.png 0 0 1\nshot 2.png 1 0 1\nLã 10.png 0 1 1\nlost.png 1 1 1\n"),
            one_view);
  EXPECT_CONTAINS(warnings.text, "count says 2 images, but it lists 4");
  EXPECT_CONTAINS(warnings.text, "is missing (\"lost.png\")");
}

TEST_F(ImageLists, UnknownNamesAreMatchedInOrderWithAWarning) {
  EXPECT_EQ(read("3\na.jpg 0 1 1\nb.jpg 0 0 1\nc.jpg 1 0 1\n"), one_view);
  EXPECT_CONTAINS(warnings.text, "in the order of their names");
  EXPECT_CONTAINS(error("2\na.jpg 0 1 1\nb.jpg 0 0 1\n"), "none of the 2 images");
}

TEST_F(ImageLists, ALostFileIsNotReplacedByItsNamesakeInAnotherFolder) {
  write_flat_image(folder, "set/top/1.png", 40);
  write_flat_image(folder, "set/top/2.png", 50);
  write_flat_image(folder, "set/side/1.png", 60);
  EXPECT_EQ(
      read("top/1.png,0,0,0,0\ntop/2.png,9,0,0,0\nside/1.png,0,0,40,0\nside/2.png,9,0,40,0\n"),
      "0,0/0,0=40 9,0/0,0=50 0,0/40,0=60 ");
  EXPECT_CONTAINS(error("1.png 0 0 1\n"), "could be");
}

TEST_F(ImageLists, WhatIsAmbiguousIsRefusedWithItsLine) {
  EXPECT_CONTAINS(error("2\nshot 1.png 0 0 1\nshot 2.png 1 O 1\n"), "line 3");
  EXPECT_CONTAINS(error("2\nshot 1.png 0 0 1\nshot 2.png 1 1\n"), "nothing for the light z");
  EXPECT_CONTAINS(error("2\nshot 1.png 0 0 1\nshot 2.png nan 0 1\n"), "\"nan\"");
  EXPECT_CONTAINS(error("2\nshot 1.png 0 0 1\nshot 2.png 0 0 0\n"), "zero length");
  EXPECT_CONTAINS(error("2\nshot 1.png 0 0 1\nshot 2.png 1 0 -1\n"), "within 90 degrees");
  EXPECT_CONTAINS(error("2\nshot 1.png 1 0 1\nshot 2.png 2 0 2\n"), "duplicate");
  EXPECT_CONTAINS(error("2\nshot 1.png,0,5,0,5,0,7\n"), "commas both in and between");
  EXPECT_CONTAINS(error("file,tl,pl,tv,pv\nshot 1.png,22,5,0,0,0\n"), "decimal commas");
  EXPECT_CONTAINS(error("file,tl,pl,tv\nshot 1.png,22,5,0\n"), "whole direction");
  EXPECT_CONTAINS(error("shot 1.png,0.52,3.14,0,0\nshot 2.png,1.05,4.71,0,0\n"), "radians");
  EXPECT_CONTAINS(error("Dear customer,\nthank you.\n"), "lists no images");
}

TEST_F(ImageLists, TheListIsFoundInAFolderOrAnArchive) {
  const std::string list =
      "D:\\x\\SET\\shot 1.png,0,0,0,0\nshot 2.png,22.5,0,0,0\nlã 10.png,45,90,30,180\n";
  folder.write("rig.CSV", list);
  folder.write("readme.txt", "See shot 1.png for the set-up.");
  EXPECT_EQ(summary(folder.path()), two_views);
  ZipWriter archive(folder / "rig.zip");
  for (const char* name :
       {"rig.CSV", "readme.txt", "set/shot 1.png", "set/shot 2.png", "set/Lã 10.png"}) {
    archive.add(std::string("download/") + name, read_file(folder / name));
  }
  archive.commit();
  EXPECT_EQ(summary(folder / "rig.zip"), two_views);
  folder.write("other.csv", list);
  EXPECT_CONTAINS(error_of([&] { summary(folder.path()); }), "several lists");
}

}  // namespace
}  // namespace trama
