// A flat field is a plain matte card, photographed under each lamp. Whatever it shows besides the
// light's cosine is the rig's doing: the lamp's strength, colour, beam and fall-off, and
// vignetting.
#include <fmt/core.h>

#include "trama/capture/rig/lighting.h"
#include "trama/capture/rig/statistics.h"
#include "trama/core/error.h"
#include "trama/image/pyramid.h"

namespace trama {
namespace {

/// Fine enough for a lamp's beam, and coarse enough to average out the card's grain.
constexpr int flat_field_side = 32;
/// Two lists of the same rig, each found from its own highlights, differ by a degree or two.
constexpr float max_card_mismatch_deg = 4;

std::size_t matching_shot(const CaptureInfo& card, Direction light, Direction view) {
  const auto likeness = [&](Shot shot) {
    return std::min(dot(unit_vector(card.lights[shot.light]), unit_vector(light)),
                    dot(unit_vector(card.views[shot.view]), unit_vector(view)));
  };
  const auto best = std::ranges::max_element(card.shots, {}, likeness);
  if (likeness(*best) < std::cos(radians(max_card_mismatch_deg))) {
    throw RequestError(
        card.path,
        fmt::format("the flat field has no photograph for light {:g},{:g} view {:g},{:g}",
                    light.theta_deg, light.phi_deg, view.theta_deg, view.phi_deg),
        "Photograph the card under every lamp, and give it the sample's list");
  }
  return best - card.shots.begin();
}

}  // namespace

void read_flat_fields(const CaptureInfo& info, const CaptureOptions& options, Lighting& lighting,
                      const Progress& progress) {
  CaptureOptions card_options = options;
  card_options.crop.reset();
  card_options.max_side = 8 * flat_field_side;
  card_options.rig = {.far_lights = true, .inspects = false, .is_flat_field = true};
  card_options.rig.keep_brightness = options.rig.keep_brightness;
  const auto card = open_capture(options.rig.flat_field, card_options, progress.part(0, 0));
  const CaptureInfo& card_info = card->info();
  lighting.uncropped = framing_of(card_info.width, card_info.height, {});
  std::vector<std::size_t> matches;
  matches.reserve(info.shots.size());
  for (const Shot shot : info.shots)
    matches.push_back(matching_shot(card_info, info.lights[shot.light], info.views[shot.view]));

  std::vector<Rgb> middles(matches.size());
  const auto read_card = [&](std::size_t shot) {
    Lighting::Lamp& lamp = lighting.lamps[shot];
    lamp.flat_field =
        resize(read_shot(*card, matches[shot]), std::min(card_info.width, flat_field_side),
               std::min(card_info.height, flat_field_side));
    scale_values(lamp.flat_field.values(), 1 / std::max(lamp.direction.z, 0.05F));
    middles[shot] = resize(lamp.flat_field, 15, 15).rgb(7, 7);
  };
  for_each_photograph(*card, matches.size(), read_card, progress);

  // The card's own colour is not known, so the usual lamp keeps its strength at the middle.
  Rgb usual;
  for (int c = 0; c < 3; ++c) {
    std::vector<float> values(middles.size());
    std::ranges::transform(middles, values.begin(), [&](Rgb middle) { return middle[c]; });
    usual[c] = median_of(std::move(values));
  }
  for (std::size_t shot = 0; shot < matches.size(); ++shot) {
    const bool is_dark = lighting.lamps[shot].direction.z > 0.2F &&
                         luminance(middles[shot]) < 0.05F * luminance(usual);
    if (min_component(usual) < 1e-6F || is_dark) {
      const Direction light = info.lights[info.shots[shot].light];
      throw RequestError(card_info.path,
                         fmt::format("the flat field is black under light {:g},{:g}",
                                     light.theta_deg, light.phi_deg),
                         "Photograph a white or grey card again");
    }
    const std::span<float> values = lighting.lamps[shot].flat_field.values();
    for (std::size_t i = 0; i < values.size(); ++i) values[i] /= usual[static_cast<int>(i % 3)];
  }
}

}  // namespace trama
