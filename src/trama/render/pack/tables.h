#pragma once

#include "trama/render/pack/packed_material.h"

namespace trama {

struct FactorTable;
struct Mixture;
class ReliefMaterial;

/// A material's large tables, and what its parameters must say about them.
struct MadeTables {
  std::vector<Quad> texels;
  std::vector<Quad> pairs;
  std::vector<Quad> grids;
  /// A quad for each of Levels::max_count levels. Factors have one more, for their two grids.
  std::vector<Quad> layout;
};

/// `mixture` is null for a pyramid. The rows of a level are as long as its longest list of lobes.
MadeTables make_tables(const FactorTable& table, const Mixture* mixture);
MadeTables make_tables(const ReliefMaterial& relief);

/// The bytes, padded with zeros to a whole number of quads, and to at least one.
std::vector<Quad> quads_of(std::span<const std::byte> bytes);

}  // namespace trama
