#pragma once

#include "trama/render/gpu/scene/records.h"
#include "trama/render/program/surface_program.h"

namespace trama::gpu {

/// Encodes the instructions of render/program/ for the interpreter in shaders/vulkan/program.glsl.
/// shaders/vulkan/layout.glsl lists the opcodes and their operands.
class Bytecode {
 public:
  explicit Bytecode(Records& records) : records_(&records) {}

  struct Code {
    uint op = op_end;
    uint to = 0;
    uint record = 0;
    uint mapping = 0;
    program::Numbers numbers{1, 1, 1, 1};
    int projection = 0;
    int channel = shader::all_channels;
  };

  void add(const Code& code);
  /// Its result goes to `first_register`.
  void add_texture(const program::TextureProgram& texture, uint first_register = 0);
  /// `emits` is false where another layer adds the emission.
  void add_step(const program::Step& step, bool emits);

  /// Adds it to the table, and returns where it starts.
  uint finish() const;

 private:
  void add_operation(const program::Operation& operation, uint to);
  void add_bump(const program::ApplyBump& bump);
  /// Adds `code` once for each of the mapping's projections.
  void add_projected(Code code, const Mapping& mapping);

  Records* records_;
  std::vector<Code> codes_;
};

}  // namespace trama::gpu
