#pragma once

#include <map>

#include "trama/image/image_file.h"
#include "trama/material/spmm/lobe_edits.h"
#include "trama/scene/build_scene.h"
#include "viewer/engine/job_queue.h"

namespace trama::viewer {

/// What the interface knows of one of the scene's materials, as it is edited.
struct Swatch {
  ByteImage thumbnail;
  /// Null unless it is a measured material.
  MeasuredMaterialPtr material;
  Rgb color;
  /// Of a mixture, as it was fitted.
  std::vector<LobeShare> lobes;
  std::vector<ClusterShare> clusters;
  /// Why it has no thumbnail.
  std::string problem;
};
using SwatchPtr = std::shared_ptr<const Swatch>;

/// Loads and pictures a scene's materials in the background.
class Swatches {
 public:
  Swatches(Post post, int threads, Action on_change);

  /// Renews those that no longer look as they did.
  void update(const SceneDescription& scene);
  /// Null until the first is ready. It lags behind edits.
  SwatchPtr find(const std::string& name) const;
  bool is_idle() const { return queue_.is_idle(); }

 private:
  struct Entry {
    SceneDescription wanted;
    SwatchPtr swatch;
  };

  Action on_change_;
  std::map<std::string, Entry> entries_;
  /// Only the queue's thread uses it.
  SceneBuilder builder_;
  JobQueue queue_;
};

}  // namespace trama::viewer
