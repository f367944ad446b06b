#include "rig/shoot.h"

#include <fmt/core.h>

#include "trama/capture/rig/rig.h"
#include "trama/core/bytes.h"
#include "trama/core/random.h"
#include "trama/image/image_file.h"

namespace trama::test {
namespace {

struct Wave {
  Vec2 frequency;
  float phase;
};

/// Waves of 7 to 20 texels, in all directions.
std::vector<Wave> waves(int seed) {
  std::vector<Wave> all;
  for (int i = 0; i < 7; ++i) {
    const float angle = 2.4F * i + seed;
    const float frequency = 0.3F + 0.1F * i;
    all.push_back({Vec2{std::cos(angle), std::sin(angle)} * frequency, 3 * scatter(seed + i)});
  }
  return all;
}

Vec3 normal_at(Vec2 texel) {
  static const std::vector<Wave> heights = waves(100);
  Vec2 slope;
  for (const auto& [frequency, phase] : heights)
    slope = slope + frequency * (0.16F * std::cos(dot(frequency, texel) + phase));
  return normalize({-slope.x, slope.y, 1});
}

float albedo_at(Vec2 texel) {
  static const std::vector<Wave> pattern = waves(200);
  float albedo = 0.35F;
  for (const auto& [frequency, phase] : pattern)
    albedo += 0.025F * std::sin(dot(frequency, texel) + phase);
  return albedo;
}

float seen(const Shoot& shoot, int photograph, Vec2 pixel) {
  const int lights = static_cast<int>(shoot.lights.size());
  const Vec2 texel = shoot.place(photograph, pixel);
  Vec3 light = unit_vector(shoot.lights[photograph % lights]);
  float strength = shoot.gain(photograph, texel);
  if (shoot.light_distance > 0) {
    const Vec3 point{texel.x + 0.5F - shoot.width / 2.0F, shoot.height / 2.0F - texel.y - 0.5F, 0};
    const Vec3 to_lamp = light * shoot.light_distance - point / shoot.width;
    strength *= square(shoot.light_distance) / dot(to_lamp, to_lamp);
    light = normalize(to_lamp);
  }
  return strength * shoot.ideal(texel, light, unit_vector(shoot.views[photograph / lights]));
}

}  // namespace

float scatter(int index) { return static_cast<float>(Random(index).bits() % 2001) / 1000 - 1; }

std::vector<Direction> rings(const std::vector<std::pair<float, int>>& counts) {
  std::vector<Direction> lights;
  for (const auto& [theta, count] : counts) {
    for (int i = 0; i < count; ++i) lights.push_back({theta, theta / 4 + 360.0F * i / count});
  }
  return lights;
}

float Shoot::ideal(Vec2 texel, Vec3 light, Vec3 view) const {
  if (finish == Finish::card) return 0.4F * light.z;
  const Vec3 normal = normal_at(texel);
  const float diffuse = albedo_at(texel) * std::max(dot(normal, light), 0.0F);
  if (finish == Finish::matte) return diffuse;
  return diffuse + 0.25F * std::pow(std::max(dot(normal, normalize(light + view)), 0.0F), 30.0F);
}

void Shoot::write(const ScratchFolder& folder) const {
  std::string list = "file," + headings + "\n";
  const int count = static_cast<int>(lights.size());
  for (int photograph = 0; photograph < count * std::ssize(views); ++photograph) {
    const float radius = defocus(photograph);
    const int samples = radius > 0 ? 24 : 1;
    Image image(width, height);
    for (int y = 0; y < height; ++y) {
      for (int x = 0; x < width; ++x) {
        float sum = 0;
        for (int s = 0; s < samples; ++s) {
          const Vec2 offset = Vec2{std::cos(2.4F * s), std::sin(2.4F * s)} *
                              (radius * std::sqrt((s + 0.5F) / samples));
          sum +=
              seen(*this, photograph, Vec2{static_cast<float>(x), static_cast<float>(y)} + offset);
        }
        image.set_rgb(x, y, grey(sum / samples));
      }
    }
    const std::string name = fmt::format("p{}.png", photograph);
    const Bytes file = encode_image(image, ".png", {});
    folder.write(name, text_of(file));
    const Direction light = lights[photograph % count];
    const Direction view = views[photograph / count];
    list += fmt::format("{},{}\n", name,
                        cells ? cells(photograph)
                              : fmt::format("{},{},{},{}", light.theta_deg, light.phi_deg,
                                            view.theta_deg, view.phi_deg));
  }
  folder.write("rig.csv", list);
}

double Shoot::error_of(const Capture& capture, int border, Vec2 crop_corner) const {
  const CaptureInfo& info = capture.info();
  double found_squares = 0;
  double products = 0;
  double ideal_squares = 0;
  for (std::size_t s = 0; s < info.shots.size(); ++s) {
    const Image image = read_shot(capture, s);
    const Vec3 light = unit_vector(info.lights[info.shots[s].light]);
    const Vec3 view = unit_vector(info.views[info.shots[s].view]);
    for (int y = border; y < info.height - border; y += 2) {
      for (int x = border; x < info.width - border; x += 2) {
        const double found = image.at(x, y, 1);
        const double truth =
            ideal(crop_corner + Vec2{static_cast<float>(x), static_cast<float>(y)}, light, view);
        found_squares += found * found;
        products += found * truth;
        ideal_squares += truth * truth;
      }
    }
  }
  return std::sqrt(1 - products * products / (found_squares * ideal_squares));
}

Opened::Opened(const Shoot& shoot, const CaptureOptions& options) {
  shoot.write(folder);
  capture = open_capture(folder.path(), options, warnings.progress);
}

std::string Opened::findings() const {
  std::string lines;
  for (const auto& [topic, text] : capture->info().findings) {
    if (topic.starts_with(rig_topic)) lines += fmt::format("{}: {}\n", topic, text);
  }
  return lines;
}

std::vector<std::pair<std::string, Shoot>> kinds_of_shoot() {
  const std::vector<Direction> ring = rings({{45, 10}});
  const std::vector<Direction> dome = rings({{0, 1}, {20, 5}, {40, 8}, {60, 10}});
  return {{"matte, two rings", {}},
          {"matte, one ring", {.lights = ring}},
          {"matte, a dome", {.lights = dome}},
          {"glossy, one ring", {.finish = Finish::glossy, .lights = ring}},
          {"glossy, a dome", {.finish = Finish::glossy, .lights = dome}},
          {"matte, two views", {.views = {{0, 0}, {40, 90}}}}};
}

}  // namespace trama::test
