#include "trama/texture/environment.h"

#include <map>
#include <mutex>

#include "trama/core/error.h"
#include "trama/core/file.h"
#include "trama/texture/cube_map.h"
#include "trama/texture/environment_tables.h"
#include "trama/texture/prefilter.h"
#include "trama/texture/texture_image.h"

namespace trama {

struct EnvironmentMap::Derived {
  std::once_flag prefiltered_once;
  PrefilteredMaps prefiltered;
  std::once_flag distribution_once;
  EnvironmentDistribution distribution;
  std::mutex lights_mutex;
  std::map<int, std::vector<DistantLight>> lights;
};

EnvironmentMap::EnvironmentMap(const Image& lat_long)
    : image_(lat_long.width(), lat_long.height()), derived_(std::make_unique<Derived>()) {
  if (image_.empty()) throw RequestError("", "an environment's image is empty", "");
  // Far above any sun, and low enough that sums of squares stay finite.
  constexpr float brightest = 1e12F;
  for (int y = 0; y < image_.height(); ++y) {
    for (int x = 0; x < image_.width(); ++x) {
      image_.set_rgb(x, y, min(max(Rgb{}, lat_long.rgb(x, y)), grey(brightest)));
    }
  }
}

EnvironmentMap::~EnvironmentMap() = default;

const PrefilteredMaps& EnvironmentMap::prefiltered() const {
  std::call_once(derived_->prefiltered_once, [&] { derived_->prefiltered = prefilter(image_); });
  return derived_->prefiltered;
}

const EnvironmentDistribution& EnvironmentMap::distribution() const {
  std::call_once(derived_->distribution_once,
                 [&] { derived_->distribution = tabulate_distribution(image_); });
  return derived_->distribution;
}

const std::vector<DistantLight>& EnvironmentMap::lights(int count) const {
  const std::scoped_lock lock(derived_->lights_mutex);
  if (!derived_->lights.contains(count)) derived_->lights[count] = cluster_lights(image_, count);
  return derived_->lights[count];
}

std::shared_ptr<const EnvironmentMap> read_environment(const std::string& path) {
  return read_environment(path, {});
}

std::shared_ptr<const EnvironmentMap> read_environment(const std::string& path,
                                                       const DecodeOptions& options) {
  const Image image = image_from_raster(decode_raster(read_file(path), path, options), {});
  const auto layout = layout_of(image.width(), image.height());
  if (!layout) {
    throw FormatError(path,
                      "it is " + std::to_string(image.width()) + " x " +
                          std::to_string(image.height()) + ", which is no environment map's shape",
                      "Use a latitude-longitude map (2 : 1), or a cube map as a cross (4 : 3 or "
                      "3 : 4) or a strip (6 : 1 or 1 : 6)");
  }
  if (layout == EnvironmentLayout::lat_long) return std::make_shared<const EnvironmentMap>(image);
  return std::make_shared<const EnvironmentMap>(lat_long_from_cube(unpack_cube(image, *layout)));
}

std::shared_ptr<const EnvironmentMap> constant_environment(Rgb radiance) {
  Image image(2, 1);
  for (int x = 0; x < 2; ++x) image.set_rgb(x, 0, radiance);
  return std::make_shared<const EnvironmentMap>(image);
}

std::vector<DistantLight> extract_lights(const Environment& environment, int count) {
  const float cosine = std::cos(radians(environment.rotation_deg));
  const float sine = std::sin(radians(environment.rotation_deg));
  const Frame turned{{cosine, 0, -sine}, {0, 1, 0}, {sine, 0, cosine}};
  std::vector<DistantLight> lights = environment.map->lights(count);
  for (DistantLight& light : lights) {
    light.direction = turned.to_world(light.direction);
    light.color *= environment.intensity;
  }
  return lights;
}

}  // namespace trama
