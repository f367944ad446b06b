#include <gtest/gtest.h>

#include <filesystem>

#include "support/errors.h"
#include "support/paths.h"
#include "trama/core/text/charset.h"
#include "trama/core/text/text.h"
#include "trama/scene/scene_file.h"

namespace trama::test {
namespace {

TEST(Examples, AreSoundSceneFilesThatTheGalleryShowsAndSupplies) {
  const std::string page = read_text(source_path("docs/gallery.md"));
  const std::string scripts = read_text(source_path("scripts/gallery")) +
                              read_text(source_path("scripts/gallery_images.py"));
  const ScratchFolder folder;
  int count = 0;
  for (const auto& entry : std::filesystem::directory_iterator(source_path("examples"))) {
    if (entry.path().extension() != ".toml") continue;
    SCOPED_TRACE(entry.path());
    ++count;
    const std::string text = read_text(entry.path());
    for (const std::string_view quoted : split(text, '"')) {
      if (!quoted.starts_with("assets/")) continue;
      folder.write(std::string(quoted), "stand-in");
      EXPECT_TRUE(contains(scripts, '"' + std::filesystem::path(quoted).stem().string())) << quoted;
    }
    EXPECT_EQ(error_of([&] { parse_scene(text, folder / "example.toml"); }), "no error");
    const std::string picture = "gallery/" + entry.path().stem().string() + ".jpg";
    EXPECT_TRUE(contains(page, picture));
    EXPECT_TRUE(exists(source_path("docs/" + picture)));
  }
  EXPECT_GT(count, 20);
}

}  // namespace
}  // namespace trama::test
