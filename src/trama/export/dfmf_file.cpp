// Writes the University of Bonn's .btf container with a DFMF payload: a decorrelated full matrix
// factorisation, which is a truncated SVD of each colour channel.
#include "trama/export/dfmf_file.h"

#include <fmt/core.h>

#include "trama/capture/directions/direction_grid.h"
#include "trama/capture/directions/pair_grid.h"
#include "trama/core/error.h"
#include "trama/core/file.h"
#include "trama/core/half.h"
#include "trama/core/parallel.h"
#include "trama/export/channel_factors.h"

namespace trama {
namespace {

/// The largest finite half float.
constexpr int max_half = 65504;

/// Lights or views: the measured ones first, then any that only make up the number.
struct Axis {
  std::vector<Direction> directions;
  /// For each, the measured ones that give its values.
  std::vector<DirectionBlend> blends;
};

/// Pads the measured directions with some of `spare`, by farthest-point sampling, until there are
/// as many as in `spare`.
Axis padded(const std::vector<Direction>& measured, const std::vector<Direction>& spare) {
  Axis axis{measured};
  for (std::size_t i = 0; i < measured.size(); ++i) {
    axis.blends.push_back({{static_cast<std::uint16_t>(i), 0, 0}, {1, 0, 0}});
  }
  if (measured.size() >= spare.size()) return axis;
  const DirectionGrid grid(measured);
  const std::vector<Vec3> vectors = unit_vectors(spare);
  std::vector<float> gaps(spare.size(), INFINITY);
  for (std::size_t seen = 0; axis.directions.size() < spare.size();) {
    for (; seen < axis.directions.size(); ++seen) {
      const Vec3 present = unit_vector(axis.directions[seen]);
      for (std::size_t i = 0; i < gaps.size(); ++i)
        gaps[i] = std::min(gaps[i], length(vectors[i] - present));
    }
    const std::size_t farthest = std::ranges::max_element(gaps) - gaps.begin();
    axis.directions.push_back(spare[farthest]);
    axis.blends.push_back(grid.blend(vectors[farthest]));
  }
  return axis;
}

/// The factors are linear in the shots, so a row for any pair is a blend of the shots' rows.
std::array<Matrix, 3> rows_for_pairs(const std::array<DfmfChannel, 3>& factors,
                                     const PairGrid& grid, const Axis& lights, const Axis& views) {
  std::vector<std::vector<WeightedShot>> shots(grid.pair_count());
  parallel_runs(shots.size(), 64, [&](std::size_t begin, std::size_t end) {
    for (std::size_t pair = begin; pair < end; ++pair) shots[pair] = grid.shots_for(pair);
  });
  const std::size_t side = lights.directions.size();
  std::array<Matrix, 3> rows;
  parallel_for(3, [&](std::size_t c) {
    rows[c] = Matrix(side * side, factors[c].by_shot.columns());
    for (std::size_t row = 0; row < side * side; ++row) {
      const DirectionBlend& view = views.blends[row / side];
      const DirectionBlend& light = lights.blends[row % side];
      for (int corner = 0; corner < 9; ++corner) {
        const float share = view.weight[corner / 3] * light.weight[corner % 3];
        if (share == 0) continue;
        const std::size_t pair =
            view.index[corner / 3] * grid.lights().size() + light.index[corner % 3];
        for (const auto [shot, weight] : shots[pair]) {
          add_scaled(rows[c].row(row), factors[c].by_shot.row(shot), share * weight);
        }
      }
    }
  });
  return rows;
}

Bytes encode_header(const CaptureInfo& info, const Axis& lights, const Axis& views,
                    std::size_t components) {
  ByteWriter file;
  file.append(bytes_of("!DFMF08FCR"));
  file.write_count(291);                   // the length of the meta block
  file.write_count(4);                     // its version
  file.write(std::array<char, 3 * 80>{});  // the names of the set-up, the sensor and the lamp
  file.write(info.width_mm > 0 ? info.width / info.width_mm : 0.0F);
  file.write(grey(1));    // a scale that no reader applies
  file.write_count(0);    // the cosine flag: btf.hh refuses files that set it
  file.write_string("");  // XML
  file.write_count(3);
  for (const char* channel : {"R", "G", "B"}) file.write_string(channel);

  const auto write_direction = [&](Direction d) {
    file.write(Vec2{static_cast<float>(d.theta_deg * (std::numbers::pi / 180)),
                    static_cast<float>(d.phi_deg * (std::numbers::pi / 180))});
  };
  file.write_count(views.directions.size());
  for (const Direction view : views.directions) {
    write_direction(view);
    file.write_count(lights.directions.size());
    for (const Direction light : lights.directions) write_direction(light);
  }
  file.write_count(info.width);
  file.write_count(info.height);
  file.write_count(0);  // rotations
  file.write_count(components);
  file.write_count(0);  // the colour model, then a mean and a matrix that it does not use
  file.write(std::array<Rgb, 4>{{{}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}}});
  return file.release();
}

void append_numbers(OutputFile& file, std::span<const float> values, bool deep) {
  if (deep)
    return file.append({reinterpret_cast<const std::uint8_t*>(values.data()), values.size_bytes()});
  std::vector<std::uint16_t> halves(values.size());
  std::ranges::transform(values, halves.begin(), half_from_float);
  file.append({reinterpret_cast<const std::uint8_t*>(halves.data()), 2 * halves.size()});
}

}  // namespace

void write_dfmf(const Capture& capture, const std::string& path, const DfmfOptions& options,
                const Progress& progress) {
  const CaptureInfo& info = capture.info();
  if (options.components < 1)
    throw RequestError(path, "needs at least one component", "Ask for 1 or more");
  const PairGrid grid(info);
  const std::size_t side = std::max(grid.lights().size(), grid.views().size());
  if (side * side > limits::direction_pairs) {
    throw LimitError(path,
                     fmt::format("would need {0} x {0} directions, as Bonn's readers want as many "
                                 "views as lights, and the limit is {1} pairs",
                                 side, format_count(limits::direction_pairs)),
                     "Write a .zip or a .btf.npz instead");
  }
  OutputFile file(path);
  const Axis lights = padded(grid.lights(), grid.views());
  const Axis views = padded(grid.views(), grid.lights());
  if (side * side != info.shots.size()) {
    progress.warn(
        fmt::format("{0}: Bonn's readers want a full grid with as many views as lights, so the {1} "
                    "images are interpolated to {2} x {2} directions.",
                    path, format_count(info.shots.size()), side));
  }

  const auto factors =
      factorize_channels(capture, options.components, progress.part(0, 1, "factorising"));
  const std::array<Matrix, 3> rows = rows_for_pairs(factors, grid, lights, views);
  const bool deep = options.deep || std::ranges::any_of(factors, [](const DfmfChannel& channel) {
                      return std::ranges::any_of(channel.by_texel.values(), [](float value) {
                        return std::abs(value) > max_half;
                      });
                    });
  const std::size_t components = rows[0].columns();
  file.append(encode_header(info, lights, views, components));
  for (std::size_t c = 0; c < 3; ++c) {
    ByteWriter shape;
    shape.write<std::uint8_t>(deep ? 4 : 2);
    for (const std::size_t count : {components, rows[c].rows(), info.texel_count()})
      shape.write_count(count);
    file.append(shape.bytes());
    append_numbers(file, factors[c].singular_values, deep);
    append_numbers(file, rows[c].values(), deep);
    append_numbers(file, factors[c].by_texel.values(), deep);
  }
  progress.throw_if_cancelled();
  file.commit();
}

}  // namespace trama
