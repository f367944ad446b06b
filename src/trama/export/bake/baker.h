#pragma once

#include "trama/export/bake/texel_fit.h"
#include "trama/material/material_capture.h"

namespace trama {

/// About `count` of the material's pairs of light and view, evenly spread. Each `phase` in 0...1
/// gives another choice.
CaptureInfo spread_shots(const MaterialInfo& material, int count, double phase);

/// Fits texels of a material to some of its shots.
class Baker {
 public:
  /// Called on any thread, with a texel's number and its unknowns. It may change them.
  using Start = std::function<void(std::size_t texel, Unknowns&)>;

  /// The material must outlive it. `settings.pairs` are filled from the shots.
  Baker(const Material& material, const CaptureInfo& shots, TexelFit settings);

  /// The median of each unknown, over some hundreds of texels.
  Unknowns median(const Start& start, const Progress& progress) const;
  /// Every texel. Each begins with the usual numbers and the colour of a matte surface as bright as
  /// itself, and then goes through `start`.
  std::vector<Unknowns> fit_all(const Start& start, const Progress& progress) const;

 private:
  /// Of up to batch_size texels.
  void fit_run(std::size_t first, const Start& start, std::span<Unknowns> results) const;

  MaterialCapture photographs_;
  TexelFit fit_;
};

}  // namespace trama
