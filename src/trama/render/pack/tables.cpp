#include "trama/render/pack/tables.h"

#include <cstring>

#include "trama/core/parallel.h"
#include "trama/material/factors/factor_table.h"
#include "trama/material/relief/relief_material.h"
#include "trama/material/spmm/mixture.h"
#include "trama/render/program/shader_layout.h"

namespace trama {
namespace {

using shader::record_count_byte;
using shader::record_list_byte;

/// The length of the longest record of a level.
std::size_t record_quads(const Mixture& mixture, int level) {
  std::ptrdiff_t max_lobes = 0;
  for (int i = mixture.levels.offset(level); i < mixture.levels.offset(level + 1); ++i) {
    const ByteView weights = mixture.texel(i).subspan(record::weights);
    max_lobes = std::max(max_lobes, std::ranges::count_if(weights, std::identity()));
  }
  return (record_list_byte + 2 * max_lobes + sizeof(Quad) - 1) / sizeof(Quad);
}

void write_record(ByteView texel, std::uint8_t* to) {
  std::copy_n(texel.begin(), record::weights, to);
  std::uint8_t* entry = to + record_list_byte;
  for (std::size_t slot = 0; record::weights + slot < texel.size(); ++slot) {
    if (texel[record::weights + slot] == 0) continue;
    *entry++ = static_cast<std::uint8_t>(slot);
    *entry++ = texel[record::weights + slot];
    ++to[record_count_byte];
  }
}

void fill_texels(const FactorTable& table, const Mixture* mixture, MadeTables& made) {
  const Levels& levels = table.shape.levels;
  const std::size_t coefficient_quads = table.layout.slots / sizeof(Quad);
  std::size_t total = 0;
  for (int level = 0; level < levels.count(); ++level) {
    const std::size_t length = coefficient_quads + (mixture ? record_quads(*mixture, level) : 0);
    made.layout[level] = make_quad(total, length);
    total += length * levels.texel_count(level);
  }
  made.texels.resize(std::max<std::size_t>(total, 1));
  for (int level = 0; level < levels.count(); ++level) {
    const Quad rows = made.layout[level];
    parallel_runs(levels.texel_count(level), 4096, [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) {
        const std::size_t texel = levels.offset(level) + i;
        auto* const row = reinterpret_cast<std::uint8_t*>(&made.texels[rows[0] + i * rows[1]]);
        std::copy_n(table.texels.data() + texel * table.row_bytes, table.layout.slots, row);
        if (mixture) write_record(mixture->texel(texel), row + table.layout.slots);
      }
    });
  }
}

/// Returns the word of its first cell.
std::size_t append_grid(const DirectionGrid& grid, std::vector<Quad>& quads) {
  const std::size_t first_triangle = quads.size();
  for (const DirectionTriangle& triangle : grid.triangles()) {
    const auto [i, j, k] = triangle.index;
    quads.push_back(make_quad(triangle.inverse[0], triangle.third_sign));
    quads.push_back(make_quad(triangle.inverse[1], i | std::uint32_t{j} << 16));
    quads.push_back(make_quad(grid.cosines()[i], grid.cosines()[j], grid.cosines()[k], k));
  }
  const std::size_t first_cell = 4 * quads.size();
  std::vector<std::uint32_t> words;
  for (const std::uint32_t offset : grid.cell_offsets()) {
    words.push_back(first_cell + grid.cell_offsets().size() + offset);
  }
  for (const std::uint32_t index : grid.cell_triangles())
    words.push_back(first_triangle + 3 * index);
  std::ranges::copy(quads_of(std::as_bytes(std::span(words))), std::back_inserter(quads));
  return first_cell;
}

}  // namespace

std::vector<Quad> quads_of(std::span<const std::byte> bytes) {
  std::vector<Quad> quads(std::max<std::size_t>((bytes.size() + 15) / sizeof(Quad), 1));
  std::ranges::copy(bytes, reinterpret_cast<std::byte*>(quads.data()));
  return quads;
}

MadeTables make_tables(const FactorTable& table, const Mixture* mixture) {
  MadeTables made{.layout = std::vector<Quad>(Levels::max_count)};
  fill_texels(table, mixture, made);
  made.pairs = quads_of(std::as_bytes(std::span(table.pairs.data(), table.pairs.size())));
  const std::size_t lights = append_grid(table.light_grid, made.grids);
  const std::size_t views = append_grid(table.view_grid, made.grids);
  made.layout.push_back(make_quad(lights, table.light_grid.side(), views, table.view_grid.side()));
  return made;
}

MadeTables make_tables(const ReliefMaterial& relief) {
  const HeightTable& heights = relief.tables().heights;
  MadeTables made{quads_of(std::as_bytes(std::span(relief.tables().texels))),
                  quads_of(std::as_bytes(relief.gains())),
                  quads_of(std::as_bytes(std::span(heights.quads))),
                  std::vector<Quad>(Levels::max_count)};
  for (int level = 0; level < heights.levels.count(); ++level) {
    made.layout[level] = make_quad(heights.levels.offset(level), 0, heights.lowest[level],
                                   heights.range[level] / 255);
  }
  return made;
}

}  // namespace trama
