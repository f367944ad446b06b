#include "trama/fit/fit_request.h"

#include <fmt/core.h>

#include "trama/core/error.h"
#include "trama/core/file.h"

namespace trama {
namespace {

/// A size that, typed back as it is printed, is at least `bytes`.
std::string rounded_up(std::uint64_t bytes) {
  std::uint64_t unit = 1;
  while (bytes / unit >= 100) unit *= 10;
  std::string text = format_bytes((bytes + unit - 1) / unit * unit);
  std::erase(text, ' ');
  return text;
}

}  // namespace

MaterialInfo material_info(const CaptureInfo& capture, const FitOptions& options) {
  MaterialInfo info{options.model,           capture.width,  capture.height, capture.width_mm,
                    file_name(capture.path), capture.lights, capture.views};
  info.settings.push_back({"photographs", std::to_string(capture.shots.size())});
  info.settings.push_back(
      {"size budget", options.size_bytes == 0 ? "default" : format_bytes(options.size_bytes)});
  return info;
}

void require_lights(const CaptureInfo& capture, const FitOptions& options, std::size_t min_lights) {
  if (capture.lights.size() >= min_lights) return;
  throw RequestError(capture.path,
                     fmt::format("has {} light direction{}, and the {} model needs at least {}",
                                 capture.lights.size(), capture.lights.size() == 1 ? "" : "s",
                                 name_of(options.model), min_lights),
                     "Add photographs under other lights, or use --model pyramid");
}

void require_size(const CaptureInfo& capture, const FitOptions& options, std::uint64_t min_bytes) {
  if (options.size_bytes == 0 || options.size_bytes >= min_bytes) return;
  throw RequestError(
      capture.path,
      fmt::format("its {} material cannot be as small as {}", name_of(options.model),
                  format_bytes(options.size_bytes)),
      fmt::format("Use --size {} or more{}", rounded_up(min_bytes),
                  options.model == MaterialModel::pyramid ? "" : ", or --model pyramid"));
}

std::uint64_t memory_for_samples(const CaptureInfo& capture, const FitOptions& options,
                                 std::uint64_t working_bytes) {
  // An allowance for the program itself and for the capture's reader.
  constexpr int program_bytes = 60'000'000;
  const std::uint64_t needed = working_bytes + program_bytes;
  if (needed <= options.memory_bytes) return options.memory_bytes - needed;
  if (options.memory_bytes == FitOptions().memory_bytes) return 0;
  throw RequestError(
      capture.path,
      fmt::format("cannot be fitted in {} of memory", format_bytes(options.memory_bytes)),
      fmt::format("Use --memory {} or more, or crop it with `trama convert`", rounded_up(needed)));
}

}  // namespace trama
