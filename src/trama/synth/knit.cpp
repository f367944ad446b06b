// Models stockinette, whose columns of stitches are "wales" and whose rows are "courses". Each
// course is one yarn that loops through the course below. The yarn is three twisted plies, and each
// ply is wrapped in fibres that were dyed in several shades. All are drawn as rows of balls.
//
// The numbers within the formulas are the sample's design: sizes, shades and strengths of noise
// that only set its look.

#include <array>

#include "trama/core/random.h"
#include "trama/synth/micro_surface.h"

namespace trama::synth {
namespace {

constexpr int wales = 9;
constexpr int courses = 12;
constexpr float stitch = 1.0F / wales;
constexpr int plies = 3;
/// Turns of the plies along one course: whole, so that the yarn joins itself.
constexpr int twists = wales + 4;
constexpr float ply_radius = 0.145F * stitch;
constexpr float ply_offset = 0.07F * stitch;
/// Loops are pressed flatter than a free yarn would lie.
constexpr float pressing = 0.7F;
/// Fibres on each ply, and stray hairs on the tile. More look woollier, and take longer to draw.
constexpr int fibres_per_stitch = 85;
constexpr int stray_hairs = 700;
/// A thinner fibre would often fall between the points of the height field.
constexpr float min_radius_points = 0.6F;

/// `s` runs from 0 to 1 along the course.
Vec3 yarn_centre(int course, float s) {
  const float t = 2 * pi * wales * s;
  const Vec2 at{s + 0.235F * stitch * std::sin(2 * t), (course - 0.98F * std::cos(t)) / courses};
  // No two stitches are pulled quite alike.
  const Vec3 slack{tiling_noise(at, 7, 9, 1), tiling_noise(at, 9, 7, 2),
                   tiling_noise(at, 8, 10, 3)};
  return Vec3{at.x, at.y, -0.27F * stitch * std::cos(2 * t)} + slack * (0.04F * stitch);
}

/// The centre line of one ply, at even steps of `s`, with axes that turn with the twist.
struct PlyPoint {
  Vec3 centre;
  Vec3 outward;
  Vec3 sideways;
};

std::vector<PlyPoint> trace_ply(int course, float phase, int steps) {
  std::vector<PlyPoint> points(steps);
  Vec3 centre = yarn_centre(course, 0);
  for (int i = 0; i < steps; ++i) {
    const Vec3 next = yarn_centre(course, (i + 1.0F) / steps);
    const Vec3 along = normalize(next - centre);
    const Vec3 side = normalize(cross({0, 0, 1}, along));
    const Vec3 up = cross(along, side);
    const float angle = phase + 2 * pi * twists * i / steps;
    const Vec3 outward = side * std::cos(angle) + up * std::sin(angle);
    points[i] = {centre + outward * ply_offset, outward, cross(along, outward)};
    centre = next;
  }
  return points;
}

/// Heather: mostly the dye's colour, with some dark and some nearly undyed fibres.
Finish wool_fibre(Rgb color, Random& random) {
  const float kind = random.uniform();
  Rgb diffuse = color * random.uniform(0.75F, 1.25F);
  if (kind < 0.14F) diffuse = color * 0.45F;
  if (kind > 0.88F) diffuse = mix(color, {0.78F, 0.72F, 0.62F}, random.uniform(0.08F, 0.35F));
  return {min(diffuse, grey(0.9F)), 0.022F, 0.2F, 0.55F};
}

/// Winds one fibre around a stretch of a ply. A loose one lifts off towards its end.
void add_fibre(MicroSurface& surface, const std::vector<PlyPoint>& ply, Finish finish,
               Random& random) {
  const float radius = std::max(0.017F * stitch, min_radius_points * surface.pitch());
  const auto count = static_cast<int>(ply.size() * random.uniform(0.15F, 0.5F) / wales);
  const std::size_t first = random.below(ply.size());
  const float phase = random.uniform(0, 2 * pi);
  const float turn = random.uniform(-3, 6) * wales / ply.size();
  const float depth = ply_radius * random.uniform(0.86F, 1.0F);
  const float lift = random.uniform() < 0.1F ? ply_radius * random.uniform(0.2F, 1.0F) : 0;
  Vec3 last;
  for (int i = 0; i < count; ++i) {
    const PlyPoint& point = ply[(first + i) % ply.size()];
    const float angle = phase + turn * i;
    const Vec3 around = point.outward * std::cos(angle) + point.sideways * std::sin(angle);
    // It strays sideways only: a height field cannot hold a fibre in the air.
    const Vec3 at = point.centre + around * depth +
                    Vec3{around.x, around.y, 0} * (lift * square(static_cast<float>(i) / count));
    finish.grain = {at.x - last.x, at.y - last.y};
    if (i > 0 && at.z > -radius) surface.add_ball(at, radius, finish);
    last = at;
  }
}

/// Stray hairs that lie curled on top of the fabric.
void add_fuzz(MicroSurface& surface, Rgb color, Random& random) {
  for (int hair = 0; hair < stray_hairs; ++hair) {
    const Finish finish = wool_fibre(color * 1.25F, random);
    Vec2 at{random.uniform(), random.uniform()};
    float heading = random.uniform(0, 2 * pi);
    const float curl = random.uniform(-4, 4) / stitch;
    const auto steps = static_cast<int>(random.uniform(0.2F, 0.8F) * stitch * surface.size);
    for (int i = 0; i < steps; ++i) {
      heading += curl * surface.pitch();
      at = at + Vec2{std::cos(heading), std::sin(heading)} * surface.pitch();
      const std::size_t point = surface.index(static_cast<int>(std::floor(at.x * surface.size)),
                                              static_cast<int>(std::floor(at.y * surface.size)));
      // A hair is thinner than a point, and covers only a share of it.
      const float cover = std::min(0.0012F * surface.size, 1.0F);
      Rgb& diffuse = surface.finishes[point].diffuse;
      diffuse = mix(diffuse, finish.diffuse, cover);
      surface.heights[point] += 0.02F * stitch * cover;
    }
  }
}

}  // namespace

MicroSurface model_knit(int size, Rgb color) {
  MicroSurface surface(size, 0, {color * 0.6F});
  surface.sheen = 0.55F;
  surface.penumbra = 0.22F;
  Random random(1);
  const int steps = std::max(6 * size, 48 * wales);
  for (int course = 0; course < courses; ++course) {
    const float phase = random.uniform(0, 2 * pi);
    for (int strand = 0; strand < plies; ++strand) {
      const std::vector<PlyPoint> ply = trace_ply(course, phase + 2 * pi * strand / plies, steps);
      const Rgb shade = color * random.uniform(0.93F, 1.07F);
      for (std::size_t i = 0; i < ply.size(); i += std::max(size / 200, 1)) {
        surface.add_ball(ply[i].centre, 0.92F * ply_radius, {shade * 0.8F, 0.01F, 0.4F, 0.4F});
      }
      for (int i = 0; i < fibres_per_stitch * wales; ++i)
        add_fibre(surface, ply, wool_fibre(shade, random), random);
    }
  }
  add_fuzz(surface, color, random);
  for (std::size_t i = 0; i < surface.heights.size(); ++i) {
    // The fuzz above a hollow, which the heights leave out, takes some of its light.
    const float exposure = smoothstep(0, 0.5F * stitch, surface.heights[i]);
    surface.finishes[i].diffuse *= mix(0.35F, 1, exposure);
    surface.finishes[i].specular *= exposure;
    surface.heights[i] *= pressing;
  }
  surface.soften();
  return surface;
}

}  // namespace trama::synth
