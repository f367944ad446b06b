#pragma once

#include "trama/render/gpu/scene/residents.h"
#include "trama/render/gpu/scene/table.h"
#include "trama/render/program/texture_program.h"

namespace trama::gpu {

/// Adds to a table the records that instructions point to, each once, and gives their indices. The
/// shaders that read them give their layouts.
class Records {
 public:
  Records(Table& table, Residents& residents) : table_(table), residents_(residents) {}

  Table& table() { return table_; }

  uint of(const Mapping& mapping);
  uint of(const ImageTexture& texture);
  uint of(const program::NoiseParameters& noise);
  uint of(const program::Spline& spline);
  /// The spline follows the noise.
  uint of(const program::NoiseParameters& noise, const program::Spline& spline);

 private:
  uint add_once(const std::vector<Quad>& rows);

  Table& table_;
  Residents& residents_;
  std::map<std::vector<Quad>, uint> known_;
};

}  // namespace trama::gpu
