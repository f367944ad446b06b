// A material's brightness changes smoothly with the light, and a lamp's strength does not. So the
// logarithm of each photograph's mean, over the light's cosine, is split into a smooth trend that
// belongs to the material and a rest that belongs to the lamps. The rest counts only if it is the
// same all over the image.
#include "trama/capture/rig/gains.h"

#include "trama/capture/rig/prediction.h"
#include "trama/capture/rig/statistics.h"
#include "trama/image/pyramid.h"

namespace trama {
namespace {

/// The brightness under lights below about 12 degrees over the horizon says little of the lamp.
constexpr float min_gain_cosine = 0.2F;
/// The trend must leave this many degrees of freedom.
constexpr std::size_t min_spare_lights = 4;
/// Lamps that differ by less, as a root mean square, are taken as even.
constexpr float min_unevenness = 0.04F;

using Terms = std::vector<std::vector<float>>;

float energy_of(const std::vector<float>& values) { return dot(values, values); }

/// Whether shading and a gain for each photograph explain the pixels, to 3 %.
bool is_matte(const Previews& previews) {
  Matrix rows = OverviewRows(previews, 96).rows;
  for (std::size_t i = 0; i < rows.rows(); ++i)
    scale_values(rows.row(i), previews[i].light.z / (mean_of(rows.row(i)) + 1e-9F));
  LinearSpan shading;
  for (int axis = 0; axis < 3; ++axis)
    shading.add(for_each_preview(previews, [&](const Preview& p) { return p.light[axis]; }));
  const float total = dot(rows.values(), rows.values());
  return total - shading.explained(gram_matrix(rows)) < square(0.03F) * total;
}

std::vector<float> gloss_term(const Previews& previews, float width_deg) {
  return for_each_preview(previews, [&](const Preview& preview) {
    const float lobe = std::exp(-square(angle_from_mirror_deg(preview) / width_deg));
    return lobe > 0.02F ? lobe : 0;
  });
}

/// The ways in which a material may differ from a level, matte one.
std::vector<Terms> possible_trends(const Previews& previews) {
  const auto term = [&](const auto& of_light) {
    return for_each_preview(previews, [&](const Preview& p) { return of_light(p.light); });
  };
  std::vector<Terms> trends{
      {term([](Vec3 l) { return l.z; })},
      {term([](Vec3 l) { return 1 / l.z; })},
      // A tilt, and the grain of threads or brush marks.
      {term([](Vec3 l) { return l.x / l.z; }), term([](Vec3 l) { return l.y / l.z; })},
      {term([](Vec3 l) { return l.x * l.x - l.y * l.y; }), term([](Vec3 l) { return l.x * l.y; })}};
  for (const float width_deg : {4.0F, 8.0F, 16.0F})
    trends.push_back({gloss_term(previews, width_deg)});
  return trends;
}

/// Adds the trends that chance would rarely fit so well, the most significant first.
void add_significant_trends(const std::vector<Terms>& trends, const std::vector<float>& levels,
                            float max_chance, LinearSpan& material) {
  for (bool has_grown = true; has_grown;) {
    const LinearSpan before = material;
    const float energy = energy_of(before.residual(levels)) + 1e-12F;
    float best_chance = max_chance;
    for (const Terms& trend : trends) {
      LinearSpan wider = before;
      for (const std::vector<float>& term : trend) wider.add(term);
      if (wider.rank() == before.rank() || wider.rank() + 2 > levels.size()) continue;
      // The F-test's p-value for two terms. For one term it is a little too large.
      const float chance = std::pow(energy_of(wider.residual(levels)) / energy,
                                    0.5F * (levels.size() - wider.rank()));
      if (chance >= best_chance) continue;
      best_chance = chance;
      material = wider;
    }
    has_grown = material.rank() > before.rank();
  }
}

/// Whether lights on opposite sides share their excess, as a grain's highlights do.
bool is_symmetric(const Previews& previews, const std::vector<float>& excess) {
  std::vector<float> own;
  std::vector<float> opposite;
  for (std::size_t i = 0; i < previews.size(); ++i) {
    for (std::size_t j = 0; j < previews.size(); ++j) {
      const Vec3 turned = previews[j].light * Vec3{-1, -1, 1};
      if (i == j || dot(previews[i].light, turned) < std::cos(radians(8))) continue;
      own.push_back(excess[i]);
      opposite.push_back(excess[j]);
    }
  }
  return 2 * own.size() >= previews.size() && cosine_between(own, opposite) > 0.85F;
}

/// The median energy by which the excess of a part of the image differs from that of the whole.
float local_disagreement(const Previews& previews, const std::vector<float>& levels,
                         LinearSpan material, const std::vector<Terms>& trends) {
  constexpr int parts = 4;
  // Each part has its own tilt, which may be significant where that of the whole is not.
  for (const std::vector<float>& term : trends[2]) material.add(term);
  std::vector<Image> coarse;
  coarse.reserve(previews.size());
  for (const Preview& preview : previews)
    coarse.push_back(resize(preview.overview.image, parts, parts));
  std::vector<float> energies;
  for (int part = 0; part < parts * parts; ++part) {
    std::vector<float> difference;
    difference.reserve(previews.size());
    for (std::size_t i = 0; i < previews.size(); ++i) {
      difference.push_back(std::log(coarse[i].values()[part] / previews[i].light.z + 1e-9F) -
                           levels[i]);
    }
    energies.push_back(energy_of(material.residual(std::move(difference))));
  }
  return median_of(std::move(energies));
}

}  // namespace

std::vector<float> estimate_gains(const Previews& previews) {
  Previews usable;
  for (const Preview& preview : previews) {
    if (preview.light.z < min_gain_cosine) continue;
    usable.push_back(
        {preview.shot, preview.light, preview.view, preview.overview, {}, 0, preview.motion});
  }
  if (usable.size() <= min_spare_lights) return {};
  const std::vector<float> levels = for_each_preview(usable, [](const Preview& preview) {
    return std::log(mean_of(preview.overview.image.values()) / preview.light.z + 1e-9F);
  });

  const std::vector<Terms> trends = possible_trends(usable);
  LinearSpan material;
  material.add(std::vector<float>(usable.size(), 1));
  // A lamp at the mirror direction cannot be told from a polish, even on a sample that looks matte.
  material.add(gloss_term(usable, 3));
  const bool has_gloss = !is_matte(usable);
  if (has_gloss) {
    material.add(trends[0][0]);
    material.add(gloss_term(usable, 12));
  }
  add_significant_trends(trends, levels, has_gloss ? 0.03F : 0.005F, material);
  const std::vector<float> excess = material.residual(levels);
  const float energy = energy_of(excess);
  if (material.rank() + min_spare_lights > usable.size() ||
      energy < square(min_unevenness) * usable.size() || is_symmetric(usable, excess) ||
      energy < square(4) * local_disagreement(usable, levels, material, trends))
    return {};

  const float usual = median_of(excess);
  auto next = excess.begin();
  return for_each_preview(previews, [&](const Preview& preview) {
    return preview.light.z < min_gain_cosine ? 1 : std::exp(*next++ - usual);
  });
}

}  // namespace trama
