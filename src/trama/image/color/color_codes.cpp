// The primaries and transfer curves that ITU-T H.273 numbers.
#include <fmt/core.h>

#include "trama/image/color/color_profile.h"

namespace trama {
namespace {

constexpr int unspecified_code = 2;

std::optional<Chromaticities> coded_primaries(int code) {
  constexpr Vec2 illuminant_c{0.31F, 0.316F};
  switch (code) {
    case 1:
    case unspecified_code:
      return Chromaticities{};
    case 4:  // NTSC of 1953
      return Chromaticities{{0.67F, 0.33F}, {0.21F, 0.71F}, {0.14F, 0.08F}, illuminant_c};
    case 5:  // PAL
      return Chromaticities{{0.64F, 0.33F}, {0.29F, 0.6F}, {0.15F, 0.06F}};
    case 6:  // SMPTE 170M
    case 7:
      return Chromaticities{{0.63F, 0.34F}, {0.31F, 0.595F}, {0.155F, 0.07F}};
    case 9:  // Rec. 2020
      return Chromaticities{{0.708F, 0.292F}, {0.17F, 0.797F}, {0.131F, 0.046F}};
    case 11:  // DCI-P3
      return Chromaticities{{0.68F, 0.32F}, {0.265F, 0.69F}, {0.15F, 0.06F}, {0.314F, 0.351F}};
    case 12:  // Display P3
      return Chromaticities{{0.68F, 0.32F}, {0.265F, 0.69F}, {0.15F, 0.06F}};
    default:
      return std::nullopt;
  }
}

float linear_from_rec709(float stored) {
  return stored < 0.081F ? stored / 4.5F : std::pow((stored + 0.099F) / 1.099F, 1 / 0.45F);
}

/// SMPTE ST 2084. White is 203 cd/m², as in ITU-R BT.2408.
float linear_from_pq(float stored) {
  const float root = std::pow(saturate(stored), 1 / 78.84375F);
  const float ratio = std::max(root - 0.8359375F, 0.0F) / (18.8515625F - 18.6875F * root);
  return 10'000.0F / 203 * std::pow(ratio, 1 / 0.1593017578F);
}

/// The scene's light under hybrid log-gamma. White is a signal of 75 %, as in ITU-R BT.2408.
float linear_from_hlg(float stored) {
  const auto light = [](float signal) {
    return signal <= 0.5F ? square(signal) / 3
                          : (std::exp((signal - 0.55991073F) / 0.17883277F) + 0.28466892F) / 12;
  };
  return light(saturate(stored)) / light(0.75F);
}

ToneCurve coded_curve(int code) {
  switch (code) {
    case 1:
    case 6:
    case 14:
    case 15:
      return linear_from_rec709;
    case 4:
      return power_curve(2.2F);
    case 5:
      return power_curve(2.8F);
    case 8:
      return power_curve(1);
    case 13:
    case unspecified_code:
      return srgb_curve();
    case 16:
      return linear_from_pq;
    case 18:
      return linear_from_hlg;
    default:
      return {};
  }
}

}  // namespace

void adopt_color_codes(ColorCodes codes, std::string_view source, RasterLayout& layout) {
  const std::string name =
      fmt::format("{} (primaries {}, transfer {})", source, codes.primaries, codes.transfer);
  const std::optional<Chromaticities> space = coded_primaries(codes.primaries);
  const std::optional<Primaries> primaries = space ? adapted_primaries(*space) : std::nullopt;
  ToneCurve curve = coded_curve(codes.transfer);
  if (!primaries || !curve) {
    layout.metadata.profile_fault = "is not one that trama knows: " + name;
    return;
  }
  if (!codes.full_range) {
    const float full = layout.sample == Raster::Sample::u8 ? 255 : 65'535.0F / 256;
    curve = [curve, full](float stored) { return curve(std::max(stored * full - 16, 0.0F) / 219); };
  }
  layout.metadata.profile = simple_profile(name, curve, *primaries);
}

}  // namespace trama
