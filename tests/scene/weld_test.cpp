#include "trama/scene/mesh/weld.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <random>

namespace trama::test {
namespace {

using Indices = std::vector<std::uint32_t>;

TEST(Weld, ZerosOfEitherSignAreEqual) {
  EXPECT_EQ(first_equal_rows({1, 2, 0.0F, 1, -0.0F, 1, 1, 2}, 2), (Indices{0, 1, 1, 0}));
}

TEST(Weld, ARowWithANanEqualsNoOther) {
  EXPECT_EQ(first_equal_rows({1, NAN, 1, NAN, 1, INFINITY, 1, INFINITY}, 2), (Indices{0, 1, 2, 2}));
}

TEST(Weld, NoRowsGiveNoIndices) { EXPECT_EQ(first_equal_rows({}, 3), Indices{}); }

TEST(Weld, EachKeyGetsTheIndexThatALinearSearchFinds) {
  std::mt19937 random(1);
  std::vector<std::array<float, 3>> keys(1000);
  for (auto& key : keys) {
    for (float& value : key) value = (random() % 2 == 0 ? 0.1F : -0.1F) * (random() % 4);
  }
  Indices expected;
  expected.reserve(keys.size());
  for (const auto& key : keys) expected.push_back(std::ranges::find(keys, key) - keys.begin());
  EXPECT_EQ(first_equal(keys.size(), [&](std::uint32_t i) { return keys[i]; }), expected);
}

}  // namespace
}  // namespace trama::test
