#pragma once

#include "trama/material/surface/surface.h"
#include "trama/render/gpu/scene/records.h"

namespace trama::gpu {

/// Instructions for shaders/vulkan/program.glsl, as they are being written. Registers are used as a
/// stack: what writes to register `to` may spoil those above it.
class Program {
 public:
  explicit Program(Records& records) : records_(&records) {}

  struct Instruction {
    uint op = op_end;
    uint to = 0;
    uint record = 0;
    uint mapping = 0;
    std::array<float, 4> numbers{1, 1, 1, 1};
    int projection = 0;
    Texture::Channel channel = Texture::Channel::all;
  };

  void add(const Instruction& instruction);
  void evaluate(const Texture& texture, uint to = 0);
  /// As evaluate_opacity().
  void evaluate_opacity(const Surface& surface, uint to = 0);
  /// These tilt the layer's normal.
  void apply(const NormalMap& map);
  void apply(const Bump& bump);

  /// Adds it to the table, and returns where it starts.
  uint finish() const;

 private:
  void evaluate_node(const TextureSource& source, uint to);
  /// Blends what `op` gives through each of the mapping's projections.
  void project(uint op, uint record, const Mapping& mapping, uint to);

  Records* records_;
  std::vector<Instruction> instructions_;
};

}  // namespace trama::gpu
