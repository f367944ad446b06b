// What is derived from an environment map for lighting: a piecewise-constant pdf for importance
// sampling, and a few distant lights, found by k-means clustering on the sphere.
#include "trama/texture/environment_tables.h"

#include <bit>
#include <numeric>
#include <utility>

#include "trama/texture/cube_map.h"
#include "trama/texture/prefilter.h"

namespace trama {
namespace {

/// Appends the share of `weights` that lies before each, and a last 1. Returns their sum.
double append_shares(std::span<const double> weights, std::vector<float>& shares) {
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  double before = 0;
  for (const double weight : weights) {
    shares.push_back(before / total);
    before += weight;
  }
  shares.push_back(1);
  return total;
}

/// The light from a part of the sphere.
struct Patch {
  Rgb flux;
  float weight = 0;
  /// The sum of weight times direction.
  Vec3 moment;

  void add(const Patch& other) {
    flux += other.flux;
    weight += other.weight;
    moment += other.moment;
  }
  /// Half the weighted sum of squared distances from its middle.
  float spread() const { return weight - length(moment); }
};

/// A coarse grid. Its moments come from all pixels, so that a small sun keeps its exact place.
std::vector<Patch> patches_of(const Image& source) {
  constexpr int columns = 64;
  constexpr int rows = 32;
  const Image enlarged = source.width() < columns ? resize_lat_long(source, columns) : Image();
  const Image& image = enlarged.empty() ? source : enlarged;
  std::vector<Vec3> equator(image.width());
  for (int x = 0; x < image.width(); ++x) {
    equator[x] = lat_long_direction({(x + 0.5F) / image.width(), 0.5F});
  }
  std::vector<Patch> patches(columns * rows);
  for (int y = 0; y < image.height(); ++y) {
    const float area = pixel_solid_angle(y, image.width(), image.height());
    const Vec3 meridian = lat_long_direction({0.5F, (y + 0.5F) / image.height()});
    Patch* row = &patches[y * rows / image.height() * columns];
    for (int x = 0; x < image.width(); ++x) {
      const Rgb flux = image.rgb(x, y) * area;
      const Vec3 direction = equator[x] * meridian.z + Vec3{0, meridian.y, 0};
      row[x * columns / image.width()].add({flux, luminance(flux), direction * luminance(flux)});
    }
  }
  std::erase_if(patches, [](const Patch& patch) { return !(patch.weight > 1e-15F); });
  return patches;
}

/// One step of k-means on the sphere. `owners` gets each patch's cluster.
std::vector<Patch> regroup(const std::vector<Patch>& patches, const std::vector<Vec3>& middles,
                           std::vector<std::size_t>& owners) {
  std::vector<Patch> clusters(middles.size());
  for (std::size_t i = 0; i < patches.size(); ++i) {
    float best = -patches[i].weight * 2;
    for (std::size_t k = 0; k < middles.size(); ++k) {
      const float nearness = dot(middles[k], patches[i].moment);
      if (nearness > best) std::tie(best, owners[i]) = std::pair(nearness, k);
    }
    clusters[owners[i]].add(patches[i]);
  }
  return clusters;
}

}  // namespace

EnvironmentDistribution tabulate_distribution(const Image& lat_long) {
  // Never finer than the map, so that the blur below covers all that bilinear look-ups spread.
  const int width = std::clamp<int>(std::bit_floor<unsigned>(lat_long.width()), 2, 512);
  const int height = width / 2;
  const Image cells = resize_lat_long(lat_long, width);
  std::vector<float> brightness(cells.pixel_count());
  double flux = 0;
  for (int y = 0; y < height; ++y) {
    const float area = pixel_solid_angle(y, width, height);
    for (int x = 0; x < width; ++x) {
      flux += area * (brightness[y * width + x] = luminance(cells.rgb(x, y)));
    }
  }
  // Every cell gets this share of the mean brightness on top of its own. That keeps each step of
  // the CDFs large enough for a float, and costs about that share of the samples.
  constexpr double floor_share = 0.01;
  const double min_weight = flux > 0 ? floor_share * flux / (4 * pi) : 1;
  const auto blurred_row = [&](int x, int y) {
    const float* row = &brightness[std::clamp(y, 0, height - 1) * width];
    return 0.75F * row[x] + 0.125F * (row[(x + 1) & (width - 1)] + row[(x - 1) & (width - 1)]);
  };
  EnvironmentDistribution table{width, height};
  std::vector<double> row(width);
  std::vector<double> row_weights(height);
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) {
      row[x] = min_weight + 0.75F * blurred_row(x, y) +
               0.125F * (blurred_row(x, y - 1) + blurred_row(x, y + 1));
    }
    table.pdfs.insert(table.pdfs.end(), row.begin(), row.end());
    row_weights[y] = append_shares(row, table.cells_before) * pixel_solid_angle(y, width, height);
  }
  const double total = append_shares(row_weights, table.rows_before);
  for (float& pdf : table.pdfs) pdf /= total;
  return table;
}

std::vector<DistantLight> cluster_lights(const Image& lat_long, int count) {
  const std::vector<Patch> patches = patches_of(lat_long);
  if (patches.empty() || count < 1) return {};
  std::vector<std::size_t> owners(patches.size());
  std::vector<Vec3> middles{{0, 1, 0}};
  std::vector<Patch> clusters;
  const auto settle = [&](int steps) {
    for (int step = 0; step < steps; ++step) {
      clusters = regroup(patches, middles, owners);
      for (std::size_t k = 0; k < middles.size(); ++k) middles[k] = normalize(clusters[k].moment);
    }
  };
  settle(1);
  // The widest cluster gives up the patch that it serves worst, as the seed of a new one.
  while (std::cmp_less(middles.size(), count)) {
    const std::size_t widest =
        std::ranges::max_element(clusters, {}, &Patch::spread) - clusters.begin();
    const auto error = [&](const Patch& patch) {
      const bool is_member = owners[&patch - patches.data()] == widest;
      return is_member ? length(patch.moment) - dot(patch.moment, middles[widest]) : -1.0F;
    };
    middles.push_back(normalize(std::ranges::max_element(patches, {}, error)->moment));
    settle(2);
  }
  settle(10);
  std::erase_if(clusters, [](const Patch& cluster) { return cluster.weight == 0; });
  std::ranges::stable_sort(clusters, std::greater(), &Patch::weight);
  std::vector<DistantLight> lights;
  for (const Patch& cluster : clusters) {
    // An even cap of radius r has a mean direction of length (1 + cos r) / 2.
    const float cosine = std::clamp(2 * length(cluster.moment) / cluster.weight - 1, -1.0F, 1.0F);
    lights.push_back({normalize(cluster.moment), cluster.flux / pi, degrees(std::acos(cosine))});
  }
  return lights;
}

}  // namespace trama
