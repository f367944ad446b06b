#include "trama/capture/rig/rig.h"

#include <fmt/core.h>

#include "trama/capture/rig/inspection.h"
#include "trama/capture/rig/statistics.h"
#include "trama/core/error.h"

namespace trama {
namespace {

/// Larger sets come from laboratories' robots, and a second pass over them would be slow.
constexpr std::size_t max_inspected_shots = 1024;
/// The previews of one view are held together. This many take about 150 MB.
constexpr std::size_t max_inspected_lights = 512;
/// A nearer lamp would hang over the sample's edge, or touch it.
constexpr float min_light_distance = 0.1F;

void add_rig_finding(RigCorrections& corrections, std::string_view topic, std::string text) {
  corrections.findings.push_back({fmt::format("{}{}", rig_topic, topic), std::move(text)});
}

/// Divides out a number that the files state for every photograph, unless all have the same.
void divide_by_stated(const RigNotes& notes, float ShotNote::* number, std::string_view topic,
                      std::string_view origin, RigCorrections& corrections) {
  std::vector<float> values(notes.shots.size());
  std::ranges::transform(notes.shots, values.begin(), number);
  const auto [low, high] = std::ranges::minmax(values);
  if (!(low > 0) || !std::isfinite(high) || high < 1.001F * low) return;
  const float usual = median_of(values);
  for (std::size_t shot = 0; shot < values.size(); ++shot)
    corrections.lighting.lamps[shot].gain *= values[shot] / usual;
  add_rig_finding(corrections, topic,
                  fmt::format("{}, from {:.2f} to {:.2f} of the median, are divided out (turn this "
                              "off with --keep-brightness)",
                              origin, low / usual, high / usual));
}

void place_lamps(const CaptureInfo& info, const RigNotes& notes, const RigOptions& options,
                 RigCorrections& corrections, const Progress& progress) {
  const bool has_positions = notes.shots[0].light_distance_mm > 0 && !options.far_lights;
  if (options.light_distance == 0 && !has_positions) return;
  if (options.light_distance == 0 && info.width_mm == 0) {
    progress.warn(
        fmt::format("{}: the lamps' positions give only their directions, since the "
                    "sample's size is not known. Pass --width-mm.",
                    info.path));
    return;
  }
  std::vector<float> distances;
  for (const ShotNote& note : notes.shots) {
    distances.push_back(options.light_distance != 0
                            ? options.light_distance
                            : note.light_distance_mm * notes.framing.size.x / info.width_mm);
    if (!(distances.back() >= min_light_distance) || !std::isfinite(distances.back())) {
      throw RequestError(
          info.path,
          fmt::format("the lamp of {} cannot be {:.2g} image widths from the sample", note.name,
                      distances.back()),
          "Give a distance of 0.1 widths or more, and positions and --width-mm in millimetres");
    }
    corrections.lighting.lamps[distances.size() - 1].distance = distances.back();
  }
  const auto [low, high] = std::ranges::minmax(distances);
  add_rig_finding(
      corrections, "near lamps",
      fmt::format("fall-off and direction are corrected for lamps {:.3g}{} image widths away ({})",
                  low, high > 1.005F * low ? fmt::format(" to {:.3g}", high) : "",
                  options.light_distance > 0 ? "as you asked"
                                             : "from the list; turn this off with --far-lights"));
}

/// The frontal view shows the normals best. The other views are rectified to match it.
void find_normals(const Capture& capture, RigCorrections& corrections, const Progress& progress) {
  std::vector<std::size_t> shots;
  for (std::size_t shot = 0; shot < capture.info().shots.size(); ++shot) {
    if (capture.info().shots[shot].view == 0 && !corrections.is_left_out[shot])
      shots.push_back(shot);
  }
  if (shots.size() < 3) return;
  corrections.lighting.normals =
      normals_under_near_lamps(capture, shots, corrections.motions, corrections.lighting, progress);
}

}  // namespace

Framing framing_of(int stored_width, int stored_height, const CaptureOptions& options) {
  const int width = options.orientation.transpose ? stored_height : stored_width;
  const int height = options.orientation.transpose ? stored_width : stored_height;
  const Crop crop = options.crop.value_or(Crop{0, 0, width, height});
  const float unit = static_cast<float>(width);
  return {Vec2{crop.x - width / 2.0F, height / 2.0F - crop.y} / unit,
          {crop.width / unit, crop.height / unit}};
}

std::shared_ptr<const Capture> correct_rig(std::shared_ptr<const Capture> capture,
                                           const RigNotes& notes, const CaptureOptions& options,
                                           const Progress& progress) {
  const CaptureInfo& info = capture->info();
  const RigOptions& rig = options.rig;
  RigCorrections corrections{.lighting = {.framing = notes.framing},
                             .motions = std::vector<Motion>(info.shots.size()),
                             .is_left_out = std::vector<bool>(info.shots.size())};
  for (const Shot shot : info.shots)
    corrections.lighting.lamps.push_back({unit_vector(info.lights[shot.light])});

  if (!rig.keep_brightness) {
    divide_by_stated(notes, &ShotNote::exposure, "exposures", "the exposures in EXIF", corrections);
    if (rig.flat_field.empty() && !rig.is_flat_field)
      divide_by_stated(notes, &ShotNote::intensity, "intensities", "the list's intensities",
                       corrections);
  }
  place_lamps(info, notes, rig, corrections, progress);
  if (!rig.flat_field.empty()) {
    if (rig.inspects)
      read_flat_fields(info, options, corrections.lighting,
                       progress.part(0, 0.3, "reading the flat field"));
    add_rig_finding(corrections, "flat field",
                    "the lamps' strengths, colours and fall-off are divided out (as you asked)");
  }
  if (rig.inspects && notes.is_photographs && info.shots.size() <= max_inspected_shots &&
      info.lights.size() <= max_inspected_lights) {
    try {
      RigCorrections found = corrections;
      inspect_photographs(*capture, notes, rig, found,
                          progress.part(0.3, 0.7, "inspecting photographs"));
      corrections = std::move(found);
    } catch (const FormatError& error) {
      // The damaged image is an error for whoever reads it, but the others can still be looked at.
      add_rig_finding(corrections, "inspection", "not possible: " + error.cause());
    }
  }
  if (rig.inspects && corrections.lighting.lamps[0].distance > 0)
    find_normals(*capture, corrections, progress.part(0.7, 1, "correcting near lamps"));
  if (corrections.findings.empty()) return capture;
  return corrected_capture(std::move(capture), std::move(corrections));
}

}  // namespace trama
