#pragma once

#include "trama/core/bytes.h"
#include "trama/material/factors/factor_table.h"
#include "trama/material/measured_material.h"

namespace trama {

class ChunkReader;

/// The level-of-detail model (Ma et al. 2005): Laplacian bands, each with its own PCA in luma and
/// chroma. The bands' angular bases lie in one shared space, so they are summed as the file is
/// read, and shading any level costs one look-up however many bands it is made of.
class PyramidMaterial final : public MeasuredMaterial {
 public:
  /// `factors` is the payload of a FACT chunk.
  PyramidMaterial(MaterialInfo info, ByteReader factors);
  static MeasuredMaterialPtr read(const ChunkReader& chunks, MaterialInfo info);

  void evaluate(const ShadingPoints& points, std::span<const Vec3Batch> lights,
                std::span<RgbBatch> values, const ShadingOptions& options) const override;
  const MaterialInfo& info() const override { return info_; }
  ModelPointer model() const override { return this; }
  int component_count() const override { return table_.component_count(); }
  std::vector<Finding> describe() const override;
  void write(ChunkWriter& chunks) const override;

  const FactorTable& table() const { return table_; }
  /// The payload of its FACT chunk.
  ByteView stored_factors() const { return stored_; }
  /// The limit on ranks for ShadingOptions::components. With no lobes to fall back on, a pyramid
  /// always keeps the first component of each channel, which holds its colour.
  int rank_limit(int components) const {
    return components < 0 ? max_components : std::max(components, 3);
  }

 private:
  MaterialInfo info_;
  FactorTable table_;
  Bytes stored_;
};

}  // namespace trama
