#include "trama/render/gpu/scene/surfaces.h"

#include "trama/render/gpu/scene/program.h"
#include "trama/render/prepared/prepared_scene.h"

namespace trama::gpu {
namespace {

using LayerRows = std::array<Quad, layer_rows>;

/// Turns each material of a surface into a layer, whose program walks down to it from the top.
class Flattener {
 public:
  Flattener(const Scene& scene, MaterialPacker& packer, Residents& residents, Records& records)
      : components_(scene.settings.components),
        packer_(packer),
        residents_(residents),
        records_(records) {}

  const std::vector<LayerRows>& layers_of(const Surface& surface) {
    const auto [entry, is_new] = layers_.try_emplace(&surface);
    if (is_new) visit(surface, Program(records_), {}, entry->second);
    return entry->second;
  }

 private:
  /// `emitting` is `silent` with the emission of the surfaces above, which only their first layer
  /// adds.
  void visit(const Surface& surface, Program silent, const std::optional<Program>& emitting,
             std::vector<LayerRows>& layers) {
    Program first = emitting.value_or(silent);
    shape(surface, silent);
    shape(surface, first);
    if (!is_constant(surface.emission, 0)) {
      first.evaluate(surface.emission);
      first.add({op_emit});
    }
    if (const auto* mixed = std::get_if<SurfaceMix>(&surface.material)) {
      Program under = silent;
      weigh(*mixed, false, under);
      weigh(*mixed, false, first);
      visit(*mixed->under, under, first, layers);
      weigh(*mixed, true, silent);
      visit(*mixed->over, silent, {}, layers);
    } else if (const auto* plain = std::get_if<PlainMaterial>(&surface.material)) {
      layers.push_back(plain_layer(*plain, first));
    } else if (const auto* mapped = std::get_if<MappedMaterial>(&surface.material)) {
      for (int projection = 0; projection < projection_count(mapped->mapping); ++projection) {
        layers.push_back(mapped_layer(*mapped, projection, projection == 0 ? first : silent));
      }
    } else {
      layers.push_back({Quad{first.finish(), model_unlit}});
    }
  }

  static void shape(const Surface& surface, Program& program) {
    if (surface.normal_map) program.apply(*surface.normal_map);
    if (surface.bump) program.apply(*surface.bump);
    if (is_constant(surface.occlusion, 1)) return;
    program.evaluate(surface.occlusion);
    program.add({op_occlude});
  }

  static void weigh(const SurfaceMix& mixed, bool is_over, Program& program) {
    program.evaluate(mixed.mask);
    program.evaluate_opacity(*mixed.under, 1);
    program.evaluate_opacity(*mixed.over, 2);
    program.add({.op = op_weigh, .numbers = {is_over ? 1.0F : 0.0F}});
  }

  static LayerRows plain_layer(const PlainMaterial& plain, Program program) {
    std::array<std::array<float, 4>, 4> constants{};
    const auto input = [&](const Texture& texture, uint column, int entry, int count) {
      Program::Instruction keep{
          .op = count == 1 ? op_number_input : op_color_input, .record = column, .numbers = {}};
      for (int i = 0; i < count; ++i) {
        constants[column][entry + i] = texture.color[i];
        keep.numbers[entry + i] = 1;
      }
      if (!texture.node || is_constant(texture, 0)) return;
      program.evaluate(texture);
      program.add(keep);
    };
    input(plain.base_color, 0, 0, 3);
    input(plain.metalness, 0, 3, 1);
    input(plain.specular_color, 1, 0, 3);
    input(plain.specular, 1, 3, 1);
    input(plain.sheen_color, 2, 0, 3);
    input(plain.sheen_roughness, 2, 3, 1);
    input(plain.roughness, 3, 0, 1);
    input(plain.anisotropy, 3, 1, 1);
    input(plain.anisotropy_turns, 3, 2, 1);
    input(plain.ior, 3, 3, 1);
    LayerRows rows{Quad{program.finish(), model_plain}};
    for (int i = 0; i < 4; ++i) rows[2 + i] = std::bit_cast<Quad>(constants[i]);
    return rows;
  }

  LayerRows mapped_layer(const MappedMaterial& mapped, int projection, Program program) {
    const auto measured = mapped.material;
    if (!measured) {
      throw RequestError("", "the GPU draws only measured and plain materials", "Use the CPU");
    }
    program.add({.op = op_place,
                 .mapping = records_.of(mapped.mapping),
                 .numbers = {projection_count(mapped.mapping) > 1 ? 1.0F : 0.0F},
                 .projection = projection});
    const auto [model, record] = material_record(measured);
    const float aspect = 1.0F * measured->info().height / measured->info().width;
    return {Quad{program.finish(), model, record}, make_quad(aspect, 0, 0, 0)};
  }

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
  std::map<const Surface*, std::vector<LayerRows>> layers_;
  std::map<const Material*, std::pair<uint, uint>> materials_;
};

}  // namespace

ShadingNeeds add_surfaces(const Scene& scene, MaterialPacker& packer, Residents& residents,
                          Table& table) {
  const std::vector<MaterialBinding> bindings = bind_materials(scene);
  table.rows.resize(bindings.size() + 1);
  Records records(table, residents);
  ShadingNeeds needs;

  std::map<const Surface*, uint> opacities;
  for (const MaterialBinding& binding : bindings) {
    if (binding.opaque || opacities.contains(binding.surface)) continue;
    Program program(records);
    program.evaluate_opacity(*binding.surface);
    opacities[binding.surface] = program.finish();
    needs.cutout_features = table.features | uses_cutouts;
  }

  Flattener flattener(scene, packer, residents, records);
  for (uint part = 0; part < bindings.size(); ++part) {
    const MaterialBinding& binding = bindings[part];
    std::vector<LayerRows> layers = flattener.layers_of(*binding.surface);
    if (binding.direct != nullptr) {
      const DirectMapping& tiles = binding.mapping;
      layers[0][1] = make_quad(tiles.aspect, tiles.x_axis.x, tiles.x_axis.y, tiles.handedness);
    }
    const uint flags = (scene.floor() == part ? part_is_floor : 0) |
                       (binding.direct != nullptr ? part_is_direct : 0) |
                       (binding.surface->double_sided ? 0 : part_is_one_sided);
    table.rows[part] =
        make_quad(table.rows.size(), layers.size(), opacities[binding.surface], flags);
    needs.layer_models.resize(std::max(needs.layer_models.size(), layers.size()));
    for (std::size_t i = 0; i < layers.size(); ++i) {
      needs.layer_models[i] |= layers[i][0][1];
      table.add(layers[i]);
    }
  }
  return needs;
}

}  // namespace trama::gpu
