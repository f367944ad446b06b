#pragma once

#include "trama/fit/relief/photos.h"

namespace trama::relief {

/// Heights by parallax: where the oblique views show the same as the view from above. Shading tells
/// of fine slopes, but not how deep a hollow is, nor where the photographs' plane lies.
class Stereo {
 public:
  explicit Stereo(const Photos& photos);

  /// Whether there are oblique views to match.
  bool usable() const { return !pairs_.empty(); }

  struct Match {
    /// In tile widths.
    Image heights;
    /// In 0...1: near 0 where the surface has no pattern to match.
    Image certainty;
  };
  /// Searches up to `reach` texels above and below the geometry.
  Match search(const ReliefGeometry& geometry, float reach) const;

 private:
  /// A view and the view from above, each as the local contrast under three groups of lights.
  struct Pair {
    int view = 0;
    Image oblique;
    Image above;
  };

  const Photos& photos_;
  std::vector<Pair> pairs_;
};

}  // namespace trama::relief
