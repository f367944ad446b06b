#pragma once

#include "trama/texture/environment.h"

namespace trama {

/// A pdf over the sphere that is constant in each cell of a latitude-longitude grid, and
/// nowhere zero. Both sides are powers of two.
struct EnvironmentDistribution {
  int width = 0;
  int height = 0;
  /// The marginal CDF: the probability of the rows before each row, and a last 1.
  std::vector<float> rows_before;
  /// The conditional CDF of the cells within each row: width + 1 numbers a row.
  std::vector<float> cells_before;
  /// By solid angle, for each cell.
  std::vector<float> pdfs;
};

EnvironmentDistribution tabulate_distribution(const Image& lat_long);

/// Groups the map's light into `count` compact clusters or fewer, brightest first.
std::vector<DistantLight> cluster_lights(const Image& lat_long, int count);

}  // namespace trama
