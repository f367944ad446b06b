#pragma once

#include <span>
#include <vector>

#include "trama/material/relief/relief_tables.h"

namespace trama {

/// The mean of a whole tile at one level of detail, before any gain.
struct MeanBrightness {
  /// One of the model's three terms: its luminance as [view][light], and its mean colour, scaled to
  /// a luminance of 1.
  struct Term {
    std::vector<float> luminances;
    Rgb tint;
  };
  Term diffuse;
  Term ambient;
  Term gloss;

  /// With the specular colours multiplied by `gloss_factor`.
  Rgb color(std::size_t pair, float gloss_factor = 1) const {
    return diffuse.tint * diffuse.luminances[pair] + ambient.tint * ambient.luminances[pair] +
           gloss.tint * (gloss.luminances[pair] * gloss_factor);
  }
};

/// Estimated from some thousands of evenly spread rays for each view, on all threads.
MeanBrightness mean_brightness(const ReliefTables& tables, int level, std::span<const Vec3> lights,
                               std::span<const Vec3> views);

}  // namespace trama
