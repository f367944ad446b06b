// The draped cloth and the cushion. Both are closed formulas and not simulations. Their numbers are
// a drawing: they set the look of folds and wrinkles, and stand for no physical property.
#include "trama/scene/mesh/soft_shapes.h"

#include "trama/scene/mesh/grid.h"

namespace trama {
namespace {

constexpr float ball_radius = 0.07F;
constexpr float cloth_radius = 0.22F;
/// The angle from the ball's top at which the cloth leaves it.
constexpr float parting_rad = 1.3F;
constexpr int fold_count = 11;

/// The point of the cloth that is `reach` metres from its middle, `turns` round the ball.
Vec3 draped_point(float turns, float reach) {
  const float on_ball = std::min(reach / ball_radius, parting_rad);
  const float hanging = reach - on_ball * ball_radius;
  const float radius = ball_radius * std::sin(on_ball) + hanging * std::cos(parting_rad);
  const float height = ball_radius * std::cos(on_ball) - hanging * std::sin(parting_rad);

  // The flat cloth's circle is longer than the skirt's, and the folds take up the difference.
  // Waves of a few low frequencies make each fold unlike its neighbours.
  const float angle = 2 * pi * (turns - std::floor(turns));
  const float grown = smoothstep(0.04F, 0.15F, reach);
  const float spare = std::sqrt(std::max(2 * (reach * reach - radius * radius), 0.0F));
  const float phase = fold_count * angle + 1.1F * std::sin(3 * angle + 0.6F) +
                      0.6F * std::sin(5 * angle + 2.0F) + 5 * hanging * std::sin(2 * angle + 1);
  const float depth = 0.85F * grown * spare / fold_count * (1 + 0.25F * std::sin(4 * angle + 1.0F));
  const float out = depth * (0.8F + std::sin(phase));
  // Swinging sideways at twice the rate rounds the crests, as bending stiffness does.
  const float swing = -0.3F * depth * std::sin(2 * phase) / std::max(radius, 0.01F);
  const Vec3 side = around_y(turns + swing / (2 * pi));
  return side * (radius + out * std::sin(on_ball)) + Vec3{0, height + out * std::cos(on_ball), 0};
}

void stand_on_ground(std::span<Mesh> meshes) {
  Bounds bounds;
  for (const Mesh& mesh : meshes) {
    for (const Vec3 position : mesh.positions) bounds.add(position);
  }
  for (Mesh& mesh : meshes) transform_mesh(mesh, {.origin = {0, -bounds.low.y, 0}});
}

constexpr float cushion_half_width = 0.115F;

/// The seam's plane is z = 0. `x` and `y` run over -1...1, and `side` is 1 in front, -1 behind.
Vec3 cushion_point(float x, float y, float side) {
  const float inside_x = std::max(1 - x * x, 0.0F);
  const float inside_y = std::max(1 - y * y, 0.0F);
  const float fullness = std::pow(inside_x * inside_y, 0.45F);
  // The filling pulls the middle of each edge in, and the spare cloth there gathers in wrinkles.
  const auto wrinkles = [side](float along, float across, float seed) {
    const float phase = 17 * along * (1.5F - 0.5F * std::abs(across)) +
                        2 * std::sin(5 * along + seed) + seed * side;
    return std::sin(phase) * std::pow(std::abs(across), 5.0F) * (1 - along * along) *
           (0.6F + 0.4F * std::sin(3 * along + 2 * seed));
  };
  const float gathered = wrinkles(x, y, y > 0 ? 1.0F : 2.3F) + wrinkles(y, x, x > 0 ? 3.1F : 4.6F);
  return {cushion_half_width * x * (1 - 0.1F * inside_y * x * x),
          cushion_half_width * y * (1 - 0.1F * inside_x * y * y),
          side * fullness * (0.05F + 0.0065F * gathered)};
}

Mesh cushion_panel(std::string name, float side) {
  return make_grid(std::move(name), 96, 96, [side](float s, float t) {
    // Points crowd towards the seam, where the panel curves most.
    const auto eased = [](float a) { return std::sin(std::clamp(a - 0.5F, -0.5F, 0.5F) * pi); };
    // Roughly the distance along the cloth, which runs on where the panel turns to the seam.
    const auto unrolled = [&](float a) { return mix(0.5F + eased(a) / 2, a, 0.22F); };
    return GridPoint{cushion_point(side * eased(s), -eased(t), side), {unrolled(s), unrolled(t)}};
  });
}

Mesh cushion_piping() {
  const auto seam = [](float turns) {
    // A superellipse: the square of the seam, with the tight bends that a cord makes at corners.
    const Vec3 way = around_y(turns);
    const float size =
        std::pow(std::pow(std::abs(way.x), 40.0F) + std::pow(std::abs(way.z), 40.0F), 1 / 40.0F);
    return cushion_point(way.x / size, -way.z / size, 0);
  };
  return make_grid("piping", 400, 10, [&](float s, float t) {
    const Vec3 along = normalize(seam(s + 0.002F) - seam(s - 0.002F));
    const Vec3 round = around_y(t);
    const Vec3 offset = cross(along, {0, 0, 1}) * round.z + Vec3{0, 0, round.x};
    return GridPoint{seam(s) + offset * 0.0032F, {s, t}};
  });
}

}  // namespace

Mesh make_draped_cloth() {
  constexpr int columns = 352;
  constexpr int rows = 56;
  Mesh cloth = make_grid("cloth", columns, rows, [](float s, float t) {
    return GridPoint{draped_point(s, t * cloth_radius), {}};
  });
  // Each ring is laid on the flat cloth by its length, so that the weave follows the folds.
  std::vector<float> run(columns + 1);
  for (int row = 0; row <= rows; ++row) {
    const std::size_t first = row * (columns + 1);
    for (int i = 1; i <= columns; ++i) {
      run[i] = run[i - 1] + length(cloth.positions[first + i] - cloth.positions[first + i - 1]);
    }
    // Folds drift along a ring as they deepen. Taking out the mean drift keeps the weave square.
    float drift = 0;
    for (int i = 0; row > 0 && i < columns; ++i)
      drift += run[i] / run[columns] - 1.0F * i / columns;
    for (int i = 0; i <= columns; ++i) {
      const float turns = row > 0 ? run[i % columns] / run[columns] - drift / columns : 0;
      const Vec3 flat = around_y(turns) * (0.5F * row / rows);
      cloth.uvs[first + i] = {0.5F + flat.x, 0.5F + flat.z};
    }
  }
  stand_on_ground({&cloth, 1});
  return cloth;
}

std::vector<Mesh> make_cushion() {
  std::vector<Mesh> meshes{cushion_panel("front", 1), cushion_panel("back", -1), cushion_piping()};
  for (Mesh& mesh : meshes) transform_mesh(mesh, Transform::placed({}, {-18, 0, 0}));
  stand_on_ground(meshes);
  return meshes;
}

}  // namespace trama
