#include "trama/render/gpu/scene/program.h"

namespace trama::gpu {

void Program::add(const Instruction& instruction) {
  Table& table = records_->table();
  const uint op = instruction.op;
  if (op == op_image || op == op_tilt) table.features |= uses_images;
  if (op == op_vertex_color || (op >= op_pattern && op <= op_ramp))
    table.features |= uses_procedures;
  // Each instruction reads three registers. Few sizes mean few variants to compile.
  while (table.register_count < instruction.to + 3) table.register_count *= 4;
  instructions_.push_back(instruction);
}

void Program::project(uint op, uint record, const Mapping& mapping, uint to) {
  for (int projection = 0; projection < projection_count(mapping); ++projection) {
    add({.op = op,
         .to = to,
         .record = record,
         .mapping = records_->of(mapping),
         .projection = projection});
  }
}

void Program::evaluate_node(const TextureSource& source, uint to) {
  uint next = to;
  for (const Texture* input : inputs_of(source)) evaluate(*input, next++);
  if (const auto* image = std::get_if<ImageTexture>(&source)) {
    project(op_image, records_->of(*image), image->mapping, to);
  } else if (const auto* pattern = std::get_if<PatternTexture>(&source)) {
    project(op_pattern, static_cast<uint>(pattern->figure), pattern->mapping, to);
  } else if (const auto* flame = std::get_if<FlameTexture>(&source)) {
    project(op_flame, records_->of(*flame), flame->mapping, to);
  } else if (const auto* noise = std::get_if<NoiseTexture>(&source)) {
    const Solid& solid = noise->solid;
    project(op_noise, records_->of(*noise),
            solid.is_mapped ? solid.mapping : Mapping{.placement = solid.placement}, to);
  } else if (const auto* ramp = std::get_if<RampTexture>(&source)) {
    add({op_ramp, to, records_->of(ramp->colors)});
  } else if (std::holds_alternative<MixTexture>(source)) {
    add({op_mix, to});
  } else if (std::holds_alternative<ProductTexture>(source)) {
    add({op_product, to});
  } else {
    static_assert(std::variant_size_v<TextureSource> == 8, "a new texture needs an instruction");
    add({op_vertex_color, to});
  }
}

void Program::evaluate(const Texture& texture, uint to) {
  if (texture.node) {
    evaluate_node(texture.node->source, to);
    instructions_.back().channel = texture.channel;
  } else {
    add({op_white, to});
  }
  instructions_.back().numbers = {texture.color.x, texture.color.y, texture.color.z, texture.alpha};
}

void Program::evaluate_opacity(const Surface& surface, uint to) {
  evaluate(surface.opacity, to);
  // Filtering may leave an opaque texel a rounding error short of a cutoff of 1.
  const float cutoff = surface.opacity_cutoff > 0 ? surface.opacity_cutoff * 0.99999F : 0;
  add({op_cut, to, std::bit_cast<uint>(cutoff)});
  const auto* mixed = std::get_if<SurfaceMix>(&surface.material);
  if (mixed == nullptr || (is_opaque(*mixed->under) && is_opaque(*mixed->over))) return;
  evaluate_opacity(*mixed->under, to + 1);
  evaluate_opacity(*mixed->over, to + 2);
  evaluate(mixed->mask, to + 3);
  add({op_mix, to + 1});
  add({op_product, to});
}

void Program::apply(const NormalMap& map) {
  const ImageTexture& image = map.image;
  const bool has_border = image.wrap_u == Wrap::border || image.wrap_v == Wrap::border;
  project(op_tilt, records_->of(image), image.mapping, 0);
  for (Instruction& tilt : std::span(instructions_).last(projection_count(image.mapping))) {
    tilt.numbers = {map.strength, has_border ? 1.0F : 0.0F};
  }
  add({op_settle});
}

void Program::apply(const Bump& bump) {
  const BumpScale scale = bump_scale(bump.height);
  add({.op = op_measure_bump,
       .mapping = scale.mapping != nullptr ? records_->of(*scale.mapping) : 0,
       .numbers = {scale.mapping != nullptr ? 0 : scale.tile_m, scale.finest_step}});
  for (uint axis = 0; axis < 2; ++axis) {
    for (uint side = 0; side < 2; ++side) {
      Instruction move{.op = op_move, .numbers = {}};
      move.numbers[axis] = side == 0 ? -1 : 1;
      add(move);
      evaluate(bump.height, axis + side);
    }
    add({op_difference, axis});
  }
  add({.op = op_bump, .numbers = {bump.depth_m, bump.depth}});
}

uint Program::finish() const {
  Table& table = records_->table();
  const uint start = table.rows.size();
  for (const Instruction& it : instructions_) {
    const uint code =
        it.op | static_cast<uint>(it.channel) << channel_shift | it.projection << projection_shift;
    table.add({Quad{code, it.to, it.record, it.mapping}, std::bit_cast<Quad>(it.numbers)});
  }
  table.add({Quad{op_end}});
  return start;
}

}  // namespace trama::gpu
