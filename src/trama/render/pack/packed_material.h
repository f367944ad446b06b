#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <memory>
#include <vector>

#include "trama/material/measured_material.h"

// Measured materials as shaders/measured reads them. Its layout.glsl gives the offsets.
namespace trama {

/// What one fetch gives: four 32-bit words.
using Quad = std::array<std::uint32_t, 4>;
using QuadTable = std::shared_ptr<const std::vector<Quad>>;

/// Each argument is a float, whose bits are kept, or an integer.
template <typename... Numbers>
Quad make_quad(Numbers... numbers) {
  const auto word = [](auto number) {
    if constexpr (std::is_floating_point_v<decltype(number)>) {
      return std::bit_cast<std::uint32_t>(number);
    } else {
      return static_cast<std::uint32_t>(number);
    }
  };
  return {word(numbers)...};
}
template <typename Number>
Quad make_quad(Vec3 vector, Number last) {
  return make_quad(vector.x, vector.y, vector.z, last);
}

/// No table is null or empty.
struct PackedTables {
  /// For each texel of each level: its coefficients and its list of lobes, or a relief's maps.
  QuadTable texels;
  /// For each pair of directions: the bases, or a relief's gains.
  QuadTable pairs;
  /// The grids of lights and views, or a relief's heights.
  QuadTable grids;
};

struct PackedMaterial : PackedTables {
  /// Its bit of the shaders' `measured_models`.
  int model = 0;
  /// A few kilobytes of sizes, lobes and edits.
  std::vector<Quad> parameters;
};

/// Packs materials, and lets their edited versions share the large tables that are equal. An edit
/// therefore changes only the parameters, unless it changes a relief's shape or gloss. A table is
/// remembered for as long as a PackedMaterial holds it.
class MaterialPacker {
 public:
  /// `components` is as in ShadingOptions. Throws RequestError for a model that has no shader.
  PackedMaterial pack(const MeasuredMaterialPtr& material, int components = -1);

 private:
  struct Known {
    /// The fitted data that the tables were made from.
    std::weak_ptr<const void> source;
    std::array<std::weak_ptr<const std::vector<Quad>>, 3> tables;
    /// The levels' rows and the grids' places.
    std::vector<Quad> layout;
  };

  template <typename Make>
  const Known& find_or_make(const std::shared_ptr<const void>& source, PackedTables& tables,
                            const Make& make);

  std::vector<Known> known_;
};

}  // namespace trama
