#include "trama/render/gpu/scene/bytecode.h"

#include "trama/core/exhaustive.h"

namespace trama::gpu {

void Bytecode::add(const Code& code) {
  Table& table = records_->table();
  if (code.op == op_image || code.op == op_normal_map) table.features |= uses_images;
  if (code.op >= first_procedure_op && code.op <= last_procedure_op) {
    table.features |= uses_procedures;
  }
  // Each instruction reads three registers. The count grows in large steps, since every count
  // needs its own variant of the kernels.
  while (table.register_count < code.to + 3) table.register_count *= 4;
  codes_.push_back(code);
}

void Bytecode::add_projected(Code code, const Mapping& mapping) {
  code.mapping = records_->of(mapping);
  for (; code.projection < projection_count(mapping); ++code.projection) add(code);
}

void Bytecode::add_operation(const program::Operation& operation, uint to) {
  Records& records = *records_;
  // clang-format off
  std::visit(Overloaded{
      [&](const program::Constant& it) { add({.op = op_constant, .to = to, .numbers = it.value}); },
      [&](const program::ReadVertexColor&) { add({op_vertex_color, to}); },
      [&](const program::ReadImage& it) {
        add_projected({op_image, to, records.of(it.texture)}, it.texture.mapping);
      },
      [&](const program::DrawPattern& it) {
        add_projected({op_pattern, to, static_cast<uint>(it.figure)}, it.mapping);
      },
      [&](const program::DrawNoise& it) {
        add_projected({op_noise, to, records.of(it.noise)}, it.mapping);
      },
      [&](const program::DrawFlame& it) {
        add_projected({op_flame, to, records.of(it.noise, it.colors)}, it.mapping);
      },
      [&](const program::Ramp& it) { add({op_ramp, to, records.of(it.colors)}); },
      [&](const program::Mix&) { add({op_mix, to}); },
      [&](const program::Multiply&) { add({op_multiply, to}); },
      [&](const program::Scale& it) {
        // Every code that writes a register has a channel and a factor of its own. A constant's
        // factor is its value, which is why a node may not compile to a bare Constant.
        codes_.back().channel = it.channel;
        codes_.back().numbers = it.factor;
      },
      [&](const program::Cutoff& it) { add({op_cutoff, to, std::bit_cast<uint>(it.cutoff)}); },
      [&](const program::OverShare&) { add({op_over_share, to}); }}, operation);
  // clang-format on
}

void Bytecode::add_texture(const program::TextureProgram& texture, uint first_register) {
  for (const program::Instruction& it : texture)
    add_operation(it.operation, first_register + it.to);
}

/// Central differences along the two axes of the surface end up in registers 0 and 1.
void Bytecode::add_bump(const program::ApplyBump& bump) {
  add({.op = op_measure_bump,
       .mapping = bump.mapping ? records_->of(*bump.mapping) : 0,
       .numbers = {bump.mapping ? 0 : bump.tile_m, bump.finest_step}});
  for (uint axis = 0; axis < 2; ++axis) {
    for (uint side = 0; side < 2; ++side) {
      Code move{.op = op_move, .numbers = {}};
      move.numbers[axis] = side == 0 ? -1 : 1;
      add(move);
      add_texture(bump.height, axis + side);
    }
    add({op_difference, axis});
  }
  add({.op = op_bump, .numbers = {bump.depth_m, bump.depth}});
}

void Bytecode::add_step(const program::Step& step, bool emits) {
  const auto map_normal = [&](const program::ApplyNormalMap& map) {
    add_projected({.op = op_normal_map,
                   .record = records_->of(map.texture),
                   .numbers = {map.strength, map.fades ? 1.0F : 0.0F}},
                  map.texture.mapping);
    add({op_apply_tilt});
  };
  const auto occlude = [&](const program::Occlude& it) {
    add_texture(it.share);
    add({op_occlude});
  };
  const auto emit = [&](const program::Emit& it) {
    if (!emits || it.is_repeat) return;
    add_texture(it.color);
    add({op_emit});
  };
  const auto branch = [&](const program::Branch& it) {
    add_texture(it.over_share);
    add({.op = op_branch, .numbers = {it.is_over ? 1.0F : 0.0F}});
  };
  const auto bump = [&](const program::ApplyBump& it) { add_bump(it); };
  std::visit(Overloaded{map_normal, bump, occlude, emit, branch}, step);
}

uint Bytecode::finish() const {
  Table& table = records_->table();
  const uint start = table.rows.size();
  for (const Code& it : codes_) {
    const uint head = it.op | it.channel << channel_shift | it.projection << projection_shift;
    table.add({Quad{head, it.to, it.record, it.mapping}, std::bit_cast<Quad>(it.numbers)});
  }
  table.add({Quad{op_end}});
  return start;
}

}  // namespace trama::gpu
