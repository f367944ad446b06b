#pragma once

#include "trama/core/matrix.h"
#include "trama/material/lobes/lobe.h"

namespace trama {

/// Lobes as vectors over some weighted shots, and the continuous search among them.
class LobeSpace {
 public:
  /// There is a light, a view and a weight for each shot.
  LobeSpace(std::span<const Vec3> lights, std::span<const Vec3> views, std::vector<float> weights);

  std::size_t size() const { return weights_.size(); }
  const DirectionPairs& pairs() const { return pairs_; }
  std::span<const float> weights() const { return weights_; }

  /// Fills `atom` with the lobe's weighted values at unit length, and returns the length they had.
  float make_atom(const Lobe& lobe, std::span<float> atom) const;
  /// One in each row.
  Matrix make_atoms(std::span<const Lobe> lobes) const;

  /// The lobe that correlates best with `target`: the best of a fixed bank of all the models,
  /// refined.
  Lobe best_lobe(std::span<const float> target) const;

  /// Moves a lobe's parameters and frame to correlate better with `target`. Given orthonormal rows
  /// in `others`, only the part of a lobe that they do not span counts.
  Lobe refine(const Lobe& start, std::span<const float> target, MatrixView others = {}) const;
  /// As refine(), but it also tries the lobe's shape in each of the other models.
  Lobe refine_any_model(const Lobe& start, std::span<const float> target,
                        MatrixView others = {}) const;

 private:
  Lobe constrain(Lobe lobe) const;
  float correlation(const Lobe& lobe, std::span<const float> target, MatrixView others,
                    std::span<float> scratch) const;
  Lobe search(const Lobe& start, std::span<const float> target, MatrixView others,
              int evaluations) const;
  void fill_bank();

  DirectionPairs pairs_;
  std::vector<float> weights_;
  /// The limits that the shots set on glossy lobes. A lobe that is narrower, or leans further,
  /// could hide a highlight of any strength between or beyond them.
  float min_roughness_;
  float max_gloss_tilt_rad_ = 0;
  /// From one view, a wide glossy lobe looks like a matte one, but only the matte one is right
  /// from elsewhere. Such captures get fewer models, and narrow gloss.
  bool has_one_view_ = true;
  std::vector<LobeModel> models_;
  std::vector<Lobe> bank_;
  Matrix bank_atoms_;
};

}  // namespace trama
