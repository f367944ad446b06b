// Finds the lobe that correlates best with a target: the inner search of Wu, Dorsey and Rushmeier's
// (2011) fit. It starts from the best of a fixed bank of lobes, and moves that lobe's parameters
// and frame by the simplex method of Nelder and Mead (1965), which needs no derivatives of the
// models.

#include "trama/fit/spmm/lobe_space.h"

#include <numeric>

#include "trama/capture/directions/direction.h"

namespace trama {
namespace {

/// How far a lobe's normal may lean. A steeper lobe would face away from too many of the shots.
constexpr float max_tilt_rad = radians(65);
/// The scales that turn a lobe's properties into Parameters. The tilt is stereographic, and the
/// roughness and the Fresnel term are logarithms.
constexpr int tilt_scale = 3;
constexpr float roughness_scale = 0.6F;
constexpr float spin_scale = 0.4F;
constexpr float fresnel_scale = 0.2F;
/// The edge of the first simplex, in the units of Parameters.
constexpr float simplex_size = 0.15F;
/// The search ends when the corners' scores agree to about the precision of a float.
constexpr float simplex_tolerance = 1e-6F;
/// The budgets of the searches, which trade time against convergence. best_lobe() runs at nearly
/// every step of the Lasso and is refined later, so it gets few.
constexpr int quick_evaluations = 40;
constexpr int evaluations_per_parameter = 18;
/// A lobe may be no narrower than the gaps between the shots, which shrink with the square root of
/// their number. The other two bound that limit, for very many shots and for very few.
constexpr float roughness_per_spacing = 1.3F;
constexpr float finest_roughness = 0.04F;
constexpr float coarsest_min_roughness = 0.2F;
/// Views within 8 degrees of each other count as one.
constexpr float same_view_cosine = 0.99F;
/// From one view, glossy lobes must be nearly upright and narrow: see LobeSpace::has_one_view_.
constexpr float one_view_tilt_share = 0.6F;
constexpr float one_view_max_roughness = 0.25F;
/// The reflectance of water at normal incidence. Common solids have more.
constexpr float min_fresnel = 0.02F;

/// A lobe's free parameters, in units where a change of 0.2 matters about as much for each.
struct Parameters {
  std::array<float, 8> values{};
  int count = 0;
  void push(float value) { values[count++] = value; }
};

float spin_of(const Frame& frame) {
  const Vec3 tangent = Frame::around(frame.normal).to_local(frame.tangent);
  return std::atan2(tangent.y, tangent.x);
}

Parameters parameters_of(const Lobe& lobe) {
  const LobeTraits& kind = traits(lobe.model);
  Parameters p;
  const Vec3 normal = lobe.frame.normal;
  p.push(tilt_scale * normal.x / (1 + normal.z));
  p.push(tilt_scale * normal.y / (1 + normal.z));
  if (kind.roughnesses > 0) p.push(roughness_scale * std::log(lobe.roughness.x));
  if (kind.roughnesses > 1) p.push(roughness_scale * std::log(lobe.roughness.y));
  if (kind.roughnesses > 1 || kind.has_axes) p.push(spin_scale * spin_of(lobe.frame));
  if (kind.has_fresnel) p.push(fresnel_scale * std::log(lobe.fresnel));
  for (int c = 0; kind.has_axes && c < 3; ++c) p.push(lobe.axes[c]);
  return p;
}

Lobe lobe_of(LobeModel model, const Parameters& p) {
  const LobeTraits& kind = traits(model);
  Lobe lobe{model};
  const float* next = p.values.data();
  const Vec2 tilt{next[0] / tilt_scale, next[1] / tilt_scale};
  next += 2;
  if (kind.roughnesses > 0)
    lobe.roughness.x = lobe.roughness.y = std::exp(*next++ / roughness_scale);
  if (kind.roughnesses > 1) lobe.roughness.y = std::exp(*next++ / roughness_scale);
  const float spin = kind.roughnesses > 1 || kind.has_axes ? *next++ / spin_scale : 0;
  if (kind.has_fresnel) lobe.fresnel = std::exp(*next++ / fresnel_scale);
  if (kind.has_axes) lobe.axes = {next[0], next[1], next[2]};
  lobe.frame =
      lobe_frame(normalize({2 * tilt.x, 2 * tilt.y, std::max(1 - dot(tilt, tilt), 0.01F)}), spin);
  return lobe;
}

/// Nelder and Mead's simplex search for a maximum.
template <typename Score>
Parameters maximize(const Parameters& start, int evaluations, const Score& score) {
  const int n = start.count;
  std::vector<std::pair<float, Parameters>> simplex;
  const auto scored = [&](const Parameters& p) { return --evaluations, std::pair(score(p), p); };
  for (int i = -1; i < n; ++i) {
    Parameters corner = start;
    if (i >= 0) corner.values[i] -= std::copysign(simplex_size, corner.values[i]);
    simplex.push_back(scored(corner));
  }
  for (;;) {
    std::ranges::stable_sort(simplex, std::greater(), &std::pair<float, Parameters>::first);
    if (evaluations <= 0 ||
        simplex[0].first - simplex[n].first <= simplex_tolerance * std::abs(simplex[0].first))
      break;
    const auto beyond_centre = [&](float reach) {
      Parameters p = start;
      for (int k = 0; k < n; ++k) {
        float centre = 0;
        for (int i = 0; i < n; ++i) centre += simplex[i].second.values[k] / n;
        p.values[k] = centre + reach * (centre - simplex[n].second.values[k]);
      }
      return scored(p);
    };
    // Reflect the worst corner through the centre of the others, and then expand or contract.
    auto next = beyond_centre(1);
    if (next.first > simplex[0].first) {
      if (const auto further = beyond_centre(2); further.first > next.first) next = further;
    } else if (next.first <= simplex[n - 1].first) {
      next = beyond_centre(-0.5F);
    }
    if (next.first > simplex[n].first) {
      simplex[n] = next;
      continue;
    }
    // Nothing was better, so shrink the simplex towards its best corner.
    for (int i = 1; i <= n; ++i) {
      for (int k = 0; k < n; ++k)
        simplex[i].second.values[k] =
            (simplex[i].second.values[k] + simplex[0].second.values[k]) / 2;
      simplex[i] = scored(simplex[i].second);
    }
  }
  return simplex[0].second;
}

}  // namespace

LobeSpace::LobeSpace(std::span<const Vec3> lights, std::span<const Vec3> views,
                     std::vector<float> weights)
    : pairs_(lights, views),
      weights_(std::move(weights)),
      min_roughness_(
          std::clamp(roughness_per_spacing / std::sqrt(static_cast<float>(lights.size())),
                     finest_roughness, coarsest_min_roughness)) {
  for (std::size_t s = 0; s < lights.size(); ++s) {
    has_one_view_ = has_one_view_ && dot(views[s], views[0]) > same_view_cosine;
    max_gloss_tilt_rad_ = std::max(max_gloss_tilt_rad_, std::acos(saturate(pairs_.half[2][s])));
  }
  for (int model = 0; model < lobe_model_count; ++model)
    models_.push_back(static_cast<LobeModel>(model));
  if (has_one_view_) {
    models_ = {LobeModel::lambert, LobeModel::blinn_phong, LobeModel::ward};
    max_gloss_tilt_rad_ *= one_view_tilt_share;
  }
  fill_bank();
}

/// The bank has each model upright and at three rings of tilts, in one or a few shapes. These are
/// only starting points, so they need just cover the space coarsely.
void LobeSpace::fill_bank() {
  std::vector<Direction> tilts{{0, 0}};
  for (int i = 0; i < 8; ++i) {
    tilts.insert(tilts.end(), {{15, 45.0F * i}, {32, 45.0F * i + 22.5F}, {52, 45.0F * i}});
  }
  for (const LobeModel model : models_) {
    const LobeTraits& kind = traits(model);
    for (std::size_t t = 0; t < tilts.size(); ++t) {
      const auto add = [&](Vec2 roughness, float spin, float fresnel, Vec3 axes) {
        bank_.push_back(
            constrain({model, lobe_frame(unit_vector(tilts[t]), spin), roughness, fresnel, axes}));
      };
      constexpr Vec3 mirror{-1, -1, 1};
      if (!kind.is_specular) {
        add({0.7F, 0.7F}, 0, 1, mirror);
      } else if (kind.has_axes) {
        for (const float across : {-1.0F, 1.0F}) add({0.4F, 0.4F}, 0, 1, {across, across, 0.8F});
      } else if (kind.roughnesses == 2) {
        for (int turn = t % 2; turn < 4; turn += t == 0 ? 1 : 2)
          add({0.2F, 0.7F}, turn * pi / 4, 0.3F, mirror);
      } else {
        for (const float width : {kind.has_fresnel ? 0.25F : 0.12F, 0.5F})
          add({width, width}, 0, 0.05F, mirror);
      }
    }
  }
  bank_atoms_ = make_atoms(bank_);
}

Lobe LobeSpace::constrain(Lobe lobe) const {
  const LobeTraits& kind = traits(lobe.model);
  const float widest = has_one_view_ ? one_view_max_roughness : max_roughness;
  lobe.roughness = {std::clamp(lobe.roughness.x, min_roughness_, widest),
                    std::clamp(lobe.roughness.y, min_roughness_, widest)};
  if (kind.roughnesses < 2) lobe.roughness.y = lobe.roughness.x;
  lobe.fresnel = kind.has_fresnel ? std::clamp(lobe.fresnel, min_fresnel, 1.0F) : 1;
  lobe.axes = lobe.axes / std::max({max_component(lobe.axes), -min_component(lobe.axes), 1e-6F});
  const float limit = kind.is_specular ? std::min(max_tilt_rad, max_gloss_tilt_rad_) : max_tilt_rad;
  if (lobe.frame.normal.z < std::cos(limit)) {
    const Vec3 normal = unit_vector({degrees(limit), direction_of(lobe.frame.normal).phi_deg});
    lobe.frame = lobe_frame(normal, spin_of(lobe.frame));
  }
  return lobe;
}

float LobeSpace::make_atom(const Lobe& lobe, std::span<float> atom) const {
  evaluate_lobe(lobe, pairs_, atom);
  multiply_values(atom, weights_);
  const float length = std::sqrt(dot(atom, atom));
  // A lobe that the shots barely see is of no use, and its weight could be anything.
  constexpr float min_visible_length = 1e-3F;
  const bool is_seen = length > min_visible_length * std::sqrt(dot(weights_, weights_));
  scale_values(atom, is_seen ? 1 / length : 0);
  return length;
}

Matrix LobeSpace::make_atoms(std::span<const Lobe> lobes) const {
  Matrix atoms(lobes.size(), size());
  for (std::size_t j = 0; j < lobes.size(); ++j) make_atom(lobes[j], atoms.row(j));
  return atoms;
}

float LobeSpace::correlation(const Lobe& lobe, std::span<const float> target, MatrixView others,
                             std::span<float> scratch) const {
  make_atom(lobe, scratch);
  float unspanned = 1;
  for (std::size_t k = 0; k < others.rows; ++k)
    unspanned -= square(dot(scratch, {&others(k, 0), size()}));
  // Keeps a lobe that the others nearly span from scoring high on rounding errors.
  constexpr float min_unspanned = 1e-3F;
  return dot(scratch, target) / std::sqrt(std::max(unspanned, 0.0F) + min_unspanned);
}

Lobe LobeSpace::search(const Lobe& start, std::span<const float> target, MatrixView others,
                       int evaluations) const {
  std::vector<float> scratch(size());
  const Parameters best =
      maximize(parameters_of(constrain(start)), evaluations, [&](const Parameters& p) {
        return correlation(constrain(lobe_of(start.model, p)), target, others, scratch);
      });
  return constrain(lobe_of(start.model, best));
}

Lobe LobeSpace::best_lobe(std::span<const float> target) const {
  std::size_t best = 0;
  float best_score = -1e30F;
  for (std::size_t j = 0; j < bank_.size(); ++j) {
    if (const float score = dot(bank_atoms_.row(j), target); score > best_score)
      best_score = score, best = j;
  }
  return search(bank_[best], target, {}, quick_evaluations);
}

Lobe LobeSpace::refine(const Lobe& start, std::span<const float> target, MatrixView others) const {
  return search(start, target, others, evaluations_per_parameter * parameters_of(start).count);
}

Lobe LobeSpace::refine_any_model(const Lobe& start, std::span<const float> target,
                                 MatrixView others) const {
  std::vector<float> scratch(size());
  Lobe best = start;
  float best_score = -1e30F;
  for (const LobeModel model : models_) {
    Lobe candidate = start;
    candidate.model = model;
    candidate = refine(candidate, target, others);
    // The models come simplest first, and a later one must really be better.
    const float score = correlation(candidate, target, others, scratch);
    constexpr float min_improvement = 1e-5F;
    if (score > best_score + min_improvement * std::abs(best_score))
      best_score = score, best = candidate;
  }
  return best;
}

}  // namespace trama
