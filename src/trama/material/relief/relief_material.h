#pragma once

#include <memory>
#include <mutex>

#include "trama/material/measured_material.h"
#include "trama/material/relief/relief_tables.h"

namespace trama {

class ChunkReader;

/// Shape and reflectance: a height field with a Ward BRDF in each texel, drawn by relief mapping.
class ReliefMaterial final : public MeasuredMaterial {
 public:
  /// The size in `info` is set from the data. Throws RequestError unless all maps have that size.
  ReliefMaterial(MaterialInfo info, ReliefData data);

  static MeasuredMaterialPtr read(const ChunkReader& chunks, MaterialInfo info);

  const ReliefData& data() const { return data_; }
  const ReliefTables& tables() const { return tables_; }

  /// What each level's value is multiplied by: the response, and a correction that gives the level
  /// the mean brightness of the finest, whose shadows, masking and spread of normals it has lost.
  /// [level][view][light] over the nodes of direction_square.h, as pack_color() with 10 bits and
  /// relief_gain_peak. The first call, or the first evaluate() of a coarse level, takes some tenths
  /// of a second.
  std::span<const std::uint32_t> gains() const;

  /// The same material with every specular colour multiplied by `factor`. It shares the slow part
  /// of gains() with this one, and so can follow a slider.
  std::shared_ptr<const ReliefMaterial> with_gloss(float factor) const;

  const MaterialInfo& info() const override { return info_; }
  ModelPointer model() const override { return this; }
  std::vector<Finding> describe() const override;
  void write(ChunkWriter& chunks) const override;

  void evaluate(const ShadingPoints& points, std::span<const Vec3Batch> lights,
                std::span<RgbBatch> values, const ShadingOptions& options) const override;
  void sample(const ShadingPoints& points, const Vec3Batch& random, Vec3Batch& lights,
              const ShadingOptions& options) const override;
  void pdf(const ShadingPoints& points, const Vec3Batch& lights, FloatBatch& pdfs,
           const ShadingOptions& options) const override;

 private:
  struct LevelMeans;

  MaterialInfo info_;
  ReliefData data_;
  ReliefTables tables_;
  std::vector<std::uint32_t> finest_gains_;
  std::shared_ptr<LevelMeans> means_;
  mutable std::once_flag gains_made_;
  mutable std::vector<std::uint32_t> gains_;
};

}  // namespace trama
