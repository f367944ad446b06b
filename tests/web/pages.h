#pragma once

#include <gtest/gtest.h>

#include "browser.h"
#include "support/paths.h"
#include "trama/export/web/page.h"
#include "trama/material/measured_material.h"

namespace trama::test {

/// Where scenes are read from and pages are written to.
const ScratchFolder& page_folder();

/// A small fit of virtual knit, which is also saved as MODEL.trama in that folder. Its side is no
/// power of two, so that some levels of detail have odd sizes.
MeasuredMaterialPtr fitted(const std::string& model);

/// The looks of a scene file's text. Its pictures are 96 x 64, with 4 samples. `more_settings` are
/// keys of [render].
std::vector<PageLook> looks_of(const std::string& toml, const std::string& more_settings = "");

/// In dB, between two images of sRGB numbers.
double psnr_between(const Image& a, const Image& b);

/// Tests in this suite share one browser. Each fails on any console message and any request.
class InChromium : public testing::Test {
 protected:
  static Browser& browser();
  void SetUp() override;
  void TearDown() override;

  /// Writes a page to a new file, and returns its path.
  static std::string save_page(const std::vector<PageLook>& looks);
  /// Opens a page without its controls, at the size of the scene's picture.
  static void open_bare(const std::vector<PageLook>& looks);
  static void wait_for_state(const std::string& state);
  /// The window, once the page has finished its picture.
  static Image finished_picture();
  static void choose_colourway(std::size_t index);
  /// Expects each colourway to look as the CPU renderer draws it.
  static void expect_agreement(const std::vector<PageLook>& looks, double min_db);
};

}  // namespace trama::test
