// Finds the decals that miss a part, by evaluating their masks at each of its texels in the atlas.
// A part without decals can often keep its own textures, which are finer than the atlas.
#include <atomic>

#include "trama/export/gltf/plain_surfaces.h"

namespace trama::gltf_export {
namespace {

/// A mask below half a step of an 8-bit image leaves no trace in it.
constexpr float min_visible_mask = 0.5F / 255;

/// A mix without its top layer. It is null if the surface is no mix, or if one surface cannot
/// express what is left.
SurfacePtr without_top(const Surface& surface) {
  const auto* mixed = std::get_if<SurfaceMix>(&surface.material);
  if (mixed == nullptr || !is_constant(surface.emission, 0)) return nullptr;
  const Surface& under = *mixed->under;
  if (under.normal_map || under.bump || !is_constant(under.occlusion, 1) || !is_opaque(under))
    return nullptr;
  Surface rest = surface;
  rest.material = under.material;
  rest.emission = under.emission;
  return make_surface(std::move(rest));
}

}  // namespace

void remove_unseen_decals(const Atlas& atlas, float time_s, std::vector<SurfacePtr>& surfaces,
                          const Progress& progress) {
  // For each part: the surface with ever fewer decals, and how many of those steps go unnoticed.
  std::vector<std::vector<SurfacePtr>> stripped(surfaces.size());
  std::vector<std::atomic<std::size_t>> unseen(surfaces.size());
  for (std::size_t part = 0; part < surfaces.size(); ++part) {
    for (SurfacePtr it = surfaces[part]; it; it = without_top(*it)) stripped[part].push_back(it);
    unseen[part] = stripped[part].size() - 1;
  }
  const auto probe = [&](const Atlas::Texels& texels) {
    TexturePoints points = texels.points;
    points.time_s = time_s;
    std::atomic<std::size_t>& count = unseen[texels.part];
    for (std::size_t k = 0; k < count; ++k) {
      FloatBatch mask;
      evaluate(std::get<SurfaceMix>(stripped[texels.part][k]->material).mask, points, mask);
      if (*std::max_element(mask.begin(), mask.begin() + points.count) < min_visible_mask) continue;
      // This decal shows, so the count falls to k, unless another thread has set it lower.
      std::size_t before = count;
      while (k < before && !count.compare_exchange_weak(before, k)) {
      }
    }
  };
  if (std::ranges::all_of(unseen, [](const auto& count) { return count == 0; })) return;
  atlas.for_each_batch(probe, progress);
  for (const std::uint32_t part : atlas.parts()) surfaces[part] = stripped[part][unseen[part]];
}

}  // namespace trama::gltf_export
