// The photographs of a surface differ in a few main ways, which their principal components show
// without the list. If the list is right, those differences are smooth functions of its lights.
#include "trama/capture/rig/list_check.h"

#include "trama/capture/check_axes.h"
#include "trama/capture/rig/prediction.h"
#include "trama/capture/rig/statistics.h"
#include "trama/core/random.h"
#include "trama/core/small_system.h"

namespace trama {
namespace {

/// With fewer, any list fits about as well as the right one.
constexpr std::size_t min_listed_lights = 8;

/// The products of the photographs' differences from their mean, scaled to a trace of 1.
Matrix difference_products(const Previews& previews) {
  Matrix rows = OverviewRows(previews, 96).rows;
  std::vector<float> mean(rows.columns());
  for (std::size_t i = 0; i < rows.rows(); ++i) {
    // The square root keeps highlights from outweighing the shading.
    for (float& value : rows.row(i)) value = std::sqrt(value);
    scale_values(rows.row(i), 1 / (mean_of(rows.row(i)) + 1e-9F));
    add_scaled(mean, rows.row(i), 1.0F / rows.rows());
  }
  std::vector<float> lengths;
  for (std::size_t i = 0; i < rows.rows(); ++i) {
    add_scaled(rows.row(i), mean, -1);
    lengths.push_back(std::sqrt(dot(rows.row(i), rows.row(i))));
  }
  // No photograph may count for more than a usual one, or a single odd one would decide.
  const float usual = median_of(lengths);
  for (std::size_t i = 0; i < rows.rows(); ++i)
    scale_values(rows.row(i), usual / (std::max(lengths[i], usual) + 1e-9F));
  const float total = dot(rows.values(), rows.values());
  // Differences below a hundredth of the brightness may be only rounding.
  scale_values(rows.values(), 1 / std::sqrt(total + 1e-5F * rows.values().size()));
  return gram_matrix(rows);
}

/// What the `count` strongest components explain, by subspace iteration.
float principal_share(const Matrix& gram, std::size_t count) {
  Matrix axes(count, gram.rows());
  for (std::size_t i = 0; i < axes.values().size(); ++i)
    axes.values()[i] = static_cast<float>(Random(i).bits() % 1000) - 500;
  for (int round = 0; round < 20; ++round) {
    axes = product(axes.view(), gram.view());
    orthonormalize_rows(axes);
  }
  LinearSpan span;
  for (std::size_t i = 0; i < count; ++i) span.add({axes.row(i).begin(), axes.row(i).end()});
  return span.explained(gram);
}

/// What the lights explain, if each photograph had the light `offset` rows further down the list.
float lights_share(const Previews& previews, const Matrix& gram, std::size_t offset,
                   bool has_grain) {
  LinearSpan span;
  const auto add = [&](const auto& term) {
    std::vector<float> values =
        for_each_preview(previews, [&](const Preview& preview) { return term(preview.light); });
    std::ranges::rotate(values, values.begin() + static_cast<std::ptrdiff_t>(offset));
    span.add(std::move(values));
  };
  add([](Vec3) { return 1.0F; });
  for (int axis = 0; axis < 3; ++axis) add([&](Vec3 light) { return light[axis]; });
  if (has_grain) {
    // Threads and brush marks look the same from opposite sides.
    add([](Vec3 light) { return square(light.x) - square(light.y); });
    add([](Vec3 light) { return light.x * light.y; });
  }
  return span.explained(gram);
}

/// Whether the photographs get steadily brighter as the light sinks, which no flat sample does.
bool brightens_towards_horizon(const Previews& previews) {
  LinearSpan constant;
  constant.add(std::vector<float>(previews.size(), 1));
  const std::vector<float> cosines = constant.residual(for_each_preview(
      previews, [](const Preview& preview) { return std::log(std::max(preview.light.z, 0.1F)); }));
  const std::vector<float> levels =
      constant.residual(for_each_preview(previews, [](const Preview& preview) {
        return std::log(mean_of(preview.overview.image.values()) + 1e-9F);
      }));
  const float spread = dot(cosines, cosines);
  return spread > 0.01F * previews.size() && dot(cosines, levels) < -0.4F * spread &&
         cosine_between(cosines, levels) < -0.6F;
}

/// Whether the slopes that the lights give form a surface only once they are turned, as they do if
/// each photograph has the light of a neighbour in its ring. A turn mixes curl and divergence.
bool has_turned_slopes(const Previews& previews) {
  const OverviewRows overviews(previews, 96);
  Matrix normals(3, overviews.rows.columns());
  SmallSystem<3> system;
  for (const Preview& p : previews)
    system.add({p.light.x, p.light.y, p.light.z}, 0, square(p.light.z));
  for (std::size_t i = 0; i < previews.size(); ++i) {
    const Vec3 l = previews[i].light;
    system.right = {l.x, l.y, l.z};
    const auto weights = system.solve();
    const float scale = square(l.z) * l.z / (mean_of(overviews.rows.row(i)) + 1e-9F);
    for (std::size_t axis = 0; axis < 3; ++axis)
      add_scaled(normals.row(axis), overviews.rows.row(i),
                 static_cast<float>(weights[axis]) * scale);
  }
  std::vector<Vec2> tilts(normals.columns());
  for (std::size_t i = 0; i < tilts.size(); ++i) {
    const Vec3 normal = normalize({normals(0, i), normals(1, i), normals(2, i)});
    tilts[i] = Vec2{normal.x, normal.y} / std::max(normal.z, 0.3F);
  }
  const auto [curl, divergence, mixed] = slope_changes(tilts, overviews.width);
  const double turn_deg = degrees(static_cast<float>(std::atan2(2 * mixed, divergence - curl))) / 2;
  const double least_curl =
      0.5 - std::hypot(2 * mixed, divergence - curl) / (2 * (curl + divergence));
  return std::abs(turn_deg) > 22 && least_curl < 0.15;
}

}  // namespace

bool contradicts_lights(const Previews& previews) {
  if (previews.size() < min_listed_lights) return false;
  if (brightens_towards_horizon(previews)) return true;
  const Matrix gram = difference_products(previews);
  const float possible = principal_share(gram, 2);
  const float listed = lights_share(previews, gram, 0, false);
  const float with_grain = lights_share(previews, gram, 0, true);
  float shifted = 0;
  for (std::size_t offset = 1; offset < previews.size(); ++offset)
    shifted = std::max(shifted, lights_share(previews, gram, offset, false));
  if (has_turned_slopes(previews)) return true;
  if (possible < 0.4F) return false;  // the photographs differ by noise, or by glitter
  return with_grain < 0.7F * possible ||
         (shifted > 0.9F * possible && listed < 0.88F * std::min(shifted, possible));
}

}  // namespace trama
