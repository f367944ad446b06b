// Reads a capture that has an image file for each photograph. image_files.cpp finds the files and
// their directions; this checks that they agree, and decodes them on demand.
#include "trama/capture/formats/image_set.h"

#include <fmt/core.h>

#include <cstring>
#include <map>
#include <numeric>
#include <set>

#include "trama/capture/formats/image_names.h"
#include "trama/capture/formats/photographs/image_tags.h"
#include "trama/capture/reading/sample_kernels.h"
#include "trama/core/error.h"
#include "trama/core/parallel.h"
#include "trama/core/text/charset.h"

namespace trama {
namespace {

using Sample = RasterLayout::Sample;

/// What a look at one image found: its layout, or else what is wrong with it.
struct Inspection {
  RasterLayout layout;
  std::string fault;
  std::string remedy;
};

std::string quoted(const std::string& name) { return '"' + as_utf8(name) + '"'; }

/// Joins a name and a cause. Most causes continue the sentence, as "is empty" does, but some are
/// sentences of their own.
std::string fault_of(const std::string& name, const Error& error) {
  const bool is_sentence = error.cause().starts_with("the ") || error.cause().starts_with("an ");
  return quoted(name) + (is_sentence ? ": " : " ") + error.cause();
}

RasterLayout read_layout(const FileSet& files, const std::string& name) {
  const std::uint64_t size = files.size(name);
  // Most headers end within a kilobyte, and those of cameras within some megabytes.
  for (std::uint64_t count = 1 << 10;; count <<= 7) {
    const Bytes head = files.head(name, count);
    if (!has_leading_header(head)) return decode_layout(files.read(name), name, size, as_stored);
    try {
      return decode_layout(head, name, size, as_stored);
    } catch (const FormatError&) {
      if (count >= std::min<std::uint64_t>(size, 1 << 24) || !has_image_signature(head)) throw;
    }
  }
}

Inspection inspect(const FileSet& files, const std::string& name, bool decodes) {
  try {
    const RasterLayout layout = read_layout(files, name);
    // This leaves room for a hundred spectral channels of floats, and for any metadata.
    constexpr std::uint64_t max_bytes_per_pixel = 512;
    if (files.size(name) > max_bytes_per_pixel * layout.pixel_count() + limits::text_bytes) {
      throw FormatError(name,
                        fmt::format("takes {}, far more than its {} x {} pixels need",
                                    format_bytes(files.size(name)), layout.width, layout.height),
                        "Save it anew");
    }
    if (decodes) decode_raster(files.read(name), name, as_stored);
    return {layout};
  } catch (const Error& error) {
    return {{}, fault_of(name, error), error.remedy()};
  }
}

/// Marks the images that lack the commonest size, and returns that size.
std::pair<int, int> settle_size(const ImageSet& set, std::vector<Inspection>& images) {
  std::map<std::pair<int, int>, std::size_t> counts;
  for (const Inspection& image : images) {
    if (image.fault.empty()) ++counts[{image.layout.width, image.layout.height}];
  }
  if (counts.empty()) {
    throw FormatError(set.path, "none of its images can be read: " + images[0].fault,
                      images[0].remedy);
  }
  std::pair<int, int> size = counts.begin()->first;
  for (const auto& [other, count] : counts) {
    if (count >= counts[size]) size = other;
  }
  for (std::size_t i = 0; i < images.size(); ++i) {
    const RasterLayout& layout = images[i].layout;
    if (!images[i].fault.empty() || size == std::pair{layout.width, layout.height}) continue;
    images[i].fault = fmt::format("{} is {} x {}, but {} other images are {} x {}",
                                  quoted(set.entries[i].name), layout.width, layout.height,
                                  format_count(counts[size]), size.first, size.second);
  }
  return size;
}

std::string describe_layouts(const std::vector<RasterLayout>& layouts) {
  constexpr std::array depths{"8-bit", "16-bit", "floating-point"};
  std::map<std::tuple<std::string_view, Sample, int>, std::size_t> counts;
  for (const RasterLayout& layout : layouts)
    ++counts[{layout.format, layout.sample, layout.channels}];
  std::vector<std::string> kinds;
  for (const auto& [kind, count] : counts) {
    const auto [format, sample, channels] = kind;
    kinds.push_back(fmt::format("{} {} {} {}{}", format_count(count),
                                depths[static_cast<int>(sample)], channels < 3 ? "grey" : "colour",
                                format, channels % 2 == 0 ? " (alpha is ignored)" : ""));
  }
  return list_some(kinds, ", ", 6);
}

/// Some pixels of a raster, as one row.
Raster gather_pixels(const Raster& raster, Indices pixels) {
  Raster row(static_cast<const RasterLayout&>(raster));
  row.width = static_cast<int>(pixels.size());
  row.height = 1;
  row.allocate();
  const std::size_t size = raster.pixel_bytes();
  for_each_run(pixels, [&](std::size_t first, std::size_t count) {
    std::memcpy(row.row(0) + first * size, raster.row(0) + pixels[first] * size, count * size);
  });
  return row;
}

/// The linear values of some pixels, as [channel][pixel]. Only those are converted.
void read_pixels(const Raster& raster, Indices pixels, Encoding encoding, std::span<float> rgb) {
  // Without an early exit, this loop is vectorised.
  std::uint32_t breaks = 0;
  for (std::size_t i = 1; i < pixels.size(); ++i) breaks |= pixels[i] - pixels[i - 1] - 1;
  const Raster gathered = breaks != 0 ? gather_pixels(raster, pixels) : Raster();
  for (int c = 0; c < 3; ++c) {
    read_channel(breaks != 0 ? gathered : raster, raster.channels < 3 ? 0 : c,
                 breaks != 0 ? 0 : pixels[0], encoding,
                 rgb.subspan(c * pixels.size(), pixels.size()));
  }
}

class ImageSource final : public CaptureSource {
 public:
  ImageSource(ImageSet set, const std::vector<RasterLayout>& stored) : set_(std::move(set)) {
    const std::vector<RasterLayout> layouts = settled_layouts(set_, stored);
    description_ = {.format = set_.format,
                    .width = layouts[0].width,
                    .height = layouts[0].height,
                    .access = Capture::Access::by_shot,
                    .conventions = set_.conventions,
                    .findings = {{"files", describe_layouts(stored)}}};
    description_.exposures = exposures_of(stored);
    description_.findings.insert(description_.findings.end(), set_.findings.begin(),
                                 set_.findings.end());
    for (const ImageEntry& entry : set_.entries) {
      description_.pairs.push_back(entry.pair);
      description_.lamps.push_back(entry.lamp);
    }

    std::set<Sample> samples;
    for (const RasterLayout& layout : layouts) samples.insert(layout.sample);
    description_.is_8_bit = samples == std::set{Sample::u8};
    // Beside the pixels, a decoder holds its file, and perhaps coefficients or a turned copy.
    constexpr std::uint64_t copies = 3;
    description_.decoding_bytes =
        copies * layouts[0].pixel_count() *
        std::ranges::max(layouts, {}, &RasterLayout::pixel_bytes).pixel_bytes();
    Conventions& conventions = description_.conventions;
    const bool is_mixed = samples.size() > 1 && samples.contains(Sample::f32);
    if (!is_mixed)
      conventions.encoding.value = resolved(conventions.encoding.value, *samples.begin());

    const bool may_be_xyz = layouts[0].format == "OpenEXR" && layouts[0].channels >= 3;
    if (may_be_xyz && layouts[0].known_primaries) {
      conventions.channels.basis = "stated by the files";
    } else if (may_be_xyz && is_utia_name(set_.entries[0].name)) {
      assume_utia_xyz();
    }
  }

