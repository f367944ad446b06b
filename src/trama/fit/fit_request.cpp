#include "trama/fit/fit_request.h"

#include <fmt/core.h>

#include "trama/core/error.h"
#include "trama/core/file.h"
#include "trama/core/parallel.h"

namespace trama {

std::string size_to_type(std::uint64_t bytes) {
  std::uint64_t unit = 1;
  while (bytes / unit >= 100) unit *= 10;
  std::string text = format_bytes((bytes + unit - 1) / unit * unit);
  std::erase(text, ' ');
  return text;
}

MaterialInfo material_info(const CaptureInfo& capture, const FitOptions& options) {
  MaterialInfo info{options.model,           capture.width,  capture.height, capture.width_mm,
                    file_name(capture.path), capture.lights, capture.views};
  info.settings.push_back({"photographs", std::to_string(capture.shots.size())});
  info.settings.push_back(
      {"size budget", options.size_bytes == 0 ? "default" : format_bytes(options.size_bytes)});
  info.settings.insert(info.settings.end(), capture.reading.begin(), capture.reading.end());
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
      fmt::format("Use --size {} or more{}", size_to_type(min_bytes),
                  options.model == MaterialModel::pyramid ? "" : ", or --model pyramid"));
}

std::uint64_t bytes_beside_samples(const MemoryNeeds& needs, std::uint64_t decoding_bytes,
                                   int threads) {
  return std::max(needs.while_reading + threads * (needs.per_reader + decoding_bytes),
                  needs.while_working + threads * needs.per_worker);
}

std::uint64_t memory_for_samples(const CaptureInfo& capture, const FitOptions& options,
                                 const MemoryNeeds& needs) {
  const std::uint64_t needed =
      program_bytes + bytes_beside_samples(needs, capture.decoding_bytes, thread_count());
  return options.memory_bytes - std::min(needed, options.memory_bytes);
}

}  // namespace trama
