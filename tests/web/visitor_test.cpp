// What a visitor does with the page, and what can go wrong in a browser.
#include <fmt/core.h>

#include "pages.h"

namespace trama::test {
namespace {

/// Pictures that agree to less than this have plainly changed.
constexpr double changed_db = 32;
constexpr double same_db = 60;

std::vector<PageLook> cushion() {
  fitted("pyramid");
  return looks_of(R"(
    object = [{ shape = "cushion", material = "cloth" }]
    materials.cloth.file = "pyramid.trama"
    light = [{ position = [0.4, 0.5, 0.4] }]
    colourway = [{ name = "</script><b>", edits.cloth = ["recolor=#b5402a"] }]
  )",
                  "ambient_occlusion = false\nshadow_map_size = 128");
}

class Visitor {
 public:
  explicit Visitor(Browser& browser) : browser_(browser) {}

  void drag(int modifiers = 0) const {
    mouse("mousePressed", 40, modifiers);
    mouse("mouseMoved", 60, modifiers);
    mouse("mouseReleased", 60, modifiers);
  }
  void scroll() const {
    browser_.command("Input.dispatchMouseEvent",
                     R"({"type": "mouseWheel", "x": 40, "y": 30, "deltaX": 0, "deltaY": -200})");
  }
  void press(std::string_view key, int modifiers = 0) const {
    browser_.command(
        "Input.dispatchKeyEvent",
        fmt::format(R"({{"type": "rawKeyDown", "key": "{}", "modifiers": {}}})", key, modifiers));
  }
  /// One finger moves to the right. If there is a second, it moves to the left.
  void swipe(int fingers) const {
    for (const auto& [type, reach] :
         {std::pair("touchStart", 5), {"touchMove", 25}, {"touchMove", 30}}) {
      const std::string second =
          fingers > 1 ? fmt::format(R"(, {{"id": 1, "x": {}, "y": 30}})", 48 - reach) : "";
      browser_.command(
          "Input.dispatchTouchEvent",
          fmt::format(R"({{"type": "{}", "touchPoints": [{{"id": 0, "x": {}, "y": 30}}{}]}})", type,
                      48 + reach, second));
    }
    browser_.command("Input.dispatchTouchEvent", R"({"type": "touchEnd", "touchPoints": []})");
  }

  static constexpr int shift = 8;

 private:
  void mouse(std::string_view type, int x, int modifiers) const {
    browser_.command(
        "Input.dispatchMouseEvent",
        fmt::format(R"({{"type": "{}", "x": {}, "y": 30, "button": "left", "buttons": 1, )"
                    R"("modifiers": {}}})",
                    type, x, modifiers));
  }