  std::string record_name(std::size_t record) const override {
    return quoted(set_.entries[record].name);
  }

  void read(Indices records, Indices texels, std::span<float> rgb) const override {
    read_linear(records, texels, linear_encoding, rgb);
  }

  void read_linear(Indices records, Indices texels, Encoding encoding,
                   std::span<float> rgb) const override {
    const std::size_t size = 3 * texels.size();
    for (std::size_t r = 0; r < records.size(); ++r)
      open_record(records[r], encoding)(texels, rgb.subspan(r * size, size));
  }

  RecordReader open_record(std::size_t record, Encoding encoding) const override {
    return
        [raster = std::make_shared<const Raster>(decode(record)), encoding](
            Indices texels, std::span<float> rgb) { read_pixels(*raster, texels, encoding, rgb); };
  }

  bool read_bytes(std::size_t record, std::span<std::uint8_t> planes) const override {
    const Raster raster = decode(record);
    if (raster.sample != Sample::u8) return false;
    const ByteView pixels = raster.samples();
    if (raster.channels == 3) {
      split_planes(pixels, planes);
      return true;
    }
    std::uint8_t* to = planes.data();
    for (int c = 0; c < 3; ++c) {
      for (std::size_t i = raster.channels < 3 ? 0 : c; i < pixels.size(); i += raster.channels) {
        *to++ = pixels[i];
      }
    }
    return true;
  }

