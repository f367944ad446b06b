#include "trama/export/gltf/atlas.h"

#include <gtest/gtest.h>

#include <mutex>
#include <numeric>

#include "trama/core/error.h"
#include "trama/scene/mesh/shapes.h"

namespace trama::test {
namespace {

/// An atlas of all parts of a shape. It refers to `geometry`.
gltf_export::Atlas atlas_of(Shape shape, int size, Geometry& geometry) {
  const std::vector<Mesh> meshes = make_shape(shape);
  append_object(geometry, {"shape", meshes, {"slot"}});
  std::vector<std::uint32_t> parts(geometry.parts.size());
  std::iota(parts.begin(), parts.end(), 0);
  return {geometry, parts, size};
}

TEST(Atlas, NoTexelBelongsToTwoCharts) {
  constexpr int size = 128;
  Geometry geometry;
  std::vector<int> visits(size * size);
  std::mutex mutex;
  const auto count = [&](const gltf_export::Atlas::Texels& texels) {
    const std::scoped_lock lock(mutex);
    for (std::size_t i = 0; i < texels.points.count; ++i) ++visits.at(texels.places[i]);
  };
  atlas_of(Shape::cushion, size, geometry).for_each_batch(count, {});
  EXPECT_EQ(std::ranges::max(visits), 1);
}

TEST(Atlas, TheSidesOfABoxAreNearlyAsLargeAsCanBe) {
  // Six equal squares fit best three to a row. Of the 100 texels of each, 6 are its margins.
  Geometry geometry;
  const std::vector<Vec2> corners = atlas_of(Shape::box, 300, geometry).corners(0);
  const auto [left, right] = std::ranges::minmax(corners, {}, &Vec2::x);
  EXPECT_LE(300 * (right.x - left.x), 94.01);
  EXPECT_GT(300 * (right.x - left.x), 0.95 * 94);
}

TEST(Atlas, ChartsWhoseMarginsDoNotFitAreRefused) {
  // There is room for four boxes of 7 x 7 texels, though the area of six would fit.
  Geometry geometry;
  EXPECT_THROW(atlas_of(Shape::box, 20, geometry), LimitError);
}

}  // namespace
}  // namespace trama::test
