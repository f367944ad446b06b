// Fits one texel with a sparse mixture of lobes by stagewise Lasso (Zhao and Yu 2007), as Wu,
// Dorsey and Rushmeier (2011) do. It adds a small step of the lobe that correlates best with the
// residual, and takes a step back whenever that lowers the L1-penalised error. The lobes that
// remain are refitted by non-negative least squares, and then refined one by one.

#include "trama/fit/spmm/stagewise_lasso.h"

#include <utility>

#include "trama/fit/spmm/sparse_solver.h"

namespace trama {
namespace {

/// The target's length in steps, and the most steps that a search takes. Smaller steps follow the
/// Lasso's path more closely, but each forward step costs a search for a lobe.
constexpr float steps_in_target = 16;
constexpr int max_steps = 40;
/// The share of the target's energy that a lobe must explain.
constexpr float min_gain = 2e-4F;
/// A backward step must gain this much, in squared steps, so that the path cannot cycle.
constexpr float backward_tolerance = 0.01F;
/// A lobe that is already there is preferred to a new one if it has this share of its correlation.
constexpr float twin_correlation = 0.97F;
/// Polishing goes on past its first rounds only while each leaves at most this share of the error.
constexpr int max_polish_rounds = 12;
constexpr int min_polish_rounds = 3;
constexpr float max_error_kept = 0.9F;
/// A mixture that leaves less than this share of the energy is tried with fewer lobes.
constexpr float close_match = 2e-3F;

std::vector<Lobe> lobes_of(const std::vector<WeightedLobe>& mixture) {
  std::vector<Lobe> lobes(mixture.size());
  std::ranges::transform(mixture, lobes.begin(), &WeightedLobe::lobe);
  return lobes;
}

/// The lobes that still have weight where the path of small steps ends.
std::vector<Lobe> follow_path(const LobeSpace& space, std::span<const float> target) {
  struct Active {
    Lobe lobe;
    std::vector<float> atom;
    int steps = 0;
    float correlation = 0;
  };
  std::vector<Active> active;
  std::vector<float> rest(target.begin(), target.end());
  const float step = std::sqrt(dot(target, target)) / steps_in_target;
  float penalty = 1e30F;  // of the L1 norm, against half the squared error
  for (int round = 0; round < max_steps; ++round) {
    for (Active& entry : active) entry.correlation = dot(entry.atom, rest);

    // The backward step.
    const auto weakest = std::ranges::min_element(active, {}, &Active::correlation);
    if (weakest != active.end() &&
        weakest->correlation + step / 2 < penalty - backward_tolerance * step) {
      add_scaled(rest, weakest->atom, step);
      if (--weakest->steps == 0) active.erase(weakest);
      continue;
    }

    // The forward step.
    Active fresh{space.best_lobe(rest), std::vector<float>(space.size())};
    space.make_atom(fresh.lobe, fresh.atom);
    fresh.correlation = dot(fresh.atom, rest);
    auto chosen = std::ranges::max_element(active, {}, &Active::correlation);
    if (chosen == active.end() || chosen->correlation < twin_correlation * fresh.correlation) {
      chosen = active.insert(active.end(), std::move(fresh));
    }
    ++chosen->steps;
    penalty = std::min(penalty, chosen->correlation - step / 2);
    if (penalty <= 0) break;
    add_scaled(rest, chosen->atom, -step);
  }
  std::vector<Lobe> lobes(active.size());
  std::ranges::transform(active, lobes.begin(), &Active::lobe);
  return lobes;
}

/// Non-negative least squares, which drops the lobes that add little.
std::vector<WeightedLobe> refit(const LobeSpace& space, std::span<const float> target,
                                const std::vector<Lobe>& lobes, int max_lobes) {
  Matrix atoms(lobes.size(), space.size());
  Matrix gram(lobes.size(), lobes.size());
  std::vector<float> lengths;
  std::vector<float> products;
  for (std::size_t j = 0; j < lobes.size(); ++j) {
    lengths.push_back(space.make_atom(lobes[j], atoms.row(j)));
    products.push_back(dot(atoms.row(j), target));
    for (std::size_t i = 0; i <= j; ++i) gram(i, j) = gram(j, i) = dot(atoms.row(i), atoms.row(j));
  }
  const SparseSolution solution =
      solve_sparse(gram.view(), products, max_lobes, min_gain * dot(target, target));
  std::vector<WeightedLobe> kept(solution.count);
  for (int k = 0; k < solution.count; ++k)
    kept[k] = {lobes[solution.atoms[k]], solution.weights[k] / lengths[solution.atoms[k]]};
  return kept;
}

float squared_error(const LobeSpace& space, std::span<const float> target,
                    const std::vector<WeightedLobe>& mixture) {
  std::vector<float> rest(target.begin(), target.end());
  std::vector<float> atom(space.size());
  for (const WeightedLobe& part : mixture)
    add_scaled(rest, atom, -part.weight * space.make_atom(part.lobe, atom));
  return dot(rest, rest);
}

/// Refines each lobe against what the others cannot explain.
void polish(const LobeSpace& space, std::span<const float> target, std::vector<Lobe>& lobes,
            bool any_model) {
  for (std::size_t j = 0; j < lobes.size(); ++j) {
    std::vector<Lobe> other_lobes = lobes;
    other_lobes.erase(other_lobes.begin() + j);
    Matrix others = space.make_atoms(other_lobes);
    orthonormalize_rows(others);
    std::vector<float> rest(target.begin(), target.end());
    for (std::size_t k = 0; k < others.rows(); ++k)
      add_scaled(rest, others.row(k), -dot(rest, others.row(k)));
    lobes[j] = any_model ? space.refine_any_model(lobes[j], rest, others.view())
                         : space.refine(lobes[j], rest, others.view());
  }
}

/// Polishes and refits. A real texel's error soon stops falling; one that lobes can match is worth
/// more rounds.
std::vector<WeightedLobe> settle(const LobeSpace& space, std::span<const float> target,
                                 std::vector<WeightedLobe> mixture) {
  float error = 1e30F;
  for (int round = 0; round < max_polish_rounds; ++round) {
    const float before = std::exchange(error, squared_error(space, target, mixture));
    if (round >= min_polish_rounds && error > max_error_kept * before) break;
    std::vector<Lobe> lobes = lobes_of(mixture);
    polish(space, target, lobes, round % 2 == 1);
    mixture = refit(space, target, lobes, static_cast<int>(lobes.size()));
  }
  return mixture;
}

}  // namespace

std::vector<WeightedLobe> stagewise_lasso(const LobeSpace& space, std::span<const float> target,
                                          int max_lobes) {
  const float energy = dot(target, target);
  if (energy < 1e-20F) return {};
  std::vector<WeightedLobe> mixture =
      settle(space, target, refit(space, target, follow_path(space, target), max_lobes));
  // Where the match is close, two lobes may be sharing the work of one.
  while (mixture.size() > 1 && squared_error(space, target, mixture) < close_match * energy) {
    std::vector<WeightedLobe> fewer =
        settle(space, target,
               refit(space, target, lobes_of(mixture), static_cast<int>(mixture.size()) - 1));
    if (squared_error(space, target, fewer) >
        squared_error(space, target, mixture) + min_gain * energy)
      break;
    mixture = std::move(fewer);
  }
  return mixture;
}

}  // namespace trama
