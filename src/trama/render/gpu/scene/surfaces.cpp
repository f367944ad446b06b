#include "trama/render/gpu/scene/surfaces.h"

#include "trama/core/exhaustive.h"
#include "trama/render/gpu/scene/bytecode.h"

namespace trama::gpu {
namespace {

using LayerRows = std::array<Quad, layer_rows>;

/// Encodes layers as the rows that surface.comp reads, and packs each measured material once.
class LayerEncoder {
 public:
  LayerEncoder(int components, MaterialPacker& packer, Residents& residents, Records& records)
      : components_(components), packer_(packer), residents_(residents), records_(records) {}

  /// A triplanar material takes one entry for each of its projections.
  std::vector<LayerRows> encode(const std::vector<program::Layer>& layers) {
    std::vector<LayerRows> rows;
    for (const program::Layer& layer : layers) {
      const auto add_plain = [&](const program::PlainLayer& plain) {
        rows.push_back(plain_rows(plain, steps_of(layer)));
      };
      const auto add_measured = [&](const program::MeasuredLayer& measured) {
        for (int i = 0; i < projection_count(measured.mapping); ++i) {
          rows.push_back(measured_rows(measured, i, steps_of(layer, i == 0)));
        }
      };
      const auto add_unlit = [&](const program::UnlitLayer&) {
        rows.push_back({Quad{steps_of(layer).finish(), model_unlit}});
      };
      std::visit(Overloaded{add_plain, add_measured, add_unlit}, layer.material);
    }
    return rows;
  }

 private:
  Bytecode steps_of(const program::Layer& layer, bool emits = true) {
    Bytecode code(records_);
    for (const program::Step& step : layer.steps) code.add_step(step, emits);
    return code;
  }

  /// Constant inputs go into the rows, and the bytecode computes the others.
  static LayerRows plain_rows(const program::PlainLayer& plain, Bytecode code) {
    LayerRows rows{};
    uint first = 0;
    for (const auto& [size, value] : plain.inputs) {
      const uint column = first / 4;
      if (const program::Numbers* constant = program::constant_of(value)) {
        std::copy_n(std::bit_cast<Quad>(*constant).begin(), size,
                    &rows[layer_inputs_row + column][first % 4]);
      } else {
        Bytecode::Code keep{
            .op = size == 1 ? op_number_input : op_color_input, .record = column, .numbers = {}};
        std::fill_n(&keep.numbers[first % 4], size, 1.0F);
        code.add_texture(value);
        code.add(keep);
      }
      first += size;
    }
    rows[0] = {code.finish(), model_plain};
    return rows;
  }

  LayerRows measured_rows(const program::MeasuredLayer& measured, int projection, Bytecode code) {
    code.add({.op = op_place,
              .mapping = records_.of(measured.mapping),
              .numbers = {projection_count(measured.mapping) > 1 ? 1.0F : 0.0F},
              .projection = projection});
    const auto [model, record] = material_record(measured.material);
    return {Quad{code.finish(), model, record}, make_quad(measured.material->info().aspect())};
  }

  /// The material's model, and the index of its record.
  std::pair<uint, uint> material_record(const MeasuredMaterialPtr& material) {
    const auto [entry, is_new] = materials_.try_emplace(material.get());
    if (is_new) {
      const PackedMaterial packed = packer_.pack(material, components_);
      const auto place = [&](const QuadTable& rows) {
        return residents_.place(rows, [&] { return std::span(*rows); });
      };
      const Quad addresses{place(packed.texels), place(packed.pairs), place(packed.grids)};
      entry->second = {packed.model, records_.table().add({addresses})};
      records_.table().add(packed.parameters);
    }
    return entry->second;
  }

  int components_;
  MaterialPacker& packer_;
  Residents& residents_;
  Records& records_;
  std::map<const Material*, std::pair<uint, uint>> materials_;
};

/// What the parts that have the same surface share.
struct EncodedSurface {
  program::SurfaceProgram compiled;
  /// Where the bytecode of its opacity starts, or 0 if it is opaque.
  uint opacity = 0;
  std::vector<LayerRows> layers;
};

}  // namespace

ShadingNeeds add_surfaces(const PreparedScene& prepared, MaterialPacker& packer,
                          Residents& residents, Table& table) {
  const std::vector<MaterialBinding>& bindings = prepared.bindings;
  table.rows.resize(bindings.size() + 1);
  Records records(table, residents);
  ShadingNeeds needs;

  // Opacities come first, so that the table's features so far are all that tracing needs.
  std::map<const Surface*, EncodedSurface> surfaces;
  for (const MaterialBinding& binding : bindings) {
    if (surfaces.contains(binding.surface)) continue;
    EncodedSurface& surface =
        surfaces[binding.surface] = {program::compile_surface(*binding.surface)};
    if (binding.opaque) continue;
    Bytecode code(records);
    code.add_texture(surface.compiled.opacity);
    surface.opacity = code.finish();
    needs.cutout_features = table.features | uses_cutouts;
  }

  LayerEncoder encoder(prepared.scene.settings.components, packer, residents, records);
  for (uint part = 0; part < bindings.size(); ++part) {
    const MaterialBinding& binding = bindings[part];
    EncodedSurface& surface = surfaces[binding.surface];
    if (surface.layers.empty()) surface.layers = encoder.encode(surface.compiled.layers);
    std::vector<LayerRows> layers = surface.layers;
    if (binding.direct != nullptr) {
      const DirectMapping& map = binding.mapping;
      layers[0][1] = make_quad(map.aspect, map.x_axis.x, map.x_axis.y, map.handedness);
    }
    const uint flags = (prepared.scene.floor() == part ? part_is_floor : 0) |
                       (binding.direct != nullptr ? part_is_direct : 0) |
                       (surface.compiled.double_sided ? 0 : part_is_one_sided);
    table.rows[part] = make_quad(table.rows.size(), layers.size(), surface.opacity, flags);
    needs.layer_models.resize(std::max(needs.layer_models.size(), layers.size()));
    for (std::size_t i = 0; i < layers.size(); ++i) {
      needs.layer_models[i] |= layers[i][0][1];
      table.add(layers[i]);
    }
  }
  return needs;
}

}  // namespace trama::gpu
