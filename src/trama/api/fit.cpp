#include "trama/api/fit.h"

#include <fmt/core.h>

#include "trama/api/convert.h"
#include "trama/capture/directions/pair_grid.h"
#include "trama/capture/formats/raw_images.h"
#include "trama/capture/reading/conventions.h"
#include "trama/core/limits.h"
#include "trama/fit/fit.h"
#include "trama/fit/measures/compare.h"

namespace trama::api {
namespace {

/// A kilometre. Any more is surely a mistake.
constexpr float max_width_mm = 1e6F;

CaptureOptions capture_options(const OpenOptions& options) {
  const std::optional<Encoding> encoding =
      options.encoding.empty() ? Encoding() : parse_encoding(options.encoding);
  if (!encoding) {
    throw RequestError("", fmt::format("there is no encoding \"{}\"", options.encoding),
                       "Use srgb, linear or a gamma such as 2.2");
  }
  if (options.max_side < 0 || options.max_side > limits::image_side) {
    throw RequestError("", fmt::format("a side cannot have {} texels", options.max_side),
                       fmt::format("Give 1 to {}, or 0 to keep them all", limits::image_side));
  }
  if (options.width_mm >= 0 && options.width_mm <= max_width_mm) {
    return {.encoding = *encoding,
            .rig = {options.light_distance, options.flat_field, options.far_lights,
                    options.keep_bad_frames, options.keep_brightness, options.keep_alignment},
            .width_mm = options.width_mm,
            .max_side = options.max_side,
            .skip_bad_images = options.skip_bad_images};
  }
  throw RequestError("", fmt::format("a sample cannot be {} mm wide", options.width_mm),
                     "Give 0 to 1,000,000");
}

template <typename Sample>
Capture capture_of(std::span<const Sample> images, int width, int height,
                   std::span<const Angles> lights, std::span<const Angles> views,
                   const OpenOptions& options) {
  const std::string name = "arrays";
  require_capture_shape(name, width, height, std::ssize(lights));
  const std::size_t samples = 3 * static_cast<std::size_t>(width) * height;
  if (views.size() != lights.size() || images.size() != samples * lights.size()) {
    throw RequestError(name,
                       fmt::format("{} images come with {} lights and {} views",
                                   images.size() / samples, lights.size(), views.size()),
                       "Give a light and a view for each image");
  }
  constexpr bool is_bytes = sizeof(Sample) == 1;
  CaptureSource::Description description{
      .format = "arrays in memory", .width = width, .height = height};
  if (is_bytes) description.conventions.encoding.value = {Encoding::Curve::srgb};
  const auto copy = std::make_shared<std::vector<Sample>>(images.begin(), images.end());
  formats::RawImages raw{.read = [copy](std::uint64_t offset, std::span<std::uint8_t> to) {
    std::memcpy(to.data(), reinterpret_cast<const std::uint8_t*>(copy->data()) + offset, to.size());
  }};
  for (std::size_t i = 0; i < lights.size(); ++i) {
    description.pairs.push_back({to_direction(lights[i]), to_direction(views[i])});
    raw.places.push_back({i * samples * sizeof(Sample), is_bytes ? Scalar::u8 : Scalar::f32});
  }
  return Capture(make_capture(name,
                              formats::open_raw_images(std::move(description), std::move(raw)),
                              capture_options(options), {}));
}

std::vector<Angles> to_angles(const std::vector<Direction>& directions) {
  std::vector<Angles> angles(directions.size());
  std::ranges::transform(directions, angles.begin(),
                         [](Direction d) { return Angles{d.theta_deg, d.phi_deg}; });
  return angles;
}

}  // namespace

Capture Capture::open(const std::string& path, const OpenOptions& options,
                      const Progress& progress) {
  return Capture(open_capture(path, capture_options(options), progress));
}

Capture Capture::from_images(std::span<const float> images, int width, int height,
                             std::span<const Angles> lights, std::span<const Angles> views,
                             const OpenOptions& options) {
  return capture_of(images, width, height, lights, views, options);
}

Capture Capture::from_images(std::span<const std::uint8_t> images, int width, int height,
                             std::span<const Angles> lights, std::span<const Angles> views,
                             const OpenOptions& options) {
  return capture_of(images, width, height, lights, views, options);
}

int Capture::width() const { return inner_->info().width; }
int Capture::height() const { return inner_->info().height; }
float Capture::width_mm() const { return inner_->info().width_mm; }
std::vector<Angles> Capture::lights() const { return to_angles(inner_->info().lights); }
std::vector<Angles> Capture::views() const { return to_angles(inner_->info().views); }

Picture Capture::slice(Angles light, Angles view) const {
  return to_picture(trama::slice(*inner_, to_direction(light), to_direction(view)));
}

Material fit(const Capture& capture, const FitOptions& options, const Progress& progress) {
  trama::FitOptions chosen{.model = parse_model(options.model),
                           .size_bytes = options.size_bytes,
                           .components = options.components};
  if (options.memory_bytes > 0) chosen.memory_bytes = options.memory_bytes;
  return Material(trama::fit(capture.inner(), chosen, progress));
}

double psnr_db(const Capture& capture, const Material& material, int components,
               const Progress& progress) {
  return compare(capture.inner(), *material.inner(), {.components = components}, progress).psnr_db;
}

}  // namespace trama::api