  Browser& browser_;
};

TEST_F(InChromium, EachGestureChangesThePictureAndHomeRestoresIt) {
  open_bare(cushion());
  const Image start = finished_picture();
  const Visitor visitor(browser());
  const std::vector<std::pair<const char*, std::function<void()>>> gestures{
      {"drag", [&] { visitor.drag(); }},
      {"drag the light", [&] { visitor.drag(Visitor::shift); }},
      {"wheel", [&] { visitor.scroll(); }},
      {"arrow", [&] { visitor.press("ArrowDown"); }},
      {"plus", [&] { visitor.press("+"); }},
      {"swipe", [&] { visitor.swipe(1); }},
      {"pinch", [&] { visitor.swipe(2); }},
      {"slider", [] {
         browser().evaluate(
             "(azimuth.value = 120, azimuth.dispatchEvent(new Event('input', { bubbles: true })))");
       }}};
  for (const auto& [name, make] : gestures) {
    make();
    EXPECT_LT(psnr_between(finished_picture(), start), changed_db) << name;
    visitor.press("Home");
  }
  EXPECT_GT(psnr_between(finished_picture(), start), same_db);
}

TEST_F(InChromium, AColourwayChangesThePictureAndItsNameStaysText) {
  open_bare(cushion());
  const Image start = finished_picture();
  choose_colourway(1);
  EXPECT_LT(psnr_between(finished_picture(), start), changed_db);
  EXPECT_EQ(browser().evaluate("document.querySelector('[aria-pressed=true]').textContent"),
            "</script><b>");
  EXPECT_EQ(browser().evaluate("document.querySelectorAll('b').length"), "0");

  browser().evaluate("location.hash = 'controls=off&colourway=Original'");
  EXPECT_GT(psnr_between(finished_picture(), start), same_db);
}

TEST_F(InChromium, ALostContextShowsTheStillPictureAndComesBackAsItWas) {
  open_bare(cushion());
  const Image start = finished_picture();
  choose_colourway(1);
  Visitor(browser()).drag();
  const Image before = finished_picture();
  browser().evaluate(
      "(window.loser = picture.getContext('webgl2').getExtension('WEBGL_lose_context'), "
      "loser.loseContext())");
  wait_for_state("lost");
  EXPECT_GT(psnr_between(browser().screenshot(), start), 25);
  browser().evaluate("loser.restoreContext()");
  EXPECT_GT(psnr_between(finished_picture(), before), same_db);
  // The browser itself reports the loss.
  for (const std::string& complaint : browser().take_complaints()) {
    EXPECT_NE(complaint.find("CONTEXT_LOST_WEBGL"), std::string::npos) << complaint;
  }
}

TEST_F(InChromium, WithoutWebGl2ItShowsTheStillPictureAndSaysWhy) {
  const std::string page = save_page(cushion());
  browser().open(page + "#controls=off", 96, 64);
  const Image live = finished_picture();
  browser().open(page, 96, 64, "HTMLCanvasElement.prototype.getContext = () => null");
  wait_for_state("still");
  EXPECT_EQ(browser().evaluate("notice.textContent.includes('WebGL 2')"), "true");
  browser().evaluate("notice.remove()");
  EXPECT_GT(psnr_between(browser().screenshot(), live), 25);
}

TEST_F(InChromium, ControlsFitAPhoneAndTexturesFitTheGuaranteedSize) {
  std::vector<PageLook> looks = cushion();
  for (int i = 0; i < 12; ++i)
    looks.push_back({fmt::format("A rather long name, {}", i), looks[1].scene});
  looks[0].scene.settings.samples = 1;
  const std::string page = save_page(looks);
  browser().open(page, 320, 480);
  wait_for_state("done");
  EXPECT_EQ(
      browser().evaluate(
          R"([...document.querySelectorAll("#tools, #colourways, #light, input")].every((it) => {
    const box = it.getBoundingClientRect();
    return box.left >= 0 && box.right <= 320 &&
           box.top >= 0 && box.bottom <= 480 && box.height >= 32;
  }))"),
      "true");

  browser().open(page + "?wide#controls=off", 2600, 24, R"(
    window.sides = [];
    for (const name of ["texStorage2D", "texStorage3D"]) {
      const real = WebGL2RenderingContext.prototype[name];
      WebGL2RenderingContext.prototype[name] = function (...all) {
        sides.push(all[3], all[4]);
        real.apply(this, all);
      };
    })");
  wait_for_state("done");
  EXPECT_EQ(browser().evaluate("Math.max(...sides)"), "2048");
}

TEST_F(InChromium, ItDrawsInAFrameWhatItDrawsAlone) {
  const std::string page = save_page(cushion()) + "#controls=off";
  browser().open(page, 96, 64);
  const Image alone = finished_picture();
  browser().open(
      page_folder().write(
          "shop.html",
          fmt::format(
              R"(<body style="margin: 0; overflow: hidden">)"
              R"(<iframe src="file://{}" width="96" height="64" style="border: 0"></iframe>)",
              page)),
      96, 64);
  // A frame from another file keeps its state to itself, so this waits for its picture.
  double db = 0;
  for (int tries = 0; tries < 300 && db <= same_db; ++tries) {
    browser().evaluate("new Promise((resolve) => setTimeout(resolve, 100))");
    db = psnr_between(browser().screenshot(), alone);
  }
  EXPECT_GT(db, same_db);
}

}  // namespace
}  // namespace trama::test
