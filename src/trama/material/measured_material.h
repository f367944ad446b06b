#pragma once

#include <memory>
#include <string>
#include <vector>

#include "trama/capture/directions/direction.h"
#include "trama/capture/finding.h"
#include "trama/material/material.h"
#include "trama/material/models.h"

namespace trama {

class ChunkWriter;

/// What every measured material records about itself.
struct MaterialInfo {
  MaterialModel model = MaterialModel::spmm;
  /// In texels.
  int width = 0;
  int height = 0;
  /// The tile's physical width, or 0 where it is not known.
  float width_mm = 0;
  /// The name of the capture, without its folder.
  std::string source;
  std::vector<Direction> lights;
  std::vector<Direction> views;
  /// The settings of the fit.
  std::vector<Finding> settings;

  /// The tile's height over its width.
  float aspect() const { return 1.0F * height / width; }
};

/// A material that was fitted to a capture, and that a .trama file can hold.
class MeasuredMaterial : public Material {
 public:
  virtual const MaterialInfo& info() const = 0;
  /// The model that shades it, with any edits of its lobes or geometry. It lives as long as this.
  virtual ModelPointer model() const { return {}; }
  /// The same if it is a `Model`, and else null.
  template <typename Model>
  const Model* model_if() const {
    const ModelPointer shading = model();
    const auto* found = std::get_if<const Model*>(&shading);
    return found != nullptr ? *found : nullptr;
  }
  /// The most that ShadingOptions::components can use.
  virtual int component_count() const { return 0; }
  /// What `trama info` tells about this model's content.
  virtual std::vector<Finding> describe() const = 0;
  /// Adds the chunks that hold everything but info().
  virtual void write(ChunkWriter& chunks) const = 0;
};

using MeasuredMaterialPtr = std::shared_ptr<const MeasuredMaterial>;

}  // namespace trama
