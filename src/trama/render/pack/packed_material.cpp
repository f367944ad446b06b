#include "trama/render/pack/packed_material.h"

#include "trama/core/error.h"
#include "trama/core/exhaustive.h"
#include "trama/material/edits/editing.h"
#include "trama/material/pyramid/pyramid_material.h"
#include "trama/material/relief/relief_material.h"
#include "trama/material/spmm/spmm_material.h"
#include "trama/render/pack/parameters.h"
#include "trama/render/pack/tables.h"
#include "trama/render/program/shader_layout.h"

namespace trama {

template <typename Make>
const MaterialPacker::Known& MaterialPacker::find_or_make(const std::shared_ptr<const void>& source,
                                                          PackedTables& tables, const Make& make) {
  for (const Known& known : known_) {
    if (known.source.lock() != source) continue;
    tables = {known.tables[0].lock(), known.tables[1].lock(), known.tables[2].lock()};
    if (tables.texels && tables.pairs && tables.grids) return known;
  }
  // A new source may still have some tables of an old one, as a relief with more gloss does.
  const auto share = [this](std::vector<Quad>& quads, std::size_t which) {
    for (const Known& known : known_) {
      if (QuadTable table = known.tables[which].lock(); table && *table == quads) return table;
    }
    return std::make_shared<const std::vector<Quad>>(std::move(quads));
  };
  MadeTables made = make();
  tables = {share(made.texels, 0), share(made.pairs, 1), share(made.grids, 2)};
  std::erase_if(known_, [](const Known& known) {
    return known.source.expired() || known.tables[0].expired();
  });
  return known_.emplace_back(
      Known{source, {tables.texels, tables.pairs, tables.grids}, std::move(made.layout)});
}

PackedMaterial MaterialPacker::pack(const MeasuredMaterialPtr& material, int components) {
  const MeasuredMaterialPtr model = model_of(material);
  PackedMaterial packed;
  const Known* known = nullptr;
  const auto pack_mixture = [&](const SpmmMaterial* mixture) {
    const SpmmData& data = *mixture->data();
    known = &find_or_make(mixture->data(), packed,
                          [&] { return make_tables(data.table, &data.mixture); });
  };
  const auto pack_pyramid = [&](const PyramidMaterial* pyramid) {
    known = &find_or_make(model, packed, [&] { return make_tables(pyramid->table(), nullptr); });
  };
  const auto pack_relief = [&](const ReliefMaterial* relief) {
    known = &find_or_make(model, packed, [&] { return make_tables(*relief); });
  };
  const auto refuse = [&](std::monostate) {
    throw RequestError(material->info().source, "there is no shader for its model",
                       "Draw it with --device cpu");
  };
  std::visit(Overloaded{pack_mixture, pack_pyramid, pack_relief, refuse}, model->model());
  packed.model = shader::number_of(model->info().model);
  packed.parameters = make_parameters(material, packed.model, known->layout, components);
  return packed;
}

}  // namespace trama
