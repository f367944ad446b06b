#include "trama/capture/rig/inspection.h"

#include <fmt/core.h>

#include "trama/capture/reading/source.h"
#include "trama/capture/rig/alignment.h"
#include "trama/capture/rig/bad_frames.h"
#include "trama/capture/rig/gains.h"
#include "trama/capture/rig/list_check.h"

namespace trama {
namespace {

/// A view with fewer photographs has no majority by which to judge one.
constexpr std::size_t min_frames = 4;
/// Lamps are estimated, and lists doubted, only from views this near to the normal. From further
/// out, sheen and backscatter change the brightness in ways that no simple trend follows.
constexpr float min_frontal_cosine = 0.9F;
/// Fewer texels may all lie in one shadow, or in one highlight.
constexpr int min_inspected_side = 16;
/// Smaller overviews show too little to compare their patterns.
constexpr int min_pattern_side = 24;
/// Good rigs shake by a texel or two. That is corrected and listed, but is no cause for a warning.
constexpr float max_usual_motion = 3;

class Inspection {
 public:
  Inspection(const Capture& capture, const RigNotes& notes, const RigOptions& options,
             RigCorrections& corrections)
      : capture_(capture),
        info_(capture.info()),
        notes_(notes),
        options_(options),
        corrections_(corrections),
        lamp_gains_(info_.lights.size(), 1) {}

  /// The views come in order of their theta, so the frontal one is first.
  void inspect_view(int view, const Progress& progress) {
    Previews previews = take_previews(view, progress.part(0, 0.9));
    if (previews.size() < min_frames) return;
    set_aside(find_black_and_blown(previews), previews);
    const Image& overview = previews[0].overview.image;
    if (std::min(overview.width(), overview.height()) < min_pattern_side) return;
    set_aside(find_upside_down(previews), previews);
    if (previews.size() < min_frames) return;
    // Three photographs predict a fourth exactly, wherever it is.
    if (!options_.keep_alignment && previews.size() > min_frames)
      align_previews(capture_, previews, progress.part(0.9, 1));
    const bool is_frontal = previews[0].view.z >= min_frontal_cosine;
    if (is_frontal && contradicts_lights(previews)) is_list_doubted_ = true;
    if (is_list_doubted_) return;  // all that follows leans on the lights

    for (const Preview& preview : previews) corrections_.motions[preview.shot] = preview.motion;
    set_aside(find_blurred(previews), previews);
    if (view == 0 && is_frontal) inspect_lamps(previews);
    for (const Preview& preview : previews)
      corrections_.lighting.lamps[preview.shot].gain *=
          lamp_gains_[info_.shots[preview.shot].light];
  }

  void report(const Progress& progress) {
    const auto tell = [&](std::string_view topic, const std::string& text, bool warns = true) {
      corrections_.findings.push_back({fmt::format("{}{}", rig_topic, topic), text});
      if (warns) progress.warn(fmt::format("{}: {}.", info_.path, text));
    };
    if (!left_out_.empty()) {
      tell("bad frames", fmt::format("left out, unless you pass --keep-bad-frames: {}",
                                     list_some(left_out_, "; ", 20)));
    }
    if (!suspects_.empty()) {
      tell("doubtful frames",
           fmt::format("{}. {} used, so check or replace {}", list_some(suspects_, "; ", 20),
                       suspects_.size() == 1 ? "It is" : "They are",
                       suspects_.size() == 1 ? "it" : "them"));
    }
    if (is_list_doubted_) {
      tell("list",
           "the brightness of the photographs does not follow their lights, so the list "
           "probably belongs to another shoot, or is out of order. Check which photograph has "
           "which light, and --input-axes");
    }
    if (apparent_distance_ > 0) {
      tell("uneven light",
           fmt::format(
               "each photograph is brighter towards its lamp. If the sample is flat, the lamps are "
               "about {:.2g} image widths away: pass --light-distance with the measured distance, "
               "or --flat-field",
               apparent_distance_));
    }
    if (const auto [low, high] = std::ranges::minmax(lamp_gains_); low < high) {
      tell(
          "gains",
          fmt::format("the lamps or exposures are uneven, so estimated gains from {:.2f} to {:.2f} "
                      "are divided out (turn this off with --keep-brightness)",
                      low, high));
    }
    std::vector<std::string> moved;
    float largest = 0;
    for (std::size_t shot = 0; shot < info_.shots.size(); ++shot) {
      if (corrections_.motions[shot] == Motion{}) continue;
      moved.push_back(notes_.shots[shot].name);
      largest = std::max(largest, corrections_.motions[shot].reach(radius_of(info_)));
    }
    if (moved.empty()) return;
    tell("alignment",
         fmt::format("the camera or the sample moved by up to {:.1f} texels, so {} {} aligned "
                     "(turn this off with --keep-alignment)",
                     largest, list_some(moved, ", ", 4), moved.size() == 1 ? "is" : "are"),
         largest > max_usual_motion);
  }

