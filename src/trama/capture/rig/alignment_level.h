#pragma once

#include "trama/capture/rig/preview.h"
#include "trama/core/matrix.h"
#include "trama/core/small_system.h"

namespace trama {

/// The contrast of one view's photographs at one scale, each with its motion undone.
class AlignmentLevel {
 public:
  /// From the overviews or the windows, halved until no side is above `max_side`.
  AlignmentLevel(const Previews& previews, bool uses_windows, int max_side);

  /// A row for each photograph, as [patch][y][x]. It is exactly 0 where the photograph has moved
  /// out of its patch.
  const Matrix& rows() const { return rows_; }
  /// In texels.
  float pixel_size() const { return patches_[0][0].step; }

  /// Fills a row anew. Different rows may be placed from different threads.
  void place(std::size_t index, Motion motion);

  /// The further shift, of up to `radius` whole pixels, with which a row matches `expected` clearly
  /// better than it does, and to a correlation of `min_match`. It is in texels, and zero if there
  /// is none.
  Vec2 search(std::size_t index, std::span<const float> expected, int radius,
              float min_match) const;

  struct Step {
    Motion motion;
    /// The share of the squared difference that it should remove.
    float explained = 0;
  };
  /// One Gauss-Newton step towards `expected`, whose scale is free (Lucas and Kanade 1981).
  Step step(std::size_t index, std::span<const float> expected) const;

  /// The share of a row's difference from `expected` that a blur of about a pixel or more explains.
  float explained_by_blur(std::size_t index, std::span<const float> expected) const;

 private:
  struct Regression {
    SmallSystem<5> system;
    /// The row's sum of squares.
    double energy = 0;
  };
  /// Fits a row with the five terms that `terms_at(index, point in pixels)` gives for each pixel.
  template <typename Terms>
  Regression regress(std::size_t index, const Terms& terms_at) const;

  /// For each photograph.
  std::vector<std::vector<Patch>> patches_;
  /// Where the patches of a steady photograph start.
  std::vector<Vec2> origins_;
  int width_ = 0;
  int height_ = 0;
  Matrix rows_;
};

}  // namespace trama
