#include <fmt/core.h>
#include <gtest/gtest.h>

#include "rig/shoot.h"
#include "support/errors.h"
#include "trama/capture/function_capture.h"
#include "trama/capture/reading/reading_record.h"
#include "trama/capture/rig/rig.h"

namespace trama::test {
namespace {

/// Eight bits alone leave about 0.004.
constexpr double rounding = 0.006;

TEST(Rig, AFaultlessShootIsLeftAlone) {
  for (const auto& [name, shoot] : kinds_of_shoot()) {
    const Opened opened(shoot);
    EXPECT_EQ(opened.warnings.text + opened.findings(), "") << name;
    EXPECT_TRUE(opened.capture->is_srgb8()) << name;
    EXPECT_LT(shoot.error_of(*opened.capture), rounding) << name;
  }
}

TEST(Rig, RealCapturesRaiseNoAlarmAndKeepEveryPhotograph) {
  SKIP_WITHOUT_SHARED_DATA();
  for (const char* name : {"rti/canvas", "rti/clay-leaf", "rti/coin", "rti/metal-statue",
                           "bonn-photos/wallpaper", "diligent-ball"}) {
    const std::string path = shared_path(std::string("data/") + name);
    Warnings plain;
    Warnings inspected;
    const auto stored = open_capture(path, {.rig = {.inspects = false}}, plain.progress);
    EXPECT_EQ(open_capture(path, {}, inspected.progress)->info().shots, stored->info().shots)
        << name;
    EXPECT_EQ(inspected.text, plain.text) << name;
  }
}

TEST(BadFrames, BlackBlownAndUpsideDownOnesAreNamedAndLeftOut) {
  for (auto [name, shoot] : kinds_of_shoot()) {
    SCOPED_TRACE(name);
    shoot.gain = [](int photograph, Vec2) {
      return photograph == 3 ? 0.01F : photograph == 7 ? 8.0F : 1.0F;
    };
    shoot.place = [](int photograph, Vec2 pixel) {
      return photograph == 9 ? Vec2{63, 47} - pixel : pixel;
    };
    const Opened opened(shoot);
    EXPECT_CONTAINS(opened.warnings.text, R"("p3.png" is black)");
    EXPECT_CONTAINS(opened.warnings.text, R"("p7.png" is blown)");
    EXPECT_CONTAINS(opened.warnings.text, R"("p9.png" is upside down)");
    const std::size_t count = shoot.lights.size() * shoot.views.size();
    EXPECT_EQ(opened.capture->info().shots.size(), count - 3);
    EXPECT_LT(shoot.error_of(*opened.capture), rounding);
    EXPECT_EQ(
        open_capture(opened.folder.path(), {.rig = {.keep_bad_frames = true}})->info().shots.size(),
        count);
  }
}

TEST(BadFrames, ABlurredOneIsNamed) {
  for (auto [name, shoot] : kinds_of_shoot()) {
    shoot.defocus = [](int photograph) { return photograph == 8 ? 4.0F : 0.0F; };
    EXPECT_CONTAINS(Opened(shoot).warnings.text, R"(: "p8.png" is blurred. It is used)") << name;
  }
}

TEST(BadFrames, AListThatIsOutOfStepIsDoubted) {
  for (auto [name, shoot] : kinds_of_shoot()) {
    shoot.cells = [lights = shoot.lights, views = shoot.views](int photograph) {
      const Direction light = lights[(photograph + 2) % lights.size()];
      const Direction view = views[photograph / lights.size()];
      return fmt::format("{},{},{},{}", light.theta_deg, light.phi_deg, view.theta_deg,
                         view.phi_deg);
    };
    EXPECT_CONTAINS(Opened(shoot).warnings.text, "another shoot") << name;
  }
}

TEST(Gains, UnevenLampsAreEstimatedAndGlossStays) {
  for (auto [name, shoot] : kinds_of_shoot()) {
    shoot.gain = [count = static_cast<int>(shoot.lights.size())](int photograph, Vec2) {
      return 1 + 0.3F * scatter(photograph % count);
    };
    const Opened opened(shoot);
    const double kept =
        shoot.error_of(*open_capture(opened.folder.path(), {.rig = {.keep_brightness = true}}));
    EXPECT_GT(kept, 0.1) << name;
    // What the lamps have in common with a trend that gloss could cause must stay.
    const bool may_have_trend = shoot.finish == Finish::glossy || shoot.lights[0].theta_deg == 0;
    EXPECT_LT(shoot.error_of(*opened.capture), may_have_trend ? 0.6 * kept : 0.015) << name;
    EXPECT_CONTAINS(opened.findings(), "estimated gains") << name;
  }
}

TEST(Gains, AnIntensityColumnIsFollowedInAnyUnit) {
  Shoot shoot{.finish = Finish::glossy, .headings = "theta,phi,Intensity"};
  // The lower ring is the stronger, which an estimate would have to take for the material.
  shoot.gain = [](int photograph, Vec2) { return photograph < 6 ? 0.7F : 1.2F; };
  shoot.cells = [&](int i) {
    return fmt::format("{},{},{}", shoot.lights[i].theta_deg, shoot.lights[i].phi_deg,
                       800 * shoot.gain(i, {}));
  };
  const Opened opened(shoot);
  EXPECT_LT(shoot.error_of(*opened.capture), rounding);
  EXPECT_CONTAINS(opened.findings(), "intensities");
  shoot.cells = [](int i) { return fmt::format("30,{},0", 20 * i); };
  EXPECT_CONTAINS(error_of<FormatError>([&] { const Opened refused(shoot); }),
                  R"(has "0" for the intensity)");
}

TEST(Gains, ExposuresAreBroughtToTheirMedian) {
  const auto stored = std::make_shared<FunctionCapture>(
      full_grid_info("bracketed", 2, 2, {{10, 0}, {20, 0}, {30, 0}}, {{}}),
      [](int, int, Vec3, Vec3) { return grey(0.5F); });
  const auto capture =
      correct_rig(stored, {.shots = {{.exposure = 1}, {.exposure = 2}, {.exposure = 8}}}, {}, {});
  EXPECT_FLOAT_EQ(read_shot(*capture, 0).at(0, 0), 1);
  EXPECT_FLOAT_EQ(read_shot(*capture, 1).at(0, 0), 0.5F);
  EXPECT_FLOAT_EQ(read_shot(*capture, 2).at(0, 0), 0.125F);
}

TEST(NearLamps, AreNoticedAndCorrectedWithTheirDistance) {
  for (auto [name, shoot] : kinds_of_shoot()) {
    SCOPED_TRACE(name);
    shoot.light_distance = 1.5F;
    const Opened opened(shoot);
    EXPECT_CONTAINS(opened.warnings.text, "--light-distance");
    const double before = shoot.error_of(*opened.capture);
    Warnings warnings;
    const auto corrected =
        open_capture(opened.folder.path(), {.rig = {.light_distance = 1.5F}}, warnings.progress);
    EXPECT_EQ(warnings.text, "");
    // Highlights stay where the near lamp put them.
    EXPECT_LT(shoot.error_of(*corrected), shoot.finish == Finish::matte ? 0.01 : before / 2);
  }
}

TEST(NearLamps, PositionsInAListHoldForACropAndAtAnySize) {
  Shoot shoot{.light_distance = 1.5F, .headings = "light_x_mm,light_y_mm,light_z_mm"};
  shoot.cells = [&](int i) {
    const Vec3 position = unit_vector(shoot.lights[i]) * 120;
    return fmt::format("{},{},{}", position.x, position.y, position.z);
  };
  const Opened opened(shoot, {.width_mm = 80, .crop = Crop{30, 4, 32, 30}});
  EXPECT_LT(shoot.error_of(*opened.capture, 0, {30, 4}), 0.01);
  const Image full = read_shot(*opened.capture, 7);
  const Image half =
      read_shot(*open_capture(opened.folder.path(),
                              {.width_mm = 80, .crop = Crop{30, 4, 32, 30}, .max_side = 16}),
                7);
  EXPECT_NEAR(half.at(15, 14),
              (full.at(30, 28) + full.at(31, 28) + full.at(30, 29) + full.at(31, 29)) / 4, 1e-5);
  EXPECT_CONTAINS(Opened(shoot).warnings.text, "--width-mm");
  EXPECT_GT(shoot.error_of(*Opened(shoot, {.rig = {.far_lights = true}, .width_mm = 80}).capture),
            0.1);
}

TEST(FlatField, RemovesBeamsAndFallOff) {
  Shoot shoot{.light_distance = 2};
  shoot.gain = [](int photograph, Vec2 texel) {
    const Vec2 from_beam = texel - Vec2{32 + 15 * scatter(photograph), 24};
    return (1 + 0.2F * scatter(50 + photograph)) * std::exp(-dot(from_beam, from_beam) / 4000);
  };
  Shoot card = shoot;
  card.finish = Finish::card;
  const ScratchFolder folder;
  card.write(folder);
  EXPECT_GT(shoot.error_of(*Opened(shoot).capture), 0.1);
  EXPECT_LT(shoot.error_of(*Opened(shoot, {.rig = {.flat_field = folder.path()}}).capture), 0.05);
  const CaptureOptions both{.rig = {.light_distance = 2, .flat_field = folder.path()}};
  const Opened opened(shoot, both);
  EXPECT_LT(shoot.error_of(*opened.capture), 0.012);
  const RigOptions recorded = as_recorded({}, opened.capture->info().reading, "material").rig;
  EXPECT_EQ(recorded.flat_field, folder.path());
  EXPECT_EQ(recorded.light_distance, 2);
  shoot.lights.push_back({70, 0});
  EXPECT_CONTAINS(error_of<RequestError>([&] { const Opened refused(shoot, both); }),
                  "no photograph for light 70,0");
}

TEST(Alignment, ABumpedCameraIsPutBack) {
  for (auto [name, shoot] : kinds_of_shoot()) {
    shoot.place = [](int photograph, Vec2 pixel) {
      return photograph >= 7 && photograph < 10 ? pixel + Vec2{3.4F, -1.3F} : pixel;
    };
    const Opened opened(shoot);
    EXPECT_CONTAINS(opened.warnings.text, "aligned") << name;
    const double kept =
        shoot.error_of(*open_capture(opened.folder.path(), {.rig = {.keep_alignment = true}}), 6);
    // An eighth of the error is less than half a texel.
    EXPECT_LT(shoot.error_of(*opened.capture, 6), kept / 8) << name;
  }
}

TEST(Alignment, ShiftsAndTurnsOfALargeImageAreFoundInItsWindows) {
  Shoot shoot{.lights = rings({{30, 4}, {50, 4}}), .width = 340, .height = 120};
  shoot.place = [](int photograph, Vec2 pixel) {
    const Vec2 from_middle = pixel - Vec2{170, 60};
    if (photograph == 2) return pixel + Vec2{0.6F, 0.4F};
    return photograph == 5 ? pixel + Vec2{-from_middle.y, from_middle.x} * 0.006F + Vec2{-2.2F, 1}
                           : pixel;
  };
  EXPECT_LT(shoot.error_of(*Opened(shoot).capture, 6), 0.008);
}

TEST(Rig, InspectionCanBeCancelled) {
  const Opened opened{Shoot{}};
  bool is_inspecting = false;
  const Progress progress(
      {.on_progress = [&](std::string_view stage,
                          double) { is_inspecting = stage == "inspecting photographs"; },
       .is_cancelled = [&] { return is_inspecting; }});
  EXPECT_THROW(open_capture(opened.folder.path(), {}, progress), Cancelled);
}

}  // namespace
}  // namespace trama::test
