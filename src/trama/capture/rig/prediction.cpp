#include "trama/capture/rig/prediction.h"

#include "trama/core/small_system.h"

namespace trama {

std::vector<float> predict_contrast(const Previews& previews, const Matrix& contrasts,
                                    std::size_t index, std::span<const std::size_t> others) {
  const Vec3 light = previews[index].light;
  // Near lights count for more, since their gloss and their shadows are more alike.
  const auto weight_of = [&](Vec3 other) { return 1 / (0.3F + dot(other - light, other - light)); };
  SmallSystem<3> system;
  for (const std::size_t other : others) {
    const Vec3 l = previews[other].light;
    system.add({l.x, l.y, l.z}, 0, weight_of(l));
  }
  // A ridge, for lights that lie in a plane.
  for (int axis = 0; axis < 3; ++axis) system.matrix[axis][axis] += 0.01;
  system.right = {light.x, light.y, light.z};
  const auto [x, y, z] = system.solve();
  std::vector<float> prediction(contrasts.columns());
  for (const std::size_t other : others) {
    const Vec3 l = previews[other].light;
    // Contrast is shading divided by its mean, which follows the light's cosine.
    const double share = weight_of(l) * (x * l.x + y * l.y + z * l.z) * std::max(l.z, 0.15F);
    add_scaled(prediction, contrasts.row(other), static_cast<float>(share));
  }
  return prediction;
}

OverviewRows::OverviewRows(const Previews& previews, int side) {
  for (std::size_t i = 0; i < previews.size(); ++i) {
    Patch patch = halved(previews[i].overview, side);
    if (i == 0) {
      width = patch.image.width();
      height = patch.image.height();
      rows = Matrix(previews.size(), patch.image.pixel_count());
    }
    if (Motion motion = previews[i].motion; motion != Motion{}) {
      motion.shift = motion.shift / patch.step;
      undo_motion(patch.image.values(), width, motion);
    }
    std::ranges::copy(patch.image.values(), rows.row(i).begin());
  }
}

Matrix gram_matrix(const Matrix& rows) { return product(rows.view(), rows.view().transposed()); }

}  // namespace trama
