// Gathers what the fidelity report shows. The shots are ranked by their error; SSIM and CIEDE2000
// are averaged over evenly spaced ranks, and the quartiles and the worst shots become examples.

#include "trama/fit/measures/fidelity.h"

#include <numeric>

#include "trama/core/parallel.h"
#include "trama/fit/measures/similarity.h"
#include "trama/material/material_capture.h"

namespace trama {
namespace {

/// A crop that keeps the report small, however large the capture is.
Image middle_of(const Image& image) {
  constexpr int max_side = 512;
  Image middle(std::min(image.width(), max_side), std::min(image.height(), max_side));
  const int left = (image.width() - middle.width()) / 2;
  const int top = (image.height() - middle.height()) / 2;
  for (int y = 0; y < middle.height(); ++y) {
    std::copy_n(&image.at(left, top + y), 3 * middle.width(), &middle.at(0, y));
  }
  return middle;
}

}  // namespace

Fidelity measure_fidelity(const Capture& whole, const MeasuredMaterial& material,
                          const ShadingOptions& options, const Progress& progress) {
  const auto sized = at_size_of(material.info(), whole);
  const Capture& capture = *sized;
  Fidelity fidelity{compare(capture, material, options, progress.part(0, 0.85))};
  const std::vector<double>& errors = fidelity.comparison.shot_errors;
  std::vector<std::size_t> ranked(errors.size());
  std::iota(ranked.begin(), ranked.end(), 0);
  std::ranges::stable_sort(ranked, {}, [&](std::size_t shot) { return errors[shot]; });

  const MaterialCapture shaded(material, capture.info(), options);
  const auto score = [&](std::size_t shot, bool keep_pictures) {
    progress.throw_if_cancelled();
    const Image photograph = read_shot(capture, shot);
    const Image reconstruction = read_shot(shaded, shot);
    progress.throw_if_cancelled();
    return ShotExample{shot, keep_pictures ? middle_of(photograph) : Image(),
                       keep_pictures ? middle_of(reconstruction) : Image(),
                       ssim(photograph, reconstruction),
                       mean_ciede2000(photograph, reconstruction)};
  };

  // These scores cost far more than the PSNR, so only a sample of the shots gets them.
  constexpr int max_scored_shots = 128;
  std::vector<ShotExample> scored(std::min<std::size_t>(ranked.size(), max_scored_shots));
  const auto score_rank = [&](std::size_t k) {
    scored[k] = score(ranked[(2 * k + 1) * ranked.size() / (2 * scored.size())], false);
  };
  parallel_for(scored.size(), score_rank, progress.part(0.85, 1, "scoring"));
  fidelity.scored_shots = scored.size();
  for (const ShotExample& example : scored) {
    fidelity.ssim += example.ssim / scored.size();
    fidelity.ciede2000 += example.ciede2000 / scored.size();
  }

  for (std::size_t k = 1; k <= 3; ++k) {
    const std::size_t quartile = ranked[k * ranked.size() / 4];
    if (fidelity.typical.empty() || fidelity.typical.back().shot != quartile)
      fidelity.typical.push_back(score(quartile, true));
    if (k <= ranked.size()) fidelity.worst.push_back(score(ranked[ranked.size() - k], true));
  }
  return fidelity;
}

}  // namespace trama
