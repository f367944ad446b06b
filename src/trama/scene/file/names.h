#pragma once

#include <array>
#include <string_view>

// The words for enums in scene files and on the command line, in the order of their values.
namespace trama::names {

template <typename... Words>
constexpr auto list(Words... words) {
  return std::array<std::string_view, sizeof...(Words)>{words...};
}

inline constexpr auto mappings =
    list("uv", "uv2", "plane", "cylinder", "sphere", "box", "triplanar");
inline constexpr auto lookups = list("position", "normal");
inline constexpr auto encodings = list("auto", "srgb", "linear");
inline constexpr auto wraps = list("repeat", "mirror", "clamp", "border");
inline constexpr auto filters =
    list("nearest", "bilinear", "footprint", "trilinear", "anisotropic");
inline constexpr auto interpolations = list("smooth", "linear", "step");
inline constexpr auto channels = list("all", "red", "green", "blue", "alpha", "luminance");
inline constexpr auto floors = list("auto", "none", "shadow", "solid");
inline constexpr auto lights = list("point", "directional", "spot");
inline constexpr auto shadows = list("off", "rays", "maps");
inline constexpr auto tone_maps = list("neutral", "none");

}  // namespace trama::names