 private:
  /// In the order of the list, and with what is known of the lamps already corrected.
  Previews take_previews(int view, const Progress& progress) const {
    std::vector<std::size_t> shots;
    for (std::size_t shot = 0; shot < info_.shots.size(); ++shot) {
      if (info_.shots[shot].view == view) shots.push_back(shot);
    }
    if (shots.size() < min_frames) return {};
    std::ranges::sort(shots, {}, [&](std::size_t shot) { return notes_.shots[shot].record; });
    Previews previews(shots.size());
    const auto take = [&](std::size_t i) {
      previews[i] = take_preview(capture_, shots[i]);
      Image& image = previews[i].overview.image;
      for (int y = 0; y < image.height(); ++y) {
        for (int x = 0; x < image.width(); ++x) {
          image.at(x, y) *= corrections_.lighting
                                .correction(shots[i], place_of(x, y, image.width(), image.height()))
                                .y;
        }
      }
    };
    for_each_photograph(capture_, shots.size(), take, progress);
    return previews;
  }

  /// Notes the frames, and takes the useless ones out of the further tests.
  void set_aside(const std::vector<BadFrame>& frames, Previews& previews) {
    // A fault is an exception. What half of the photographs have belongs to the sample.
    if (2 * frames.size() >= previews.size()) return;
    for (const BadFrame& frame : frames) {
      const bool is_left_out = frame.is_useless() && !options_.keep_bad_frames;
      (is_left_out ? left_out_ : suspects_)
          .push_back(fmt::format("{} {}", notes_.shots[frame.shot].name, frame.description()));
      corrections_.is_left_out[frame.shot] = is_left_out;
      if (frame.is_useless())
        std::erase_if(previews, [&](const Preview& preview) { return preview.shot == frame.shot; });
    }
  }

  void inspect_lamps(const Previews& previews) {
    const Lighting::Lamp& lamp = corrections_.lighting.lamps[previews[0].shot];
    if (!lamp.flat_field.empty()) return;
    if (lamp.distance == 0 && !options_.far_lights)
      apparent_distance_ = apparent_light_distance(previews, notes_.framing);
    if (options_.keep_brightness || notes_.shots[0].intensity > 0) return;
    const std::vector<float> gains = estimate_gains(previews);
    for (std::size_t i = 0; i < gains.size(); ++i)
      lamp_gains_[info_.shots[previews[i].shot].light] = gains[i];
  }

  const Capture& capture_;
  const CaptureInfo& info_;
  const RigNotes& notes_;
  const RigOptions& options_;
  RigCorrections& corrections_;
  /// For each light. The other views share the lamps of the frontal one.
  std::vector<float> lamp_gains_;
  std::vector<std::string> left_out_;
  std::vector<std::string> suspects_;
  bool is_list_doubted_ = false;
  float apparent_distance_ = 0;
};

}  // namespace

void inspect_photographs(const Capture& capture, const RigNotes& notes, const RigOptions& options,
                         RigCorrections& corrections, const Progress& progress) {
  if (std::min(capture.info().width, capture.info().height) < min_inspected_side) return;
  Inspection inspection(capture, notes, options, corrections);
  const double views = static_cast<double>(capture.info().views.size());
  for (int view = 0; view < views; ++view)
    inspection.inspect_view(view, progress.part(view / views, (view + 1) / views));
  inspection.report(progress);
}

}  // namespace trama
