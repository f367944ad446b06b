// Evaluates one lobe over many pairs of directions, and tells what kind of lobe it is. Each BRDF
// model has its own -inl.h file in this folder.

#include "trama/material/lobes/lobe.h"

#include <numeric>
#include <optional>

#include "trama/core/exhaustive.h"
#include "trama/material/material.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "trama/material/lobes/lobe.cpp"
#include <hwy/foreach_target.h>

#include "trama/material/lobes/models-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {

void evaluate_pairs(const Lobe& lobe, const DirectionPairs& pairs, std::span<float> values) {
  with_model(lobe, [&](const auto& model) HWY_ATTR {
    for (std::size_t i = 0; i < pairs.count; i += lane_count) {
      const auto at = [i](const std::array<std::vector<float>, 3>& xyz) HWY_ATTR {
        return Float3{load(&xyz[0][i]), load(&xyz[1][i]), load(&xyz[2][i])};
      };
      const Float value =
          model(local_directions(lobe.frame, at(pairs.light), at(pairs.view), at(pairs.half)));
      if (i + lane_count <= pairs.count) {
        store(value, &values[i]);
      } else {
        std::array<float, lane_count> tail{};
        store(value, tail.data());
        std::copy_n(tail.begin(), std::min(lane_count, pairs.count - i), &values[i]);
      }
    }
  });
}

}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace trama {

HWY_EXPORT(evaluate_pairs);

namespace {

constexpr std::optional<LobeTraits> describe(LobeModel model) {
  switch (model) {
    case LobeModel::lambert:
      return LobeTraits{.name = "Lambert", .is_specular = false};
    case LobeModel::oren_nayar:
      return LobeTraits{.name = "Oren-Nayar", .roughnesses = 1, .is_specular = false};
    case LobeModel::blinn_phong:
      return LobeTraits{.name = "Blinn-Phong", .roughnesses = 1};
    case LobeModel::ward:
      return LobeTraits{.name = "Ward", .roughnesses = 2};
    case LobeModel::cook_torrance:
      return LobeTraits{.name = "Cook-Torrance", .roughnesses = 1, .has_fresnel = true};
    case LobeModel::lafortune:
      return LobeTraits{.name = "Lafortune", .roughnesses = 1, .has_axes = true};
    case LobeModel::ashikhmin_shirley:
      return LobeTraits{.name = "Ashikhmin-Shirley", .roughnesses = 2, .has_fresnel = true};
  }
  return {};
}

constexpr auto lobe_traits = tabulate_enum<LobeModel, describe>();
static_assert(lobe_traits.size() == lobe_model_count, "lobe_model_count must count every model");

}  // namespace

const LobeTraits& traits(LobeModel model) { return lobe_traits[static_cast<int>(model)]; }

Frame lobe_frame(Vec3 normal, float spin_rad) {
  const Frame tilted = Frame::around(normal);
  const float cosine = std::cos(spin_rad);
  const float sine = std::sin(spin_rad);
  return {tilted.to_world({cosine, sine, 0}), tilted.to_world({-sine, cosine, 0}), normal};
}

bool is_glossy(const Lobe& lobe) {
  // A Lafortune lobe makes a highlight only if it points clearly towards the mirror direction.
  constexpr float max_mirror_axis = -0.3F;
  const bool mirrors =
      !traits(lobe.model).has_axes || std::max(lobe.axes.x, lobe.axes.y) < max_mirror_axis;
  const float width = std::sqrt(lobe.roughness.x * lobe.roughness.y);
  // A wider lobe spreads over most of the hemisphere, and looks matte.
  constexpr float max_glossy_roughness = 0.5F;
  return traits(lobe.model).is_specular && mirrors && width < max_glossy_roughness;
}

DirectionPairs::DirectionPairs(std::span<const Vec3> lights, std::span<const Vec3> views)
    : count(lights.size()) {
  for (int c = 0; c < 3; ++c) {
    for (auto* coordinates : {&light[c], &view[c], &half[c]})
      coordinates->resize((count + 15) / 16 * 16);
  }
  for (std::size_t i = 0; i < count; ++i) {
    const Vec3 halfway = normalize(lights[i] + views[i]);
    for (int c = 0; c < 3; ++c) {
      light[c][i] = lights[i][c];
      view[c][i] = views[i][c];
      half[c][i] = halfway[c];
    }
  }
}

void evaluate_lobe(const Lobe& lobe, const DirectionPairs& pairs, std::span<float> values,
                   SimdTarget simd) {
  TRAMA_DISPATCH(evaluate_pairs, simd)(lobe, pairs, values);
}

float evaluate_lobe(const Lobe& lobe, Vec3 light, Vec3 view, SimdTarget simd) {
  float value = 0;
  evaluate_lobe(lobe, DirectionPairs({&light, 1}, {&view, 1}), {&value, 1}, simd);
  return value;
}

float lobe_albedo(const Lobe& lobe) {
  // A Fibonacci spiral of views. They crowd towards the normal, where a narrow lobe has all its
  // energy.
  constexpr int count = 512;
  static const DirectionPairs pairs = [] {
    std::vector<Vec3> views(count);
    for (int i = 0; i < count; ++i) {
      views[i] = cosine_direction(square((i + 0.5F) / count), std::fmod(i * 0.618034F, 1.0F));
    }
    return DirectionPairs(std::vector<Vec3>(count, {0, 0, 1}), views);
  }();
  Lobe upright = lobe;
  upright.frame = {};
  std::array<float, count> values{};
  evaluate_lobe(upright, pairs, values);
  float sum = 0;
  for (int i = 0; i < count; ++i) sum += values[i] * 2 * (i + 0.5F) / count;
  return sum / count;
}

}  // namespace trama
#endif
