#pragma once

#include <gtest/gtest.h>

#include <functional>

#include "trama/material/material.h"

// Pearson's test that a sampler draws directions with the density that it claims:
//
//     EXPECT_TRUE(samples_follow_pdf(material, {0.6F, 0, 0.8F}));
namespace trama::test {

/// Each works on whole batches.
struct DirectionSampler {
  /// A zero direction is a sample that was given up. The density must then sum to that much less.
  std::function<void(const Vec3Batch& random, Vec3Batch& directions)> sample;
  /// By solid angle.
  std::function<void(const Vec3Batch& directions, FloatBatch& pdfs)> pdf;
  /// Whether directions with z <= 0 count as given up too.
  bool is_hemisphere = false;
};

struct ChiSquareOptions {
  int samples = 64'000;
  /// The density is integrated over each cell from this many points squared, a multiple of 8.
  /// Raise it for lobes narrower than a few degrees.
  int cell_points = 8;
};

/// The numbers are seeded. A true sampler fails for one seed in 10,000.
testing::AssertionResult samples_follow_pdf(const DirectionSampler& sampler,
                                            const ChiSquareOptions& options = {});
/// For one point of a material, and a unit `view`.
testing::AssertionResult samples_follow_pdf(const Material& material, Vec3 view,
                                            Vec2 uv = {0.3F, 0.6F},
                                            const ChiSquareOptions& options = {});

/// A full batch of the same point.
ShadingPoints points_at(Vec3 view, Vec2 uv = {0.3F, 0.6F});

}  // namespace trama::test
