#pragma once

#include "trama/core/bytes.h"
#include "trama/material/container/planes.h"
#include "trama/material/factors/factors.h"

namespace trama {

/// A band of a Laplacian pyramid of coefficients: what one level adds to the next coarser one,
/// enlarged. Each 2 x 2 block is stored as its Haar transform. The block's mean is then nearly
/// zero and costs nearly nothing, where a plain Laplacian pyramid would store a third more numbers.
struct Band {
  /// For each component, how much of its parents' gradient the enlargement follows, in 256ths.
  std::vector<std::uint8_t> gains;
  /// The band's own PCA: a row for each of its components, in 127ths of the channel's components.
  /// Empty where the band is so small that its numbers are cheaper than this.
  Plane rotation;
  /// The quantisation step of each of the band's components.
  std::vector<float> steps;
  /// [mean, across, down, diagonal][component][block].
  Plane values;
};

/// Finds what does not depend on the quantisation, once for all the steps that a fit tries.
class BandAnalysis {
 public:
  /// `fine` is the coefficients of `level`, and `coarse` those of the next. Both must outlive this.
  BandAnalysis(const Levels& levels, int level, MatrixView fine, MatrixView coarse);

  /// The covariance of the band's components, or an empty matrix if it is too small for a PCA.
  Matrix covariance() const;
  /// Sets the PCA, with the variances of its rows.
  void set_rotation(Matrix rotation, std::vector<float> variances);

  /// `decoded_coarse` is the next level as a reader will have it, so that errors do not add up.
  Band quantize(const Matrix& decoded_coarse, float step) const;

 private:
  Levels levels_;
  int level_;
  MatrixView fine_;
  MatrixView coarse_;
  std::vector<std::uint8_t> gains_;
  Matrix rotation_;
  std::vector<float> variances_;
};

/// The coefficients of `level`.
Matrix add_band(const Levels& levels, int level, const Matrix& coarse, const Band& band);

void write_band(ByteWriter& to, const Levels& levels, int level, const Band& band);
Band read_band(ByteReader& from, const Levels& levels, int level, int components);

/// A component whose root mean square is below this many quantisation steps is dropped. Nearly all
/// its values would round to zero, so it would buy less than its bytes cost.
inline constexpr float min_useful_steps = 0.22F;

}  // namespace trama
