// Fits the relief model: a height field with a Ward BRDF in each texel. This file runs the stages,
// which docs/relief.md describes:
//
// 1. Choose and read the photographs (photos.cpp).
// 2. Find normals by photometric stereo, and heights from them and from parallax (geometry.cpp).
// 3. Calibrate the depth (depth.cpp) and fit the reflectance (reflectance.cpp), in turns.
// 4. Fit a table of gains over lights and views (response.cpp).
// 5. Quantise the maps to the size budget.

#include "trama/fit/relief/fit_relief.h"

#include <fmt/core.h>

#include "trama/core/error.h"
#include "trama/core/file.h"
#include "trama/core/parallel.h"
#include "trama/fit/fit_request.h"
#include "trama/fit/relief/depth.h"
#include "trama/fit/relief/geometry.h"
#include "trama/fit/relief/reflectance.h"
#include "trama/fit/relief/response.h"
#include "trama/material/container/material_file.h"
#include "trama/material/relief/height_fields.h"

namespace trama {
namespace {

/// The fit holds this many photographs even on the tightest memory budget.
constexpr std::size_t min_photos = 16;

/// Lights in one plane through the sample say nothing of the slope across that plane.
bool has_spread_lights(const CaptureInfo& capture) {
  const std::vector<Vec3> lights = unit_vectors(capture.lights);
  const auto farthest = [&](const auto& distance) {
    return std::ranges::max(lights, {}, distance);
  };
  const Vec3 second = farthest([&](Vec3 light) { return length(cross(light, lights[0])); });
  const Vec3 across = normalize(cross(second, lights[0]));
  const auto off_plane = [&](Vec3 light) { return std::abs(dot(light, across)); };
  // Lights within about a degree of a line or a plane count as lying in it.
  constexpr float min_sine = 0.02F;
  return length(cross(second, lights[0])) > min_sine && off_plane(farthest(off_plane)) > min_sine;
}

void require_spread_lights(const CaptureInfo& capture) {
  if (has_spread_lights(capture)) return;
  throw RequestError(capture.path, "has all its lights in one plane, so they cannot tell normals",
                     "Add photographs under lights from the side, or use --model pyramid");
}

/// The size of a file whose maps are one black texel.
std::uint64_t overhead_bytes(const MaterialInfo& info) {
  const Image black(1, 1);
  return encode_material(
             ReliefMaterial(info, {{{1, 1, 1}, black}, {black, black, black, {1, 1, 1, 0.5F}}}))
      .size();
}

std::uint64_t photo_bytes(const CaptureInfo& capture) { return 4 * capture.texel_count(); }

/// For the maps and the solver, and for the pairs of images in stereo matching.
std::uint64_t relief_map_bytes(const CaptureInfo& capture) {
  constexpr int map_bytes = 244;
  constexpr int stereo_bytes = 400;
  return (map_bytes + (capture.views.size() > 1 ? stereo_bytes : 0)) * capture.texel_count();
}

std::size_t affordable_photos(const CaptureInfo& capture, const FitOptions& options) {
  const std::uint64_t others =
      program_bytes + std::max(relief_map_bytes(capture), capture.decoding_bytes);
  return std::max<std::size_t>(
      min_photos,
      (options.memory_bytes - std::min(others, options.memory_bytes)) / photo_bytes(capture));
}

/// Depth and reflectance each need the other, so they take turns.
ReliefData fit_maps(relief::Photos photos, int clusters, const Progress& progress) {
  ReliefData data = relief::fit_geometry(photos, progress.part(0, 0.45));
  const Image open = relief::openness(photos);
  constexpr int rounds = 2;
  for (int round = 0; round < rounds; ++round) {
    const Progress part = progress.part(0.45, 1, "fitting reflectance")
                              .part(1.0 * round / rounds, (round + 1.0) / rounds);
    // Only later rounds may move the sample's plane. The first reflectance is matte, so the
    // photographs' highlights would draw the plane to a wrong height.
    constexpr int max_rise_texels = 8;
    data.geometry.heights =
        relief::calibrate_depth(photos, data, open, round == 0 ? 0 : max_rise_texels, part);
    if (round > 0) relief::estimate_gains(photos, data);
    data.reflectance = relief::fit_reflectance(photos, data.geometry, clusters, part);
  }
  return data;
}

/// The finest quantisation whose payload fits. 0 bytes is no limit.
Bytes pack_within(ReliefData& data, std::uint64_t bytes, const Progress& progress) {
  Bytes packed = pack_relief(data);
  if (bytes == 0 || packed.size() <= bytes) return packed;
  float too_fine = 0;
  float enough = 16;  // in doublings: every map is constant there
  // Bisect the logarithm of the coarseness, down to a 32nd of a doubling.
  constexpr int bisections = 9;
  for (int round = 0; round < bisections; ++round) {
    progress.report(1.0 * round / bisections);
    const float middle = (too_fine + enough) / 2;
    data.coarseness = std::exp2(middle);
    (pack_relief(data).size() <= bytes ? enough : too_fine) = middle;
  }
  data.coarseness = std::exp2(enough);
  return pack_relief(data);
}

}  // namespace

MemoryNeeds relief_needs(const CaptureInfo& capture, const FitOptions& options) {
  const std::size_t useful = relief::useful_photos(capture);
  const auto photos = [&](std::size_t count) {
    return std::min(count, useful) * photo_bytes(capture);
  };
  // A photograph as floats, with its texels' indices.
  constexpr int reader_bytes = 16;
  // The maps as floats, and the renderers' tables.
  constexpr int open_bytes = 200;
  return {.peak = relief_map_bytes(capture) + photos(min_photos),
          .ample = relief_map_bytes(capture) + photos(useful),
          .while_reading = photos(affordable_photos(capture, options)),
          .per_reader = reader_bytes * capture.texel_count(),
          .to_open = open_bytes * capture.texel_count()};
}

ReliefGeometry fit_shape(const Capture& capture, const Progress& progress) {
  const CaptureInfo& info = capture.info();
  if (!has_spread_lights(info)) {
    const Image level(info.width, info.height, 1);
    return {level, normals_of_heights(level, true)};
  }
  const relief::Photos photos =
      relief::read_photos(capture, affordable_photos(info, {}), progress.part(0, 0.2, "reading"));
  ReliefData data = relief::fit_geometry(photos, progress.part(0.2, 0.8));
  data.geometry.heights =
      relief::calibrate_depth(photos, data, relief::openness(photos), 0, progress.part(0.8, 1));
  return std::move(data.geometry);
}

std::shared_ptr<const ReliefMaterial> fit_relief(const Capture& capture, const FitOptions& given,
                                                 const Progress& progress) {
  FitOptions options = given;
  options.model = MaterialModel::relief;
  const CaptureInfo& source = capture.info();
  require_lights(source, options, 3);
  require_spread_lights(source);
  MaterialInfo info = material_info(source, options);
  info.settings.push_back({"clusters", std::to_string(options.clusters)});
  const std::uint64_t overhead = overhead_bytes(info);
  // Below a byte a texel, little is left of the thirteen maps.
  constexpr int header_bytes = 2000;
  require_size(source, options, overhead + header_bytes + source.texel_count());
  const std::size_t max_photos = affordable_photos(source, options);
  if (const std::size_t useful = relief::useful_photos(source); max_photos < useful) {
    progress.warn(fmt::format(
        "{}: the relief uses {} photographs instead of {}, to be fitted in {} of memory. For more, "
        "use a lower --max-side, or --memory {}.",
        source.path, max_photos, useful, format_bytes(options.memory_bytes),
        size_to_type(program_bytes + relief_needs(source, options).ample + source.decoding_bytes)));
  }

  ReliefData data =
      fit_maps(relief::read_photos(capture, max_photos, progress.part(0, 0.1, "reading")),
               std::max(options.clusters, 1), progress.part(0.1, 0.65));
  data.reflectance.response =
      relief::fit_response(capture, data, progress.part(0.65, 0.97, "matching brightness"));
  const Bytes packed =
      pack_within(data, options.size_bytes == 0 ? 0 : options.size_bytes - overhead,
                  progress.part(0.97, 1, "packing"));
  // What is returned is what the file will hold.
  return std::make_shared<ReliefMaterial>(
      std::move(info), unpack_relief({packed, source.path}, source.width, source.height));
}

}  // namespace trama
