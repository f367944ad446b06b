#include "trama/capture/reading/source.h"

#include <fmt/core.h>

#include "trama/capture/reading/sample_kernels.h"
#include "trama/core/error.h"
#include "trama/core/limits.h"

namespace trama {

std::string CaptureSource::record_name(std::size_t record) const {
  return fmt::format("image {}", record + 1);
}

void CaptureSource::read_linear(Indices records, Indices texels, Encoding encoding,
                                std::span<float> rgb) const {
  read(records, texels, rgb);
  if (encoding.curve == Encoding::Curve::linear) return;
  scale_and_clamp(rgb, 1);  // the curves are not meant for NaN or negative values
  linearize(rgb, encoding);
}

CaptureSource::RecordReader CaptureSource::open_record(std::size_t /*record*/,
                                                       Encoding /*encoding*/) const {
  return {};
}

bool CaptureSource::read_bytes(std::size_t /*record*/, std::span<std::uint8_t> /*planes*/) const {
  return false;
}

void require_capture_shape(const std::string& path, std::int64_t width, std::int64_t height,
                           std::int64_t records) {
  require_image_size(path, width, height);
  if (width * height > limits::texels) {
    throw LimitError(path,
                     fmt::format("has {} x {} texels, and the limit is {} in all", width, height,
                                 format_count(limits::texels)),
                     "Crop the images, or scale them down");
  }
  if (records < 1 || records > limits::direction_pairs) {
    throw LimitError(path,
                     fmt::format("has {} images, and the limits are 1 to {}", records,
                                 format_count(limits::direction_pairs)),
                     "Check that the file is whole, or use fewer directions");
  }
}

std::string list_some(const std::vector<std::string>& items, std::string_view separator,
                      std::size_t max_items) {
  std::string text;
  for (std::size_t i = 0; i < std::min(items.size(), max_items); ++i) {
    text += fmt::format("{}{}", i > 0 ? separator : "", items[i]);
  }
  if (items.size() <= max_items) return text;
  return fmt::format("{}{}and {} more", text, separator, format_count(items.size() - max_items));
}

void settle_bad_images(const std::string& path, const std::vector<std::string>& faults,
                       const CaptureOptions& options, const Progress& progress) {
  if (faults.empty()) return;
  if (!options.skip_bad_images) {
    throw FormatError(path, list_some(faults, "; ", 5),
                      fmt::format("Replace or remove {}, or pass --skip-bad-images",
                                  faults.size() == 1 ? "it" : "them"));
  }
  progress.warn(fmt::format("{}: going on without {} bad image{}: {}.", path,
                            format_count(faults.size()), faults.size() == 1 ? "" : "s",
                            list_some(faults, "; ", 20)));
}

}  // namespace trama
