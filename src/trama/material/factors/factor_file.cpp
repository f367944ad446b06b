// Reads and writes the FACT chunk: each channel's angular bases, and its coefficients as bands from
// coarse to fine. docs/trama-format.md gives the bytes.

#include "trama/material/factors/factor_file.h"

#include "trama/core/limits.h"

namespace trama {
namespace {

ChannelFactors read_channel(ByteReader& from, const FactorShape& shape, int count) {
  const Levels& levels = shape.levels;
  ChannelFactors channel{.coefficients = std::vector<Matrix>(levels.count())};
  if (count == 0) return channel;
  channel.ranks = from.read_array<std::uint16_t>(count);
  std::vector<float> steps(count);
  for (float& step : steps) step = from.read_float("a quantisation step", 0, 1e6F);
  const Plane bases = read_stacked(from, count, shape.lights, shape.views * shape.clusters);
  channel.bases = Matrix(count, shape.pairs() * shape.clusters);
  for (int k = 0; k < count; ++k) {
    const std::span<float> row = channel.bases.row(k);
    for (std::size_t i = 0; i < row.size(); ++i) row[i] = bases[k * row.size() + i] * steps[k];
  }
  channel.coefficients.back() = Matrix(count, 1);
  for (float& value : channel.coefficients.back().values()) {
    value = from.read_float("a coefficient", -1e9F, 1e9F);
  }
  for (int level = levels.count() - 2; level >= 0; --level) {
    channel.coefficients[level] = add_band(levels, level, channel.coefficients[level + 1],
                                           read_band(from, levels, level, count));
  }
  return channel;
}

}  // namespace

FactorShape factor_shape(const MaterialInfo& info, int clusters) {
  return {Levels(info.width, info.height), static_cast<int>(info.lights.size()),
          static_cast<int>(info.views.size()), clusters};
}

Bytes encode_factors(const FactorShape& shape, const std::array<Vec3, 3>& axes,
                     const std::array<StoredChannel, 3>& channels) {
  ByteWriter to;
  to.write(axes);
  for (const StoredChannel& channel : channels) to.write_count(channel.ranks.size());
  for (const StoredChannel& channel : channels) {
    if (channel.ranks.empty()) continue;
    to.write_array(channel.ranks);
    to.write_array(channel.basis_steps);
    write_stacked(to, channel.bases, shape.lights, shape.views * shape.clusters);
    to.write_array(channel.coarsest);
    for (int level = shape.levels.count() - 2; level >= 0; --level) {
      write_band(to, shape.levels, level, channel.bands[level]);
    }
  }
  return to.release();
}

Factors decode_factors(ByteReader from, const FactorShape& shape) {
  if (shape.pairs() > limits::direction_pairs) from.fail("it has too many pairs of directions");
  Factors factors{shape};
  for (Vec3& axis : factors.axes) {
    for (int c = 0; c < 3; ++c) axis[c] = from.read_float("a colour axis", -2, 2);
  }
  int left = component_limit(shape);
  std::array<int, 3> counts{};
  for (int& count : counts) left -= count = from.read_count("the number of components", 0, left);
  for (int c = 0; c < 3; ++c) factors.channels[c] = read_channel(from, shape, counts[c]);
  return factors;
}

}  // namespace trama
