#pragma once

#include <functional>

#include "trama/image/color/primaries.h"
#include "trama/image/raster.h"

// What a file's numbers mean as colours, from an ICC profile or from the tags of its format.
namespace trama {

/// Turns a stored number, with integers scaled to 0...1, into linear light. Empty means linear.
using ToneCurve = std::function<float(float)>;

struct ColorProfile {
  /// For people: `ICC profile "Adobe RGB (1998)"`.
  std::string name;
  std::array<ToneCurve, 3> curves;
  Primaries primaries = rec709_primaries;
  /// For a profile of look-up tables, in place of the curves. It takes pixels of RGB or CMYK in
  /// 0...1, and gives the three weights of the primaries. Any thread may call it.
  std::function<void(std::span<const float> stored, std::span<float> weights)> look_up;
  /// The curve, if it is sRGB or linear and the primaries are Rec. 709's. Otherwise automatic.
  Encoding::Curve plain_curve = Encoding::Curve::automatic;
};

using ColorProfilePtr = std::shared_ptr<const ColorProfile>;

/// Fills in `plain_curve`.
ColorProfilePtr finished_profile(ColorProfile profile);
/// A profile with one curve for all channels.
ColorProfilePtr simple_profile(std::string name, const ToneCurve& curve,
                               const Primaries& primaries = rec709_primaries);
ToneCurve srgb_curve();
ToneCurve power_curve(float gamma);

/// The code points of ITU-T H.273, which PNG's cICP chunk and HEIF's nclx box hold.
struct ColorCodes {
  int primaries = 1;
  int transfer = 13;
  bool full_range = true;
};

/// Printers' profiles, which are the largest, take a few megabytes.
inline constexpr std::size_t max_profile_bytes = 16'000'000;

/// Each sets the layout's profile, or else its profile_fault.
void adopt_color_codes(ColorCodes codes, std::string_view source, RasterLayout& layout);
void adopt_icc_profile(ByteView bytes, RasterLayout& layout);

/// The ICC profile with which a written picture says that it is sRGB.
const Bytes& srgb_icc_profile(bool is_grey);

/// Floats in linear Rec. 709. Alpha is kept, and grey stays grey.
Raster apply_profile(const Raster& raster, const ColorProfile& profile);

}  // namespace trama
