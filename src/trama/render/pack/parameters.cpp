#include "trama/render/pack/parameters.h"

#include "trama/core/exhaustive.h"
#include "trama/material/edits/editing.h"
#include "trama/material/edits/seam.h"
#include "trama/material/pyramid/pyramid_material.h"
#include "trama/material/relief/relief_material.h"
#include "trama/material/spmm/spmm_material.h"
#include "trama/render/pack/tables.h"
#include "trama/render/program/shader_layout.h"

namespace trama {
namespace {

using Block = std::vector<Quad>;

/// Returns the first quad.
template <typename Number>
std::size_t append_numbers(Block& block, const std::vector<Number>& numbers) {
  const std::size_t first = block.size();
  std::ranges::copy(quads_of(std::as_bytes(std::span(numbers))), std::back_inserter(block));
  return first;
}

void add_factors(Block& block, const FactorTable& table, Quad grids, int rank_limit) {
  std::vector<std::int16_t> biases(table.layout.slots, shader::unused_slot);
  std::size_t used_groups = 0;
  for (std::size_t slot = 0; slot < biases.size(); ++slot) {
    if (table.ranks[slot] >= rank_limit) continue;
    biases[slot] = table.biases[slot];
    used_groups = slot / 8 + 1;
  }
  const std::size_t first_bias = append_numbers(block, biases);
  block[shader::factor_sizes_at] =
      make_quad(table.shape.lights, table.shape.pairs(), table.layout.slots / 8, used_groups);
  block[shader::factor_groups_at] = make_quad(table.layout.mixed_slots / 8, first_bias);
  block[shader::factor_grids_at] = grids;
  for (int c = 0; c < 3; ++c) block[shader::factor_colors_at + c] = make_quad(table.colors[c], 0);
}

/// Returns its first quad.
std::size_t append_lobe(Block& block, const Lobe& lobe, float signed_scale) {
  block.push_back(make_quad(lobe.frame.tangent, shader::number_of(lobe.model)));
  block.push_back(make_quad(lobe.frame.normal, signed_scale));
  block.push_back(traits(lobe.model).has_axes
                      ? make_quad(lobe.roughness.x, lobe.axes.x, lobe.axes.y, lobe.axes.z)
                      : make_quad(lobe.roughness.x, lobe.roughness.y, lobe.fresnel));
  return block.size() - shader::lobe_quads;
}

/// Returns where the lists are: for each slot, its first edit and its last.
std::size_t append_lobe_edits(Block& block, const SpmmMaterial& material) {
  const std::vector<EditedLobe>& entries = material.lobes();
  std::vector<std::size_t> reshaped;
  reshaped.reserve(entries.size());
  for (const EditedLobe& entry : entries) {
    reshaped.push_back(entry.reshaped ? append_lobe(block, entry.lobe, 0) : 0);
  }
  const std::size_t lists = block.size();
  block.resize(lists + material.data()->mixture.lobes.size());
  for (std::size_t i = 0; i < entries.size(); ++i) {
    Quad& list = block[lists + entries[i].slot];
    list = make_quad(list[0] != 0 ? list[0] : block.size(), block.size());
    block.push_back(make_quad(entries[i].paint, entries[i].own_color));
    block.push_back(make_quad(entries[i].clusters, reshaped[i]));
  }
  return lists;
}

void add_mixture(Block& block, const SpmmMaterial& material) {
  const SpmmData& data = *material.data();
  const std::size_t dictionary = block.size();
  for (const DictionaryLobe& entry : data.mixture.lobes) {
    append_lobe(block, entry.lobe, entry.glossy ? -entry.scale : entry.scale);
  }
  const std::size_t lists = material.is_edited() ? append_lobe_edits(block, material) : 0;
  block[shader::mixture_at] =
      make_quad(dictionary, data.table.layout.slots / sizeof(Quad), lists, data.min_cosine);
}

void add_relief(Block& block, const ReliefTables& tables) {
  block[shader::relief_peaks_at] =
      make_quad(tables.diffuse_peak, tables.ambient_peak, tables.specular_peak, tables.penumbra);
  block[shader::relief_tiling_at] = make_quad(tables.heights.periodic);
}

void add_color_steps(Block& block, std::span<const ColorStep> steps) {
  if (block[shader::edits_at][1] == 0) block[shader::edits_at][0] = block.size();
  block[shader::edits_at][1] += steps.size();
  for (const ColorStep& step : steps) {
    for (const Vec3 row : step.rows) block.push_back(make_quad(row, 0));
    block.push_back(make_quad(step.white_of, step.white_floor));
  }
}

void add_seam(Block& block, const Seam& seam) {
  const std::size_t top = append_numbers(block, seam.top_cut);
  const std::size_t left = append_numbers(block, seam.left_cut);
  block[shader::edits_at][2] = block.size();
  block.push_back(
      make_quad(static_cast<float>(seam.width), static_cast<float>(seam.height), seam.feather));
  block.push_back(make_quad(top, left));
}

}  // namespace

std::vector<Quad> make_parameters(const MeasuredMaterialPtr& material, int model,
                                  std::span<const Quad> layout, int components) {
  const MeasuredMaterialPtr shaded = model_of(material);
  const MaterialInfo& info = shaded->info();
  Block block(shader::lists_at);
  block[shader::tile_at] =
      make_quad(model, info.width, info.height, Levels(info.width, info.height).count());
  std::ranges::copy(layout.first(Levels::max_count), &block[shader::levels_at]);
  const auto of_mixture = [&](const SpmmMaterial* mixture) {
    add_factors(block, mixture->data()->table, layout.back(),
                components < 0 ? max_components : std::min(components, max_components));
    add_mixture(block, *mixture);
    add_color_steps(block, mixture->color_steps());
  };
  const auto of_pyramid = [&](const PyramidMaterial* pyramid) {
    add_factors(block, pyramid->table(), layout.back(),
                std::min(pyramid->rank_limit(components), max_components));
  };
  const auto of_relief = [&](const ReliefMaterial* relief) { add_relief(block, relief->tables()); };
  std::visit(Overloaded{of_mixture, of_pyramid, of_relief, [](std::monostate) { unreachable(); }},
             material->model());

  if (shaded != material) add_color_steps(block, color_steps_of(*material));
  if (const Seam* seam = seam_of(*material)) add_seam(block, *seam);
  return block;
}

}  // namespace trama
