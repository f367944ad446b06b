#include "trama/core/exhaustive.h"
#include "trama/export/web/manifest.h"
#include "trama/material/container/container.h"
#include "trama/material/edits/editing.h"
#include "trama/material/pyramid/pyramid_material.h"
#include "trama/material/relief/direction_square.h"
#include "trama/material/relief/relief_material.h"
#include "trama/material/relief/relief_shading.h"
#include "trama/material/spmm/spmm_material.h"
#include "trama/render/pack/parameters.h"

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

Json write_factors(const MeasuredMaterial& model, const FactorTable& table,
                   const PackedMaterial& packed, Blobs& blobs) {
  ChunkWriter writer;
  model.write(writer);
  const Bytes file = writer.finish();
  const ChunkReader chunks(file, model.info().source);
  const auto add_chunk = [&](std::string_view tag) {
    ByteReader chunk = chunks.open(tag);
    return blobs.add(chunk.take(chunk.remaining()));
  };
  ByteWriter grids;
  grids.write_array(*packed.grids);
  Json factors{{"blob", add_chunk("FACT")},
               {"grids", blobs.add(compress(grids.bytes()))},
               {"lights", table.shape.lights},
               {"views", table.shape.views * table.shape.clusters},
               {"slots", table.layout.slots},
               {"unit", length(table.colors[0])},
               {"channels", channels_of(table)},
               {"quads", packed.texels->size()},
               {"rows", std::vector(&packed.parameters[levels_at],
                                    &packed.parameters[levels_at + table.shape.levels.count()])}};
  if (chunks.has("LOBE")) factors["lobes"] = add_chunk("LOBE");
  return factors;
}

/// Each map of the RELF chunk is a blob, so that reshaped versions share those that they keep.
Json write_maps(const ReliefMaterial& relief, Blobs& blobs) {
  const Bytes chunk = pack_relief(relief.data());
  ByteReader from(chunk, relief.info().source);
  from.take(12);  // what the parameters hold
  Json maps;
  for (const int channels : {1, 1, 1, 3, 3, 3, 1}) {
    const std::size_t start = from.position();
    from.read<float>();
    for (int c = 0; c < channels; ++c) from.take(from.read<std::uint32_t>());
    maps.push_back(blobs.add(ByteView(chunk).subspan(start, from.position() - start)));
  }
  return maps;
}

float gain_in(const std::vector<Quad>& table, std::size_t pair, std::size_t channel) {
  const std::uint32_t root = table[pair / 4][pair % 4] >> (10 * channel) & 1023;
  return relief_gain_peak * square(std::max(root, 1U) / 1023.0F);
}

/// The gains, over those of `base` if there is one. Each level is stored as its ratio to the one
/// before, which is smooth and near 1.
Bytes pack_gains(const std::vector<Quad>& gains, const std::vector<Quad>* base) {
  using direction_square::nodes;
  // The error is within 4 %, and shading blends 16 gains.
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
    tables["maps"] = write_maps(*shaped->model_if<ReliefMaterial>(), blobs_);
  };
  std::visit(
      Overloaded{[&](const SpmmMaterial* mixture) {
                   tables["factors"] =
                       write_factors(*mixture, mixture->data()->table, packed, blobs_);
                 },
                 [&](const PyramidMaterial* pyramid) {
                   tables["factors"] = write_factors(*pyramid, pyramid->table(), packed, blobs_);
                 },
                 write_relief, [](std::monostate) { unreachable(); }},  // the packer has refused it
      material->model());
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
  if (packed.model == packed_relief) entry["gains"] = write_gains(packed.pairs);
  return known_[material] = {intern(materials_, std::move(entry)), std::move(packed)};
}

void MaterialList::write(Json& manifest) const {
  manifest["tables"] = tables_;
  manifest["materials"] = materials_;
}

}  // namespace trama::web
