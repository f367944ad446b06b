#include "trama/image/spectrum.h"

#include "trama/core/text/text.h"

namespace trama {
namespace {

/// The CIE 1931 observer, by the fit of Wyman, Sloan and Shirley (2013).
Vec3 observer_xyz(float wavelength_nm) {
  const auto bell = [wavelength_nm](float peak, float left, float right) {
    return std::exp(-0.5F * square((wavelength_nm - peak) / (wavelength_nm < peak ? left : right)));
  };
  return {1.056F * bell(599.8F, 37.9F, 31.0F) + 0.362F * bell(442.0F, 16.0F, 26.7F) -
              0.065F * bell(501.1F, 20.4F, 26.2F),
          0.821F * bell(568.8F, 46.9F, 40.5F) + 0.286F * bell(530.9F, 16.3F, 31.1F),
          1.217F * bell(437.0F, 11.8F, 36.0F) + 0.681F * bell(459.0F, 26.0F, 13.8F)};
}

}  // namespace

std::vector<Rgb> spectral_weights(std::span<const std::string> channel_names) {
  std::vector<Rgb> weights;
  Rgb white;
  for (std::string_view name : channel_names) {
    if (name.ends_with("nm")) name.remove_suffix(2);
    const std::optional<double> wavelength = parse_number(name);
    if (!wavelength || *wavelength < 100 || *wavelength > 3000) return {};
    white += weights.emplace_back(rgb_from_xyz(observer_xyz(static_cast<float>(*wavelength))));
  }
  if (weights.size() < 3 || min_component(white) < 0.01F) return {};
  for (Rgb& weight : weights) weight = {weight.x / white.x, weight.y / white.y, weight.z / white.z};
  return weights;
}

}  // namespace trama
