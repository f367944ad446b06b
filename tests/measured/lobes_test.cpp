#include <gtest/gtest.h>

#include "measured/samples.h"
#include "trama/core/random.h"
#include "trama/fit/numerics/kmeans.h"
#include "trama/fit/spmm/sparse_solver.h"
#include "trama/fit/spmm/stagewise_lasso.h"

namespace trama {
namespace {

/// The papers' formulas in angles and doubles, times pi and the light's cosine.
double textbook(const Lobe& lobe, Direction light, Direction view) {
  const Vec3 l = unit_vector(light);
  const Vec3 v = unit_vector(view);
  const Vec3 h = normalize(l + v);
  const double theta_h = radians(direction_of(h).theta_deg);
  const double cos2_phi = std::pow(std::cos(radians(direction_of(h).phi_deg)), 2);
  const double ax = lobe.roughness.x;
  const double ay = lobe.roughness.y;
  const double nx = 2 / (ax * ax) - 2;
  const double ny = 2 / (ay * ay) - 2;
  const double fresnel = lobe.fresnel + (1 - lobe.fresnel) * std::pow(1 - dot(h, v), 5);
  const double tan2 = std::pow(std::tan(theta_h), 2);
  double f = 1 / pi;
  if (lobe.model == LobeModel::oren_nayar) {
    const double alpha = radians(std::max(light.theta_deg, view.theta_deg));
    const double beta = radians(std::min(light.theta_deg, view.theta_deg));
    f *= 1 - 0.5 * ax * ax / (ax * ax + 0.33) +
         0.45 * ax * ax / (ax * ax + 0.09) *
             std::max(0.0F, std::cos(radians(light.phi_deg - view.phi_deg))) * std::sin(alpha) *
             std::tan(beta);
  } else if (lobe.model == LobeModel::blinn_phong) {
    f = (nx + 8) / (8 * pi) * std::pow(h.z, nx);
  } else if (lobe.model == LobeModel::ward) {
    f = std::exp(-tan2 * (cos2_phi / (ax * ax) + (1 - cos2_phi) / (ay * ay))) /
        (4 * pi * ax * ay * std::sqrt(l.z * v.z));
  } else if (lobe.model == LobeModel::cook_torrance) {
    const double beckmann = std::exp(-tan2 / (ax * ax)) / (pi * ax * ax * std::pow(h.z, 4));
    f = beckmann * std::min({1.0F, 2 * h.z * v.z / dot(v, h), 2 * h.z * l.z / dot(v, h)}) *
        fresnel / (4 * l.z * v.z);
  } else if (lobe.model == LobeModel::lafortune) {
    f = (1 + nx / 4 + 2) / (2 * pi) * std::pow(std::max(dot(lobe.axes * l, v), 0.0F), 1 + nx / 4);
  } else if (lobe.model == LobeModel::ashikhmin_shirley) {
    f = std::sqrt((nx + 1) * (ny + 1)) / (8 * pi) *
        std::pow(h.z, nx * cos2_phi + ny * (1 - cos2_phi)) * fresnel /
        (dot(h, v) * std::max(l.z, v.z));
  }
  return pi * f * l.z;
}

Lobe example(int model) {
  return {static_cast<LobeModel>(model), {}, {0.3F, 0.55F}, 0.1F, {-0.9F, -0.6F, 1}};
}

TEST(Lobes, EachModelMatchesItsPapersFormulaInItsOwnFrameOnEveryTarget) {
  Random random(1);
  for (int model = 0; model < lobe_model_count; ++model) {
    for (int trial = 0; trial < 60; ++trial) {
      Lobe lobe = example(model);
      lobe.frame = lobe_frame(unit_vector({random.uniform(0, 50), random.uniform(0, 360)}),
                              random.uniform(0, 6));
      const Direction light{random.uniform(1, 80), random.uniform(0, 360)};
      const Direction view{random.uniform(1, 80), random.uniform(0, 360)};
      const double expected = textbook(lobe, light, view);
      for (const SimdTarget simd : SimdTarget::available()) {
        const float value = evaluate_lobe(lobe, lobe.frame.to_world(unit_vector(light)),
                                          lobe.frame.to_world(unit_vector(view)), simd);
        ASSERT_NEAR(value, expected, 1e-5 + 1e-3 * expected)
            << traits(lobe.model).name << " " << simd.name();
      }
    }
  }
}

TEST(Lobes, PeaksHaveTheirClosedForms) {
  const auto peak = [](LobeModel model) {
    return evaluate_lobe({model, {}, {0.1F, 0.1F}}, {0, 0, 1}, {0, 0, 1});
  };
  EXPECT_NEAR(peak(LobeModel::lambert), 1, 1e-5);
  EXPECT_NEAR(peak(LobeModel::ward), 25, 1e-3);
  EXPECT_NEAR(peak(LobeModel::cook_torrance), 25, 1e-2);
  EXPECT_NEAR(peak(LobeModel::blinn_phong), 206 / 8.0, 1e-2);
  EXPECT_NEAR(peak(LobeModel::ashikhmin_shirley), 199 / 8.0, 1e-2);
  EXPECT_NEAR(lobe_albedo({}), 1, 1e-4);
}

TEST(Lobes, ALightBelowALobesHorizonGivesNothing) {
  for (int model = 0; model < lobe_model_count; ++model) {
    Lobe lobe = example(model);
    lobe.frame = lobe_frame(unit_vector({50, 0}), 0);
    EXPECT_EQ(evaluate_lobe(lobe, unit_vector({60, 180}), unit_vector({70, 180})), 0);
  }
}

TEST(Lasso, RecoversAMixtureOfKnownLobes) {
  const Lobe matte{LobeModel::lambert, lobe_frame(unit_vector({20, 200}), 0)};
  const Lobe brushed{LobeModel::ward, lobe_frame(unit_vector({12, 40}), 0.5F), {0.12F, 0.3F}};
  std::vector<Vec3> lights;
  std::vector<Vec3> views;
  std::vector<float> target;
  const std::vector<Vec3> dome = unit_vectors(bonn_directions());
  for (std::size_t pair = 0; pair < dome.size() * dome.size(); pair += 5) {
    lights.push_back(dome[pair % dome.size()]);
    views.push_back(dome[pair / dome.size()]);
    target.push_back(0.4F * evaluate_lobe(matte, lights.back(), views.back()) +
                     0.1F * evaluate_lobe(brushed, lights.back(), views.back()));
  }
  std::vector<WeightedLobe> found =
      stagewise_lasso({lights, views, std::vector<float>(target.size(), 1)}, target, 8);
  ASSERT_EQ(found.size(), 2U);
  std::ranges::sort(found, std::greater(), &WeightedLobe::weight);
  EXPECT_FALSE(traits(found[0].lobe.model).is_specular);
  EXPECT_NEAR(found[0].weight, 0.4, 0.01);
  EXPECT_GT(dot(found[0].lobe.frame.normal, matte.frame.normal), std::cos(radians(1)));
  EXPECT_EQ(found[1].lobe.model, LobeModel::ward);
  EXPECT_NEAR(found[1].weight, 0.1, 0.003);
  EXPECT_GT(dot(found[1].lobe.frame.normal, brushed.frame.normal), std::cos(radians(0.5F)));
  const Vec2 roughness = found[1].lobe.roughness;
  EXPECT_NEAR(std::min(roughness.x, roughness.y), 0.12, 0.005);
  EXPECT_NEAR(std::max(roughness.x, roughness.y), 0.3, 0.01);
}

TEST(SparseSolver, NeverUsesANegativeWeight) {
  // The target (1, -0.2) is 1.2 * (1, 0) - 0.2 * (1, 1), but the second may not go negative.
  const std::array<float, 4> gram{1, 1, 1, 2};
  const SparseSolution solution = solve_sparse({gram.data(), 2, 2}, std::array{1.0F, 0.8F}, 2, 0);
  ASSERT_EQ(solution.count, 1);
  EXPECT_EQ(solution.atoms[0], 0);
  EXPECT_FLOAT_EQ(solution.weights[0], 1);
}

TEST(Kmeans, FindsSeparateGroupsAndNoMore) {
  Matrix points(60, 2);
  for (std::size_t i = 0; i < 60; ++i) points(i, i % 2) = 10.0F * (i % 3);
  const Clusters clusters = multilevel_kmeans(points.view(), 32);
  EXPECT_EQ(clusters.centres.rows(), 5U);
  for (std::size_t i = 0; i < 60; ++i)
    EXPECT_FLOAT_EQ(clusters.centres(clusters.labels[i], i % 2), points(i, i % 2));
}

}  // namespace
}  // namespace trama
