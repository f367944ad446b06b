#include "trama/capture/rig/lighting.h"

#include "trama/capture/reduced_capture.h"
#include "trama/capture/rig/statistics.h"
#include "trama/core/parallel.h"
#include "trama/core/small_system.h"
#include "trama/image/pyramid.h"

namespace trama {
namespace {

/// Light that grazes a surface is too weak and too noisy to be scaled up further.
constexpr float min_shading = 0.05F;
/// The normals only steer a correction, so finer ones would not repay their memory.
constexpr int max_normals_side = 1024;

/// The direction from a point to a lamp, times the light that gets there. The middle gets 1.
Vec3 light_vector(const Lighting::Lamp& lamp, Vec3 point) {
  if (lamp.distance == 0) return lamp.direction;
  const Vec3 to_lamp = lamp.direction - point / lamp.distance;
  const float squared = std::max(dot(to_lamp, to_lamp), 1e-4F);
  return to_lamp / (squared * std::sqrt(squared));
}

/// How much brighter a matte surface is than under the same lamp far away.
float shading_ratio(Vec3 normal, Vec3 near, Vec3 far) {
  return std::max(dot(normal, near), min_shading * length(near)) /
         std::max(dot(normal, far), min_shading);
}

/// Bilinear. Beyond the outermost pixels' middles it goes on straight, for half a pixel.
Rgb sample_linear(const Image& image, Vec2 place) {
  const float x = saturate(place.x) * image.width() - 0.5F;
  const float y = saturate(place.y) * image.height() - 0.5F;
  const int left = std::clamp(static_cast<int>(x), 0, std::max(image.width() - 2, 0));
  const int top = std::clamp(static_cast<int>(y), 0, std::max(image.height() - 2, 0));
  const int right = std::min(left + 1, image.width() - 1);
  const int bottom = std::min(top + 1, image.height() - 1);
  return mix(mix(image.rgb(left, top), image.rgb(right, top), x - left),
             mix(image.rgb(left, bottom), image.rgb(right, bottom), x - left), y - top);
}

}  // namespace

Rgb Lighting::correction(std::size_t shot, Vec2 place) const {
  const Lamp& lamp = lamps[shot];
  const Vec3 point = framing.point_at(place);
  float excess = lamp.gain;
  if (lamp.distance > 0) {
    constexpr Vec3 level{0, 0, 1};
    const Vec3 near = light_vector(lamp, point);
    excess *= shading_ratio(normals.empty() ? level : sample_linear(normals, place), near,
                            lamp.direction);
    // A flat field has already measured what the lamp does to a level surface.
    if (!lamp.flat_field.empty()) excess /= shading_ratio(level, near, lamp.direction);
  }
  if (lamp.flat_field.empty()) return grey(1 / excess);
  const Vec2 on_card{(point.x - uncropped.top_left.x) / uncropped.size.x,
                     (uncropped.top_left.y - point.y) / uncropped.size.y};
  const Rgb card = max(sample_linear(lamp.flat_field, on_card), grey(min_shading)) * excess;
  return {1 / card.x, 1 / card.y, 1 / card.z};
}

Image normals_under_near_lamps(const Capture& capture, std::span<const std::size_t> shots,
                               std::span<const Motion> motions, const Lighting& lighting,
                               const Progress& progress) {
  const std::shared_ptr<const Capture> small = reduced(capture, max_normals_side);
  const CaptureInfo& info = small->info();
  const int width = info.width;
  const int height = info.height;
  std::vector<SmallSystem<3>> systems(static_cast<std::size_t>(width) * height);
  // A few are decoded at once, and added in order, so that the threads do not change the sums.
  std::vector<Image> batch(4);
  for (std::size_t first = 0; first < shots.size(); first += batch.size()) {
    const std::size_t count = std::min(batch.size(), shots.size() - first);
    const auto decode = [&](std::size_t i) {
      const std::size_t shot = shots[first + i];
      std::vector<float> planes(3 * info.texel_count());
      small->read({shot, 1, 0, info.texel_count()}, planes);
      Image sums(info.width, info.height, 1);
      for (std::size_t c = 0; c < 3; ++c) {
        add_scaled(sums.values(),
                   std::span(planes).subspan(c * info.texel_count(), info.texel_count()), 1);
      }
      if (Motion motion = motions[shot]; motion != Motion{}) {
        motion.shift = motion.shift * (static_cast<float>(width) / capture.info().width);
        undo_motion(sums.values(), width, motion);
      }
      batch[i] = std::move(sums);
    };
    for_each_photograph(
        capture, count, decode,
        progress.part(1.0 * first / shots.size(), 1.0 * (first + count) / shots.size()));
    parallel_for(height, [&](std::size_t row) {
      const int y = static_cast<int>(row);
      for (std::size_t i = 0; i < count; ++i) {
        const Lighting::Lamp& lamp = lighting.lamps[shots[first + i]];
        for (int x = 0; x < width; ++x) {
          // With the correction for a level sample, then with this texel's own slant of the light.
          const Vec2 place = place_of(x, y, width, height);
          const float value = batch[i].at(x, y) * lighting.correction(shots[first + i], place).y;
          const Vec3 near = light_vector(lamp, lighting.framing.point_at(place));
          const Vec3 l = near / shading_ratio({0, 0, 1}, near, lamp.direction);
          // Low lights cast shadows, and count for less.
          systems[row * width + x].add({l.x, l.y, l.z}, value, square(normalize(near).z));
        }
      }
    });
  }
  Image normals(width, height);
  parallel_for(height, [&](std::size_t y) {
    for (int x = 0; x < width; ++x) {
      SmallSystem<3>& system = systems[y * width + x];
      // A tilt that the lights cannot tell stays level.
      for (const int axis : {0, 1}) system.matrix[axis][axis] += 1e-3 * system.matrix[2][2];
      const auto [nx, ny, nz] = system.solve();
      const Vec3 normal{static_cast<float>(nx), static_cast<float>(ny), static_cast<float>(nz)};
      normals.set_rgb(x, static_cast<int>(y), nz > 0 ? normalize(normal) : Vec3{0, 0, 1});
    }
  });
  return normals;
}

float apparent_light_distance(const Previews& previews, const Framing& framing) {
  // Beyond this, a lamp at 45 degrees makes one edge less than 1.5 times as bright as the other.
  constexpr float max_plain_distance = 5;
  constexpr int side = 8;
  std::vector<std::vector<float>> logs;
  std::vector<const Preview*> used;
  for (const Preview& preview : previews) {
    if (preview.light.z < 0.3F) continue;
    const Image coarse = resize(preview.overview.image, side, side);
    logs.emplace_back();
    for (const float value : coarse.values()) logs.back().push_back(std::log(value + 1e-6F));
    used.push_back(&preview);
  }
  if (used.size() < 4) return 0;
  // Takes out what a photograph or a place has throughout: gains, colours and vignetting.
  const auto interaction = [&](const std::vector<std::vector<float>>& table) {
    std::vector<float> places(table[0].size());
    for (const std::vector<float>& row : table) add_scaled(places, row, 1.0F / table.size());
    std::vector<float> rest;
    for (std::vector<float> row : table) {
      add_scaled(row, places, -1);
      const float mean = mean_of(row);
      for (const float value : row) rest.push_back(value - mean);
    }
    return rest;
  };
  const std::vector<float> seen = interaction(logs);
  float best_error = dot(seen, seen);
  float best_distance = 0;
  for (int step = 0; step < 200; ++step) {
    const float distance = 0.6F * std::pow(1.02F, static_cast<float>(step));
    for (std::size_t i = 0; i < used.size(); ++i) {
      for (int cell = 0; cell < side * side; ++cell) {
        const Vec3 point = framing.point_at(place_of(cell % side, cell / side, side, side));
        logs[i][cell] = std::log(light_vector({used[i]->light, 1, distance}, point).z);
      }
    }
    std::vector<float> error = interaction(logs);
    add_scaled(error, seen, -1);
    if (dot(error, error) >= best_error) continue;
    best_error = dot(error, error);
    best_distance = distance;
  }
  // A curved or bumpy sample also has a bright side, but not in just this pattern.
  const bool is_plain =
      best_error < 0.25F * dot(seen, seen) && best_distance < max_plain_distance * framing.size.x;
  return is_plain ? best_distance : 0;
}

}  // namespace trama
