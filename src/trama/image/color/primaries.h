#pragma once

#include <array>
#include <optional>

#include "trama/core/color.h"

namespace trama {

/// The Rec. 709 colours of another space's red, green and blue.
using Primaries = std::array<Rgb, 3>;
inline constexpr Primaries rec709_primaries{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

constexpr Rgb to_rec709(const Primaries& primaries, Vec3 color) {
  return primaries[0] * color.x + primaries[1] * color.y + primaries[2] * color.z;
}

/// The CIE x and y of a space's primaries and of its white.
struct Chromaticities {
  Vec2 red{0.64F, 0.33F};
  Vec2 green{0.3F, 0.6F};
  Vec2 blue{0.15F, 0.06F};
  Vec2 white{0.3127F, 0.329F};
};

/// CIE XYZ with Y = 1.
Vec3 xyz_from_chromaticity(Vec2 xy);

/// Takes three CIE XYZ colours to Rec. 709 by Bradford's adaptation, under which `white` becomes
/// neutral. Gives nothing for colours or a white that make no sense.
std::optional<Primaries> adapted_primaries(const std::array<Vec3, 3>& xyz, Vec3 white);
/// `neutral` is the chromaticity that is to look white, if it is not the space's own white.
std::optional<Primaries> adapted_primaries(const Chromaticities& space,
                                           std::optional<Vec2> neutral = {});

/// Whether they are Rec. 709's own, as nearly as the various sRGB profiles agree.
bool are_rec709(const Primaries& primaries);

}  // namespace trama
