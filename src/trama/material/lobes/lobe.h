#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>

#include "trama/core/simd/simd.h"
#include "trama/core/vector.h"

namespace trama {

/// The numbers are stored in files.
enum class LobeModel : std::uint8_t {
  lambert,
  oren_nayar,
  blinn_phong,
  ward,
  cook_torrance,
  lafortune,
  ashikhmin_shirley,
};
inline constexpr int lobe_model_count = 7;

/// Which of a lobe's parameters a model has.
struct LobeTraits {
  std::string_view name;
  /// 0, 1 for an isotropic model, or 2.
  int roughnesses = 0;
  bool has_fresnel = false;
  bool has_axes = false;
  /// Whether it makes highlights, given a low enough roughness.
  bool is_specular = true;
};
const LobeTraits& traits(LobeModel model);

inline constexpr float min_roughness = 0.02F;
inline constexpr float max_roughness = 1.0F;

/// One BRDF in a frame of its own. Its value is pi * f * max(cos, 0), with both in that frame.
struct Lobe {
  LobeModel model = LobeModel::lambert;
  Frame frame;
  /// Along the tangent and the bitangent: the root mean square slope of the microfacets, or sigma
  /// in radians for Oren-Nayar. Models with an exponent use phong_exponent().
  Vec2 roughness{0.5F, 0.5F};
  /// Reflectance at normal incidence, in Schlick's formula.
  float fresnel = 1;
  /// Lafortune's Cx, Cy and Cz, none larger than 1 in size. (-1, -1, 1) is Phong's model.
  Vec3 axes{-1, -1, 1};
};

/// The exponent whose lobe is as wide as Beckmann's with this roughness (Walter et al. 2007).
constexpr float phong_exponent(float roughness) { return 2 / square(roughness) - 2; }

/// The shortest rotation from the sample's normal to `normal`, after a turn about the former.
Frame lobe_frame(Vec3 normal, float spin_rad);

/// Whether a lobe is narrow enough to be seen as gloss. The others are "diffuse": they carry the
/// light that was scattered within the material, and so its colour.
bool is_glossy(const Lobe& lobe);

/// Pairs of unit vectors by coordinate, padded with pairs that give zero to a multiple of 16.
struct DirectionPairs {
  DirectionPairs() = default;
  DirectionPairs(std::span<const Vec3> lights, std::span<const Vec3> views);

  std::size_t count = 0;
  std::array<std::vector<float>, 3> light;
  std::array<std::vector<float>, 3> view;
  std::array<std::vector<float>, 3> half;
};

/// Fills `values`, which has `pairs.count` entries.
void evaluate_lobe(const Lobe& lobe, const DirectionPairs& pairs, std::span<float> values,
                   SimdTarget simd = {});
float evaluate_lobe(const Lobe& lobe, Vec3 light, Vec3 view, SimdTarget simd = {});

/// The lobe's value for a light along its own normal, averaged over the views by their cosine.
float lobe_albedo(const Lobe& lobe);

}  // namespace trama
