// ICC profiles, through Little CMS. One of curves and a matrix is taken apart, so that applying it
// costs a table look-up a channel. Little CMS evaluates the others.
#include <fmt/core.h>
#include <lcms2.h>

#include "trama/core/text/charset.h"
#include "trama/core/text/text.h"
#include "trama/image/color/color_profile.h"

namespace trama {
namespace {

using IccHandle = std::shared_ptr<void>;
using CurveHandle = std::shared_ptr<cmsToneCurve>;

IccHandle owned_profile(cmsHPROFILE profile) {
  return profile == nullptr ? nullptr : IccHandle(profile, cmsCloseProfile);
}

std::string profile_name(cmsHPROFILE icc) {
  std::array<char, 80> text{};
  cmsGetProfileInfoASCII(icc, cmsInfoDescription, "en", "US", text.data(), text.size() - 1);
  std::ranges::replace_if(text, [](char letter) { return letter > 0 && letter < ' '; }, ' ');
  const std::string name = as_utf8(trim(text.data()));
  return name.empty() ? "ICC profile without a name" : fmt::format("ICC profile \"{}\"", name);
}

/// Takes the curve over. It is empty unless it rises from about black to about white.
ToneCurve owned_curve(cmsToneCurve* curve) {
  if (curve == nullptr) return {};
  const auto evaluate = [handle = CurveHandle(curve, cmsFreeToneCurve)](float stored) {
    return cmsEvalToneCurveFloat(handle.get(), stored);
  };
  const float rise = evaluate(1) - evaluate(0);
  return rise > 0.1F && rise < 100 ? evaluate : ToneCurve{};
}

ToneCurve tagged_curve(cmsHPROFILE icc, cmsTagSignature tag) {
  const auto* curve = static_cast<const cmsToneCurve*>(cmsReadTag(icc, tag));
  return owned_curve(curve == nullptr ? nullptr : cmsDupToneCurve(curve));
}

/// From floats to CIE XYZ under D50, with the medium's white as white. Null if that fails.
IccHandle transform_to_xyz(cmsHPROFILE icc, cmsUInt32Number format) {
  const IccHandle xyz = owned_profile(cmsCreateXYZProfile());
  cmsHTRANSFORM transform = cmsCreateTransform(icc, format, xyz.get(), TYPE_XYZ_FLT,
                                               INTENT_RELATIVE_COLORIMETRIC, cmsFLAGS_NOCACHE);
  return transform == nullptr ? nullptr : IccHandle(transform, cmsDeleteTransform);
}

bool has_tables(cmsHPROFILE icc) {
  return cmsIsTag(icc, cmsSigAToB0Tag) != 0 || cmsIsTag(icc, cmsSigAToB1Tag) != 0 ||
         cmsGetPCS(icc) != cmsSigXYZData;
}

/// The luminance that a profile gives to greys.
ToneCurve grey_curve(cmsHPROFILE icc, int colors) {
  if (!has_tables(icc))
    return tagged_curve(icc, colors == 1 ? cmsSigGrayTRCTag : cmsSigGreenTRCTag);
  const IccHandle transform = transform_to_xyz(icc, colors == 1 ? TYPE_GRAY_FLT : TYPE_RGB_FLT);
  if (!transform) return {};
  std::vector<float> table(1024);
  for (std::size_t i = 0; i < table.size(); ++i) {
    const Vec3 stored = grey(i / (table.size() - 1.0F));
    Vec3 xyz;
    cmsDoTransform(transform.get(), &stored, &xyz, 1);
    table[i] = xyz.y;
  }
  return owned_curve(cmsBuildTabulatedToneCurveFloat(nullptr, table.size(), table.data()));
}

bool read_matrix(cmsHPROFILE icc, ColorProfile& profile) {
  constexpr std::array colorants{cmsSigRedColorantTag, cmsSigGreenColorantTag,
                                 cmsSigBlueColorantTag};
  constexpr std::array curves{cmsSigRedTRCTag, cmsSigGreenTRCTag, cmsSigBlueTRCTag};
  std::array<Vec3, 3> xyz;
  for (int c = 0; c < 3; ++c) {
    const auto* color = static_cast<const cmsCIEXYZ*>(cmsReadTag(icc, colorants[c]));
    profile.curves[c] = tagged_curve(icc, curves[c]);
    if (color == nullptr || !profile.curves[c]) return false;
    xyz[c] = {static_cast<float>(color->X), static_cast<float>(color->Y),
              static_cast<float>(color->Z)};
  }
  // Their sum should be D50, but some old profiles were never adapted to it.
  const std::optional<Primaries> primaries = adapted_primaries(xyz, xyz[0] + xyz[1] + xyz[2]);
  if (primaries) profile.primaries = *primaries;
  return primaries.has_value();
}

bool read_tables(cmsHPROFILE icc, bool is_cmyk, ColorProfile& profile) {
  const IccHandle transform = transform_to_xyz(icc, is_cmyk ? TYPE_CMYK_FLT : TYPE_RGB_FLT);
  const std::optional<Primaries> primaries =
      adapted_primaries({{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}}, {cmsD50X, cmsD50Y, cmsD50Z});
  if (!transform || !primaries) return false;
  profile.primaries = *primaries;
  profile.look_up = [transform, is_cmyk](std::span<const float> stored, std::span<float> xyz) {
    std::vector<float> percent;  // in which Little CMS counts inks
    for (std::size_t i = 0; is_cmyk && i < stored.size(); ++i) percent.push_back(100 * stored[i]);
    cmsDoTransform(transform.get(), is_cmyk ? percent.data() : stored.data(), xyz.data(),
                   xyz.size() / 3);
  };
  return true;
}

Bytes saved_srgb_profile(bool is_grey) {
  IccHandle icc = owned_profile(cmsCreate_sRGBProfile());
  if (icc && is_grey) {
    const auto* curve = static_cast<const cmsToneCurve*>(cmsReadTag(icc.get(), cmsSigRedTRCTag));
    icc = owned_profile(cmsCreateGrayProfile(cmsD50_xyY(), curve));
  }
  const std::unique_ptr<cmsMLU, void (*)(cmsMLU*)> name(cmsMLUalloc(nullptr, 1), cmsMLUfree);
  if (!icc || !name) throw std::bad_alloc();
  cmsMLUsetASCII(name.get(), "en", "US", is_grey ? "sRGB grey" : "sRGB");
  cmsWriteTag(icc.get(), cmsSigProfileDescriptionTag, name.get());
  cmsUInt32Number size = 0;
  cmsSaveProfileToMem(icc.get(), nullptr, &size);
  Bytes bytes(size);
  if (size == 0 || cmsSaveProfileToMem(icc.get(), bytes.data(), &size) == 0) throw std::bad_alloc();
  // The date becomes 1 January 2000, so that the same picture gives the same bytes.
  constexpr std::array<std::uint8_t, 12> date{0x07, 0xD0, 0, 1, 0, 1};
  std::ranges::copy(date, bytes.begin() + offsetof(cmsICCHeader, date));
  return bytes;
}

}  // namespace

void adopt_icc_profile(ByteView bytes, RasterLayout& layout) {
  std::string& fault = layout.metadata.profile_fault;
  const IccHandle handle = bytes.size() < sizeof(cmsICCHeader) || bytes.size() > max_profile_bytes
                               ? nullptr
                               : owned_profile(cmsOpenProfileFromMem(bytes.data(), bytes.size()));
  cmsHPROFILE icc = handle.get();
  if (icc == nullptr) {
    fault = "is damaged";
    return;
  }
  const cmsColorSpaceSignature space = cmsGetColorSpace(icc);
  // Programs that turn a picture grey, or a grey one to RGB, often leave its profile in it.
  if (layout.is_cmyk ? space != cmsSigCmykData
                     : space != cmsSigRgbData && space != cmsSigGrayData) {
    fault = "is for other channels than the image has";
    return;
  }
  ColorProfile profile{.name = profile_name(icc)};
  bool is_sound = false;
  if (space == cmsSigGrayData || layout.channels < 3) {
    profile.curves.fill(grey_curve(icc, space == cmsSigGrayData ? 1 : 3));
    is_sound = profile.curves[0] != nullptr;
  } else if (layout.is_cmyk || has_tables(icc)) {
    is_sound = read_tables(icc, layout.is_cmyk, profile);
  } else {
    is_sound = read_matrix(icc, profile);
  }
  if (is_sound) {
    layout.metadata.profile = finished_profile(std::move(profile));
  } else {
    fault = "is damaged";
  }
}

const Bytes& srgb_icc_profile(bool is_grey) {
  static const std::array<Bytes, 2> profiles{saved_srgb_profile(false), saved_srgb_profile(true)};
  return profiles[is_grey ? 1 : 0];
}

}  // namespace trama
