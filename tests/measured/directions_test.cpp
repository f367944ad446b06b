#include <gtest/gtest.h>

#include "measured/samples.h"
#include "trama/capture/directions/direction_grid.h"
#include "trama/capture/directions/pair_grid.h"
#include "trama/capture/directions/spread_directions.h"
#include "trama/capture/subset_capture.h"
#include "trama/core/random.h"
#include "trama/material/factors/direction_blend-inl.h"

namespace trama {
namespace {

std::vector<float> weights_at(const DirectionGrid& grid, Direction direction) {
  std::vector<float> weights(grid.cosines().size());
  const DirectionBlend blend = grid.blend(unit_vector(direction));
  for (int k = 0; k < 3; ++k) weights[blend.index[k]] += blend.weight[k];
  return weights;
}

float jump(const DirectionGrid& grid, Direction a, Direction b) {
  const std::vector<float> first = weights_at(grid, a);
  const std::vector<float> second = weights_at(grid, b);
  float sum = 0;
  for (std::size_t i = 0; i < first.size(); ++i) sum += std::abs(first[i] - second[i]);
  return sum;
}

/// A dome, a lone ring, an arc, a pair, one direction, and a scatter to one side of the pole.
std::vector<std::vector<Direction>> rigs() {
  std::vector<Direction> ring(8);
  for (int i = 0; i < 8; ++i) ring[i] = {45, 45.0F * i};
  std::vector<Direction> scatter(12);
  Random random(3);
  for (Direction& direction : scatter) direction = {random.uniform(20, 70), random.uniform(0, 120)};
  return {bonn_directions(),  ring,     {{60, 180}, {0, 0}, {30, 0}, {60, 0}, {30, 180}},
          {{0, 0}, {45, 90}}, {{0, 0}}, scatter};
}

TEST(DirectionGrid, IsExactAtMeasuredDirections) {
  for (const auto& rig : rigs()) {
    const DirectionGrid grid(rig);
    for (std::size_t i = 0; i < rig.size(); ++i) {
      EXPECT_NEAR(weights_at(grid, rig[i])[i], 1, 1e-4)
          << rig.size() << " directions, number " << i;
      EXPECT_NEAR(grid.light_fade(unit_vector(rig[i]), grid.blend(unit_vector(rig[i]))), 1, 1e-4);
    }
  }
}

TEST(DirectionGrid, IsContinuousAcrossTheSeamThePoleAndTheLastRing) {
  const DirectionGrid grid(bonn_directions());
  for (int step = 0; step <= 90; ++step) {
    const auto angle = static_cast<float>(step);
    EXPECT_LT(jump(grid, {angle, 359.995F}, {angle, 0.005F}), 0.005);
    EXPECT_LT(jump(grid, {0.005F, 4 * angle}, {0.005F, 4 * angle + 180}), 0.005);
    EXPECT_LT(jump(grid, {74.995F, 4 * angle}, {75.005F, 4 * angle}), 0.005);
  }
}

TEST(DirectionGrid, HasNoJumpAnywhereOnAnyRig) {
  for (const auto& rig : rigs()) {
    const DirectionGrid grid(rig);
    // A spiral from the pole to the horizon, in steps of at most 0.1 degrees.
    for (int step = 0; step < 18'000; ++step) {
      const auto at = [](int i) { return Direction{i / 200.0F, i / 10.0F}; };
      ASSERT_LT(jump(grid, at(step), at(step + 1)), rig.size() == 12 ? 0.3 : 0.05)
          << rig.size() << " at " << step;
    }
  }
}

TEST(DirectionGrid, ShadingFindsTheSameBlendsFromItsGuesses) {
  namespace lanes = HWY_NAMESPACE;
  Random random(8);
  for (const auto& rig : rigs()) {
    const DirectionGrid grid(rig);
    const PackedTriangle* hint = nullptr;
    for (int i = 0; i < 2000; ++i) {
      const Direction direction{random.uniform(0, 90), random.uniform(0, 360)};
      const lanes::BlendLanes blend = lanes::blend_directions(
          grid, lanes::broadcast(unit_vector(direction)), lanes::first_lanes(1), 1, hint);
      const std::array weights{blend.weight.x, blend.weight.y, blend.weight.z};
      std::vector<float> left = weights_at(grid, direction);
      for (int k = 0; k < 3; ++k)
        left[lanes::hn::GetLane(blend.offset[k])] -= lanes::hn::GetLane(weights[k].raw);
      for (const float weight : left) ASSERT_NEAR(weight, 0, 1e-3F) << rig.size() << " at " << i;
    }
  }
}

TEST(DirectionGrid, WeightsReproduceThePointWithinTheDome) {
  const std::vector<Direction> dome = bonn_directions();
  const DirectionGrid grid(dome);
  Random random(4);
  for (int trial = 0; trial < 500; ++trial) {
    const Vec3 direction = unit_vector({random.uniform(0, 73), random.uniform(0, 360)});
    const DirectionBlend blend = grid.blend(direction);
    Vec2 point;
    for (int k = 0; k < 3; ++k) {
      point = point + DirectionGrid::project(unit_vector(dome[blend.index[k]])) * blend.weight[k];
      ASSERT_GT(dot(unit_vector(dome[blend.index[k]]), direction), std::cos(radians(25)));
    }
    ASSERT_LT(length(point - DirectionGrid::project(direction)), 1e-5);
  }
}

TEST(CaptureSlice, IsThePhotographAtMeasuredDirectionsAndBlackAtTheHorizon) {
  const FunctionCapture capture = test::glossy_bumps(7, 5);
  const CaptureInfo& info = capture.info();
  EXPECT_LT(test::largest_srgb_difference(slice(capture, info.lights[9], info.views[4]),
                                          read_shot(capture, 4 * 19 + 9)),
            1e-3);
  EXPECT_LT(max_component(test::mean_color(slice(capture, {90, 10}, {20, 0}))), 1e-6);
}

TEST(PairGrid, AMissingPhotographIsFilledFromItsNeighbours) {
  const FunctionCapture whole(
      full_grid_info("matte", 1, 1, bonn_directions(), test::few_directions()),
      [](int, int, Vec3 light, Vec3) { return grey(0.5F * light.z); });
  std::vector<std::size_t> shots;
  for (std::size_t shot = 0; shot < whole.info().shots.size(); ++shot) {
    if (shot != 3 * 81 + 40) shots.push_back(shot);
  }
  const Image filled =
      slice(SubsetCapture(whole, shots), whole.info().lights[40], whole.info().views[3]);
  EXPECT_NEAR(filled.at(0, 0), 0.25, 0.01);  // light 40 is at 60 degrees
}

TEST(HoldOut, LeavesOutWholeDirectionsInTheShareAskedFor) {
  const FunctionCapture whole(full_grid_info("dome", 1, 1, bonn_directions(), bonn_directions()),
                              {});
  const HoldOut split = hold_out(whole, 0.2);
  const CaptureInfo& kept = split.kept.info();
  EXPECT_EQ(kept.shots.size(), kept.lights.size() * kept.views.size());
  EXPECT_EQ(kept.shots.size() + split.left_out.info().shots.size(), 6561U);
  EXPECT_NEAR(split.left_out.info().shots.size() / 6561.0, 0.2, 0.01);
}

TEST(SpreadDirections, StartAtTheNormalAndGoFurthestOnTheDiscOrTheSphere) {
  // (40, 180) is sin 40 = 0.64 from the normal on the disc, and 2 sin 20 = 0.68 on the sphere.
  // (45, 0) is 1 - sin 45 = 0.29 from (90, 0) on the disc, and 0.77 from either on the sphere.
  const std::vector<Vec3> all = unit_vectors({{40, 180}, {0, 0}, {90, 0}, {45, 0}});
  EXPECT_EQ(spread_directions(all, 3, Spacing::on_disc), (std::vector{1, 2, 0}));
  EXPECT_EQ(spread_directions(all, 9, Spacing::on_sphere), (std::vector{1, 2, 3, 0}));
}

}  // namespace
}  // namespace trama
