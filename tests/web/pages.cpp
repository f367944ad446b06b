#include "pages.h"

#include <fmt/core.h>

#include <iostream>

#include "trama/fit/fit.h"
#include "trama/fit/measures/compare.h"
#include "trama/material/container/material_file.h"
#include "trama/render/renderer.h"
#include "trama/scene/scene_file.h"
#include "trama/synth/virtual_capture.h"

namespace trama::test {

const ScratchFolder& page_folder() {
  static const ScratchFolder folder;
  return folder;
}

MeasuredMaterialPtr fitted(const std::string& model) {
  const std::string path = page_folder() / (model + ".trama");
  if (!exists(path)) {
    const auto capture = make_virtual_capture(
        {.resolution = 27, .lights = some_bonn_directions(12), .views = some_bonn_directions(7)});
    save_material(
        path, *fit(*capture, {.model = parse_model(model), .clusters = 4, .residual_clusters = 2}));
  }
  return load_material(path);
}

std::vector<PageLook> looks_of(const std::string& toml, const std::string& more_settings) {
  const std::string text = fmt::format(
      "version = 1\n{}\n[render]\nwidth = 96\nheight = 64\nsamples = 4\n{}\n", toml, more_settings);
  std::size_t shown = 0;
  return build_looks(parse_scene(text, page_folder() / "scene.toml"), shown);
}

double psnr_between(const Image& a, const Image& b) {
  if (a.width() != b.width() || a.height() != b.height()) throw std::runtime_error("sizes differ");
  double sum = 0;
  for (int y = 0; y < a.height(); ++y) {
    for (int x = 0; x < a.width(); ++x) {
      const Rgb error = min(a.rgb(x, y), grey(1)) - min(b.rgb(x, y), grey(1));
      sum += dot(error, error);
    }
  }
  return psnr_db(sum / (3 * a.pixel_count()));
}

Browser& InChromium::browser() {
  static Browser shared;
  return shared;
}

void InChromium::SetUp() {
  if (Browser::program().empty()) GTEST_SKIP() << "skipped: there is no chromium on the PATH";
}

void InChromium::TearDown() {
  if (IsSkipped()) return;
  for (const std::string& complaint : browser().take_complaints()) ADD_FAILURE() << complaint;
}

std::string InChromium::save_page(const std::vector<PageLook>& looks) {
  return page_folder().write(fmt::format("{}.html", page_folder().entry_count()),
                             encode_page(looks, {"A test"}));
}

void InChromium::open_bare(const std::vector<PageLook>& looks) {
  const SceneSettings& settings = looks[0].scene.settings;
  browser().open(save_page(looks) + "#controls=off", settings.width, settings.height);
}

void InChromium::wait_for_state(const std::string& state) {
  // Frames pass first, since that is when a browser hands over the pointer's moves.
  const std::string reached = browser().evaluate(fmt::format(R"((async () => {{
    const isReached = () => ["{}", "still"].includes(document.body.dataset.state);
    for (let frame = 0; frame < 3 || !isReached(); ++frame) {{
      await new Promise(requestAnimationFrame);
    }}
    return document.body.dataset.state;
  }})())",
                                                             state));
  EXPECT_EQ(reached, state);
}

Image InChromium::finished_picture() {
  wait_for_state("done");
  return browser().screenshot();
}

void InChromium::choose_colourway(std::size_t index) {
  browser().evaluate(
      fmt::format("document.querySelectorAll('#swatches button')[{}].click()", index));
}

void InChromium::expect_agreement(const std::vector<PageLook>& looks, double min_db) {
  open_bare(looks);
  wait_for_state("done");
  for (std::size_t i = 0; i < looks.size(); ++i) {
    choose_colourway(i);
    Image expected = develop(render(*make_renderer({Device::cpu}), looks[i].scene),
                             tone_of(looks[i].scene.settings));
    encode_srgb(expected.values());
    const double db = psnr_between(finished_picture(), expected);
    std::cout << fmt::format("{:>5.1f} dB  {}\n", db, looks[i].name);
    EXPECT_GE(db, min_db) << looks[i].name;
  }
}

}  // namespace trama::test