 private:
  Raster decode(std::size_t record) const {
    const std::string& name = set_.entries[record].name;
    try {
      Raster raster = decode_settled(set_, name);
      if (raster.width == description_.width && raster.height == description_.height) return raster;
      throw FormatError(name, "has changed its size since it was opened", "");
    } catch (const Error& error) {
      throw FormatError(set_.path, fault_of(name, error),
                        "Replace or remove it, or pass --skip-bad-images");
    }
  }

  /// UTIA gives Y from 0 to 100 in its containers. Whether its EXRs do is not documented, so one
  /// of them decides: no material reflects twice what white does, on average.
  void assume_utia_xyz() {
    const auto steepest = std::ranges::min_element(set_.entries, {}, [](const ImageEntry& entry) {
      return std::abs(entry.pair.light.theta_deg);
    });
    const Raster raster = decode(steepest - set_.entries.begin());
    std::vector<float> y(raster.pixel_count());
    read_channel(raster, 1, 0, linear_encoding, y);
    const double mean = std::accumulate(y.begin(), y.end(), 0.0) / y.size();
    description_.conventions.channels = {Channels::xyz, "assumed for EXRs named as UTIA's are"};
    description_.conventions.scale = {
        mean > 2 ? 0.01F : 1.0F,
        fmt::format("white is assumed to be {}, as Y averages {:.3g}", mean > 2 ? 100 : 1, mean)};
  }

  ImageSet set_;
};

}  // namespace

std::unique_ptr<CaptureSource> open_image_set(ImageSet set, const CaptureOptions& options,
                                              const Progress& progress) {
  require_capture_shape(set.path, 1, 1, std::ssize(set.entries));
  std::vector<Inspection> images(set.entries.size());
  parallel_for(
      images.size(),
      [&](std::size_t i) {
        images[i] = inspect(*set.files, set.entries[i].name,
                            options.skip_bad_images || options.check_images);
      },
      progress.part(0, 1, "checking images"));
  const auto [width, height] = settle_size(set, images);
  // The limit on texels is for what a crop or a reduction leaves.
  require_image_size(set.path, width, height);

  std::vector<ImageEntry> sound;
  std::vector<RasterLayout> layouts;
  std::vector<std::string> faults;
  for (std::size_t i = 0; i < images.size(); ++i) {
    if (images[i].fault.empty()) {
      sound.push_back(std::move(set.entries[i]));
      layouts.push_back(images[i].layout);
    } else {
      faults.push_back(std::move(images[i].fault));
    }
  }
  settle_bad_images(set.path, faults, options, progress);
  if (!faults.empty()) set.findings.push_back({"left out", list_some(faults, "; ", 5)});
  set.entries = std::move(sound);
  settle_image_tags(set, layouts, options, progress);
  return std::make_unique<ImageSource>(std::move(set), layouts);
}

}  // namespace trama
