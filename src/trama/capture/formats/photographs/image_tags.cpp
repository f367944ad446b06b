// A tag that is right for one picture can be wrong for a set: a camera that points down turns its
// frames at random, and balances the white of each anew. So the set decides for all of its images.
#include "trama/capture/formats/photographs/image_tags.h"

#include <fmt/core.h>

#include <map>

#include "trama/capture/reading/conventions.h"
#include "trama/core/error.h"
#include "trama/core/text/charset.h"
#include "trama/image/color/color_profile.h"

namespace trama {
namespace {

using Layouts = std::vector<RasterLayout>;

/// "12 with one thing, 3 with another".
std::string tally(const std::map<std::string, std::size_t>& counts) {
  std::vector<std::string> parts;
  parts.reserve(counts.size());
  for (const auto& [what, count] : counts)
    parts.push_back(fmt::format("{} with {}", format_count(count), what));
  return list_some(parts, ", ", 8);
}

void settle_rotation(ImageSet& set, const Layouts& stored, const Progress& progress) {
  std::map<std::string, std::size_t> counts;
  for (const RasterLayout& layout : stored) {
    for (const auto& [name, orientation] : orientation_names) {
      if (orientation == layout.metadata.orientation) ++counts[std::string(name)];
    }
  }
  set.decoding.follows_orientation = counts.size() == 1;
  if (counts.size() > 1) {
    set.findings.push_back(
        {"rotation tags",
         fmt::format("they disagree ({}), so the stored pixels are used", tally(counts))});
    progress.warn(
        fmt::format("{}: its images' rotation tags disagree, so the stored pixels are used. If the "
                    "lights refer "
                    "to a turned picture, pass --input-orientation.",
                    set.path));
  } else if (stored[0].metadata.orientation != Orientation{}) {
    set.findings.push_back(
        {"rotation tags", fmt::format("all say {}, which is followed", counts.begin()->first)});
  }
}

void warn_of_profile_faults(const ImageSet& set, const Layouts& stored, const Progress& progress) {
  std::vector<std::string> faults;
  for (std::size_t i = 0; i < stored.size(); ++i) {
    const std::string& fault = stored[i].metadata.profile_fault;
    if (fault.empty()) continue;
    faults.push_back(
        fmt::format("the colour profile of \"{}\" {}", as_utf8(set.entries[i].name), fault));
  }
  if (faults.empty()) return;
  progress.warn(fmt::format(
      "{}: {}. Such a profile is passed over. If the images are not sRGB, pass --input-encoding.",
      set.path, list_some(faults, "; ", 2)));
}

void settle_profiles(ImageSet& set, const Layouts& stored, bool is_overridden,
                     const Progress& progress) {
  set.decoding.warnings = Progress();  // the set warns once, and not at each reading
  set.decoding.follows_profile = !is_overridden;
  if (!is_overridden) warn_of_profile_faults(set, stored, progress);
  std::map<std::string, std::size_t> counts;
  bool is_linear = true;
  for (const RasterLayout& layout : stored) {
    const ColorProfile* profile = layout.metadata.profile.get();
    ++counts[profile != nullptr ? profile->name : "none"];
    is_linear &= profile != nullptr && profile->plain_curve == Encoding::Curve::linear;
  }
  if (counts.size() == 1 && counts.contains("none")) return;
  set.findings.push_back(
      {"colour profile",
       fmt::format("{}, {}", counts.size() == 1 ? counts.begin()->first : tally(counts),
                   is_overridden ? "ignored since the encoding is given" : "followed")});
  if (is_overridden) return;
  set.conventions.encoding.basis = "after the colour profile";
  if (is_linear) {  // there is nothing to convert, so the samples can keep their depth
    set.decoding.follows_profile = false;
    set.conventions.encoding.value = linear_encoding;
  }
}

void settle_white_balance(ImageSet& set, const Layouts& stored) {
  std::array<std::vector<float>, 3> gains;
  bool has_raw = false;
  for (const RasterLayout& layout : stored) {
    has_raw |= layout.format == "camera RAW";
    const std::optional<Rgb>& balance = layout.metadata.white_balance;
    for (int c = 0; balance && c < 3; ++c) gains[c].push_back((*balance)[c]);
  }
  if (!has_raw) return;
  std::string text = "daylight for all, since the files state none";
  if (!gains[0].empty()) {
    Rgb median;
    for (int c = 0; c < 3; ++c) {
      std::ranges::sort(gains[c]);
      median[c] = gains[c][gains[c].size() / 2];
    }
    set.decoding.white_balance = median;
    text = fmt::format("red x {:.3g} and blue x {:.3g} for all, the median of the camera's choices",
                       median.x, median.z);
  }
  set.findings.push_back({"white balance", text});
}

/// Only a scanner's dpi measures the sample. Cameras and editors write one that means nothing.
void settle_physical_size(ImageSet& set, const Layouts& stored) {
  const ImageMetadata& first = stored[0].metadata;
  const bool is_transposed = set.decoding.follows_orientation && first.orientation.transpose;
  const float dpi = is_transposed ? first.dpi.y : first.dpi.x;
  constexpr float max_screen_dpi = 96.5F;
  if (dpi < max_screen_dpi || set.conventions.width_mm.value > 0) return;
  const float width_mm = (is_transposed ? stored[0].height : stored[0].width) * 25.4F / dpi;
  const auto any = [&](const auto& test) {
    return std::ranges::any_of(stored, test, &RasterLayout::metadata);
  };
  std::string doubt;
  constexpr std::array default_dpis{144L, 180L, 240L, 300L, 350L};
  if (any([](const ImageMetadata& tags) { return tags.is_from_camera; })) {
    doubt = "a camera wrote it";
  } else if (any([&](const ImageMetadata& tags) { return length(tags.dpi - first.dpi) > 1; })) {
    doubt = "the images disagree about it";
  } else if (first.device.empty() && std::ranges::count(default_dpis, std::lround(dpi)) > 0) {
    doubt = fmt::format(
        "editors write it by default and no scanner is named. If these are scans, "
        "pass --width-mm {:.4g}",
        width_mm);
  }
  if (doubt.empty()) {
    set.conventions.width_mm = {width_mm,
                                fmt::format("assumed to be scans at the {:.5g} dpi that they state",
                                            std::round(dpi * 10) / 10)};
  } else {
    set.findings.push_back(
        {"resolution", fmt::format("{:.0f} dpi is not taken for the size, since {}", dpi, doubt)});
  }
}

/// Machine-vision cameras put their 10 or 12 bits at the low end of 16, which looks nearly black.
void hint_at_unused_bits(ImageSet& set, const Layouts& stored, const Progress& progress) {
  if (!std::ranges::all_of(stored, [](const RasterLayout& layout) {
        return layout.sample == Raster::Sample::u16 && layout.format != "camera RAW";
      })) {
    return;
  }
  const auto steepest = std::ranges::min_element(set.entries, {}, [](const ImageEntry& entry) {
    return std::abs(entry.pair.light.theta_deg);
  });
  constexpr int max_12_bits = 4095;
  int brightest = 0;
  for (const ImageEntry* entry :
       {&*steepest, &set.entries[stored.size() / 2], &set.entries.back()}) {
    try {
      const Raster raster = decode_raster(set.files->read(entry->name), entry->name, as_stored);
      if (raster.sample != Raster::Sample::u16) return;
      const std::span<const std::uint16_t> samples = raster.samples<std::uint16_t>();
      const int colors = raster.channels < 3 ? 1 : 3;
      for (std::size_t i = 0; i < samples.size(); i += raster.channels) {
        brightest = std::max<int>(brightest, std::ranges::max(samples.subspan(i, colors)));
        if (brightest > max_12_bits) return;
      }
    } catch (const FormatError&) {
      return;  // it is reported when the image is read
    }
  }
  if (brightest == 0) return;
  const std::string text = fmt::format(
      "the 16-bit images reach only {} of 65,535, as if they held 12 bits. If they do, pass "
      "--input-encoding linear --input-scale 16{}",
      format_count(brightest), brightest < 1024 ? ", or 64 for 10 bits" : "");
  set.findings.push_back({"depth", text});
  progress.warn(fmt::format("{}: {}.", set.path, text));
}

/// Divides by the light's intensity, and blackens what is outside the mask.
Raster calibrated(const Raster& raster, const ImageSet& set, const std::string& name) {
  const Calibration& calibration = set.calibration;
  const auto found = calibration.intensities.find(name);
  const Rgb intensity = found != calibration.intensities.end() ? found->second : grey(1);
  const Image stored = image_from_raster(raster, calibration.encoding);
  const Image& mask = calibration.mask;
  if (!mask.empty() && (mask.width() != stored.width() || mask.height() != stored.height())) {
    throw FormatError(name, "is not of the size of mask.png", "");
  }
  Image image(stored.width(), stored.height());
  for (int y = 0; y < image.height(); ++y) {
    for (int x = 0; x < image.width(); ++x) {
      if (!mask.empty() && mask.at(x, y) == 0) continue;
      const Rgb color = stored.rgb(x, y);
      image.set_rgb(x, y, {color.x / intensity.x, color.y / intensity.y, color.z / intensity.z});
    }
  }
  return raster_from_image(image, Raster::Sample::f32, calibration.encoding);
}

}  // namespace

void settle_image_tags(ImageSet& set, const Layouts& stored, const CaptureOptions& options,
                       const Progress& progress) {
  Assumption<Encoding>& encoding = set.conventions.encoding;
  const auto is_stated = [](Encoding it) { return it.curve != Encoding::Curve::automatic; };
  settle_rotation(set, stored, progress);
  settle_profiles(set, stored, is_stated(options.encoding) || is_stated(encoding.value), progress);
  settle_white_balance(set, stored);
  settle_physical_size(set, stored);
  if (set.calibration.is_diligent && !is_stated(encoding.value) && !stored[0].metadata.profile &&
      stored[0].sample == Raster::Sample::u16) {
    encoding = {linear_encoding, "as DiLiGenT's 16-bit images are"};
  }
  set.calibration.encoding = is_stated(options.encoding) ? options.encoding : encoding.value;
  if (!options.scale) hint_at_unused_bits(set, stored, progress);
}

std::vector<float> exposures_of(const Layouts& layouts) {
  std::vector<float> exposures;
  const ExposureSettings first = layouts[0].metadata.exposure;
  for (const RasterLayout& layout : layouts) {
    const auto [time_s, f_number, iso] = layout.metadata.exposure;
    if (time_s == 0 || (f_number == 0) != (first.f_number == 0) || (iso == 0) != (first.iso == 0))
      return {};
    exposures.push_back(time_s * (iso > 0 ? iso : 1) / (f_number > 0 ? square(f_number) : 1));
  }
  return exposures;
}

Layouts settled_layouts(const ImageSet& set, Layouts stored) {
  for (RasterLayout& layout : stored) {
    layout = decoded_layout(layout, set.decoding);
    if (!set.calibration.changes_pixels()) continue;
    layout.sample = Raster::Sample::f32;
    layout.channels = 3;
  }
  return stored;
}

Raster decode_settled(const ImageSet& set, const std::string& name) {
  Raster raster = decode_raster(set.files->read(name), name, set.decoding);
  if (set.calibration.changes_pixels()) return calibrated(raster, set, name);
  return raster;
}

}  // namespace trama
