#pragma once

#include "trama/capture/capture.h"
#include "trama/export/bake/parallax.h"
#include "trama/export/bake/texel_fit.h"

namespace trama {

/// About `count` of the material's pairs of light and view, evenly spread. Each `phase` in 0...1
/// gives another choice.
CaptureInfo spread_shots(const MaterialInfo& material, int count, double phase);

/// Fits texels of a material to some of its shots.
class Baker {
 public:
  /// Called on any thread, with a texel's number and its unknowns. It may change them.
  using Start = std::function<void(std::size_t texel, Unknowns&)>;

  /// Follows each texel into the views by `parallax`, unless that is null. It and the material must
  /// outlive the baker. `settings.pairs` are filled from the shots.
  Baker(const Material& material, const Parallax* parallax, const CaptureInfo& shots,
        TexelFit settings);

  struct Survey {
    Unknowns median{};
    double cost = 0;
  };
  /// Fits some hundreds of texels, which are always the same ones.
  Survey survey(const Start& start, const Progress& progress) const;
  /// Fits every texel. Each begins with the usual values and the colour of an equally bright matte
  /// surface, which `start` may then change.
  std::vector<Unknowns> fit_all(const Start& start, const Progress& progress) const;

 private:
  std::vector<Photographed> photograph(std::size_t first, std::size_t count) const;
  /// Fits up to batch_size texels. Returns the sum of their costs.
  double fit_run(std::size_t first, const Start& start, std::span<Unknowns> results) const;

  const Material& material_;
  const Parallax* parallax_;
  std::size_t width_;
  std::size_t height_;
  TexelFit fit_;
};

}  // namespace trama
