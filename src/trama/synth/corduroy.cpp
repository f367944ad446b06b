// Models corduroy: rounded wales (ribs) of cut pile, in tufts that follow the weft, on a plain
// woven ground. The wales are a height function, and the tips of single fibres are drawn on top.
//
// The numbers within the formulas are the sample's design: sizes, shades and strengths of noise
// that only set its look.

#include "trama/core/random.h"
#include "trama/synth/micro_surface.h"

namespace trama::synth {
namespace {

constexpr int rib_count = 10;
constexpr float rib_width = 1.0F / rib_count;
/// Weft threads to the tile. Each carries a row of tufts.
constexpr int picks = 46;
constexpr float pile_height = 0.33F * rib_width;
/// More tips make a denser pile, and take longer to draw.
constexpr int fibre_tips = 60'000;
/// A thinner fibre would often fall between the points of the height field.
constexpr float min_tip_radius_points = 0.6F;

/// From -1 in one furrow to 1 in the next.
float across_wale(Vec2 at) {
  const float x = at.x * rib_count + 0.025F * tiling_noise(at, rib_count, 5, 1) +
                  0.025F * tiling_noise(at, 2 * rib_count, picks, 2);
  return 2 * (x - std::floor(x)) - 1;
}

float pile_top(Vec2 at) {
  const float arch =
      std::pow(saturate(1 - std::pow(std::abs(across_wale(at)) / 0.87F, 2.6F)), 0.7F);
  const float tufts = 0.06F * tiling_noise(at, 2 * rib_count, picks, 3) +
                      0.035F * tiling_noise(at, rib_count, 9, 4) +
                      0.025F * tiling_noise(at, 7 * rib_count, 70, 5);
  return pile_height * arch * (1 + tufts);
}

/// The tip of one pile fibre, which leans down the nap and fans out towards the furrows.
void add_tip(MicroSurface& surface, Rgb color, Random& random) {
  const Vec2 root{random.uniform(), random.uniform()};
  const float top = pile_top(root);
  if (top < 0.15F * pile_height) return;
  const Vec2 lean{0.9F * across_wale(root) + 0.45F * tiling_noise(root, 14, 18, 6) +
                      random.uniform(-0.45F, 0.45F),
                  random.uniform(0.4F, 1.0F)};
  // The crests are paler, as on used cloth, and the pile is crushed a little in patches.
  const float tone = random.uniform(0.78F, 1.25F) * (1 + 0.07F * tiling_noise(root, 6, 5, 7));
  const Rgb dyed = color * (tone * mix(0.5F, 1.08F, top / pile_height));
  const Finish finish{
      min(mix(dyed, grey(0.6F), 0.05F * square(square(random.uniform()))), grey(0.9F)), 0.02F,
      0.25F, 0.5F, lean};
  const float radius = std::max(0.016F * rib_width, min_tip_radius_points * surface.pitch());
  const float span = random.uniform(0.05F, 0.14F) * rib_width;
  const float rise = random.uniform(0, 0.03F) * rib_width;
  const int steps = 1 + static_cast<int>(span / radius);
  for (int i = 0; i < steps; ++i) {
    const float along = (i + 1.0F) / steps;
    const Vec2 at = root + lean * (span * along);
    const float sag = std::abs(lean.x) * 0.6F * span * along * (1 - square(top / pile_height));
    surface.add_ball({at.x, at.y, top - radius + rise * along - sag}, radius, finish);
  }
}

}  // namespace

MicroSurface model_corduroy(int size, Rgb color) {
  MicroSurface surface(size, 0, {});
  surface.sheen = 1.1F;
  surface.penumbra = 0.18F;
  for (int y = 0; y < size; ++y) {
    for (int x = 0; x < size; ++x) {
      const Vec2 at = Vec2{x + 0.5F, y + 0.5F} / size;
      const float weave = std::sin(2 * pi * picks * at.y) * std::sin(2 * pi * 4 * rib_count * at.x);
      const float ground = 0.025F * rib_width * (1 + weave);
      const float top = pile_top(at);
      surface.heights[surface.index(x, y)] = std::max(top, ground);
      surface.finishes[surface.index(x, y)] = {
          color * (0.42F + 0.4F * top / pile_height + 0.05F * weave), 0.008F, 0.45F, 0.45F};
    }
  }
  Random random(2);
  for (int i = 0; i < fibre_tips; ++i) add_tip(surface, color, random);
  surface.soften();
  return surface;
}

}  // namespace trama::synth
