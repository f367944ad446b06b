// Writes measured materials for the page. It carries their compressed chunks, not the far larger
// tables that shaders read, and web/decode/ builds those tables in the browser.
#include "trama/core/exhaustive.h"
#include "trama/export/web/manifest.h"
#include "trama/material/edits/editing.h"
#include "trama/material/pyramid/pyramid_material.h"
#include "trama/material/relief/direction_square.h"
#include "trama/material/relief/relief_material.h"
#include "trama/material/spmm/spmm_material.h"
#include "trama/render/program/shader_layout.h"

namespace trama::web {
namespace {

Json channels_of(const FactorTable& table) {
  Json channels;
  for (int c = 0; c < 3; ++c) {
    std::vector<int> slots;
    std::vector<float> steps;
    std::vector<int> biases;
    for (int k = 0; k < table.counts[c]; ++k) {
      slots.push_back(table.layout.slot_of(c, k));
      steps.push_back(table.steps[slots.back()]);
      biases.push_back(table.biases[slots.back()]);
    }
    channels.push_back({{"slots", slots}, {"steps", steps}, {"biases", biases}});
  }
  return channels;
}

/// `chunk` is the payload of the material's FACT chunk.
Json write_factors(ByteView chunk, const FactorTable& table, const PackedMaterial& packed,
                   Blobs& blobs) {
  const Quad* levels = &packed.parameters[shader::levels_at];
  ByteWriter grids;
  grids.write_array(*packed.grids);
  return {{"blob", blobs.add(chunk)},
          {"grids", blobs.add(compress(grids.bytes()))},
          {"lights", table.shape.lights},
          {"views", table.shape.views * table.shape.clusters},
          {"slots", table.layout.slots},
          {"unit", length(table.colors[0])},
          {"channels", channels_of(table)},
          {"quads", packed.texels->size()},
          {"rows", std::vector(levels, levels + table.shape.levels.count())}};
}

float gain_in(const std::vector<Quad>& table, std::size_t pair, std::size_t channel) {
  constexpr std::uint32_t max_root = (1 << shader::gain_bits) - 1;
  const std::uint32_t root = table[pair / 4][pair % 4] >> (shader::gain_bits * channel) & max_root;
  return square(1.0F * std::max(root, 1U) / shader::unit_gain_root);
}

/// The gains, over those of `base` if there is one. Each level is stored as its ratio to the one
/// before, which is smooth and near 1.
Bytes pack_gains(const std::vector<Quad>& gains, const std::vector<Quad>* base) {
  using direction_square::nodes;
  // In octaves. A gain is then off by up to 4 %, which shading evens out by blending 16 of them.
  constexpr float step = 1.0F / 12;
  ByteWriter to;
  Image ratios(nodes, nodes);
  const std::size_t pairs = ratios.pixel_count();
  std::vector<float> before(3 * pairs, 1);
  for (std::size_t first = 0; first + pairs <= 4 * gains.size(); first += pairs) {
    for (std::size_t i = 0; i < before.size(); ++i) {
      const float known = base != nullptr ? gain_in(*base, first + i / 3, i % 3) : 1;
      ratios.values()[i] = gain_in(gains, first + i / 3, i % 3) / (known * before[i]);
    }
    ratios = write_logarithms(to, std::move(ratios), step);
    for (std::size_t i = 0; i < before.size(); ++i) before[i] *= ratios.values()[i];
  }
  return to.release();
}

}  // namespace

Json MaterialList::write_tables(const MeasuredMaterialPtr& material, const PackedMaterial& packed) {
  const MaterialInfo& whole = original_of(*material).info();
  Json tables{{"width", whole.width}, {"height", whole.height}};
  const auto write_relief = [&](const ReliefMaterial*) {
    // Gloss only scales a peak in the parameters, so the maps are taken from before it.
    std::vector<Edit> edits = edits_of(*material);
    std::erase_if(edits, [](const Edit& edit) { return edit.kind == EditKind::gloss; });
    const MeasuredMaterialPtr shaped = with_edits(material, std::move(edits));
    // Each map is a blob of its own, so that reshaped versions share those that they keep.
    for (Bytes& map : pack_relief_maps(shaped->model_if<ReliefMaterial>()->data())) {
      tables["maps"].push_back(blobs_.add(std::move(map)));
    }
  };
  const auto write_mixture = [&](const SpmmMaterial* mixture) {
    const SpmmData& data = *mixture->data();
    tables["factors"] = write_factors(data.stored_factors, data.table, packed, blobs_);
    tables["factors"]["lobes"] = blobs_.add(data.stored_lobes);
  };
  const auto write_pyramid = [&](const PyramidMaterial* pyramid) {
    tables["factors"] = write_factors(pyramid->stored_factors(), pyramid->table(), packed, blobs_);
  };
  const auto refused = [](std::monostate) { unreachable(); };  // the packer has thrown
  std::visit(Overloaded{write_mixture, write_pyramid, write_relief, refused}, material->model());
  return tables;
}

Json MaterialList::write_gains(const QuadTable& gains) {
  // The finest level is the fitted response, which no edit changes.
  constexpr int finest_quads = direction_square::nodes * direction_square::nodes / 4;
  for (const auto& [base, blob] : base_gains_) {
    if (base == gains) return Json::array({blob});
    if (base->size() == gains->size() &&
        std::equal(base->begin(), base->begin() + finest_quads, gains->begin())) {
      return {blob, blobs_.add(pack_gains(*gains, base.get()))};
    }
  }
  base_gains_.emplace_back(gains, blobs_.add(pack_gains(*gains, nullptr)));
  return Json::array({base_gains_.back().second});
}

const MaterialList::Entry& MaterialList::add(const MeasuredMaterialPtr& material) {
  if (const auto known = known_.find(material); known != known_.end()) return known->second;
  PackedMaterial packed = packer_.pack(material, components_);
  const auto [tables, is_new] = known_tables_.try_emplace({packed.texels, packed.grids});
  if (is_new) tables->second = intern(tables_, write_tables(material, packed));

  std::vector<std::uint32_t> words;
  for (const Quad& quad : packed.parameters) words.insert(words.end(), quad.begin(), quad.end());
  Json entry{{"tables", tables->second}, {"parameters", words}};
  if (packed.model == shader::relief_model) entry["gains"] = write_gains(packed.pairs);
  return known_[material] = {intern(materials_, std::move(entry)), std::move(packed)};
}

void MaterialList::write(Json& manifest) const {
  manifest["tables"] = tables_;
  manifest["materials"] = materials_;
}

}  // namespace trama::web
