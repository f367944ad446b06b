// The sRGB curve of IEC 61966-2-1, and conversions between Rec. 709, CIE XYZ and CIE 1976 L*a*b*.
#include "trama/core/color.h"

#include <fmt/core.h>

#include <charconv>

namespace trama {
namespace {

constexpr Vec3 white_xyz{0.95047F, 1.0F, 1.08883F};
constexpr float lab_knee = 6.0F / 29;

float lab_compress(float t) {
  return t > lab_knee * lab_knee * lab_knee ? std::cbrt(t) : t / (3 * square(lab_knee)) + 4.0F / 29;
}

float lab_expand(float t) {
  return t > lab_knee ? t * t * t : 3 * square(lab_knee) * (t - 4.0F / 29);
}

std::optional<Rgb> parse_hex(std::string_view digits) {
  if (digits.size() != 3 && digits.size() != 6) return std::nullopt;
  const std::size_t width = digits.size() / 3;
  Rgb color;
  for (int c = 0; c < 3; ++c) {
    const char* first = digits.data() + c * width;
    unsigned code = 0;
    if (std::from_chars(first, first + width, code, 16).ptr != first + width) return std::nullopt;
    color[c] = linear_from_srgb8()[width == 1 ? code * 17 : code];
  }
  return color;
}

std::optional<Rgb> parse_lab(std::string_view numbers) {
  const char* at = numbers.data();
  const char* const end = at + numbers.size();
  Vec3 lab;
  for (int c = 0; c < 3; ++c) {
    while (at != end && (*at == ' ' || (c > 0 && *at == ','))) ++at;
    const auto result = std::from_chars(at, end, lab[c]);
    if (result.ec != std::errc()) return std::nullopt;
    at = result.ptr;
  }
  const bool in_range =
      lab.x >= 0 && lab.x <= 100 && std::abs(lab.y) <= 200 && std::abs(lab.z) <= 200;
  if (at != end || !in_range) return std::nullopt;
  return max(rgb_from_lab(lab), Rgb{});
}

}  // namespace

float srgb_from_linear(float linear) {
  return linear <= 0.0031308F ? 12.92F * linear : 1.055F * std::pow(linear, 1 / 2.4F) - 0.055F;
}

float linear_from_srgb(float encoded) {
  return encoded <= 0.04045F ? encoded / 12.92F : std::pow((encoded + 0.055F) / 1.055F, 2.4F);
}

Rgb srgb_from_linear(Rgb linear) {
  return {srgb_from_linear(linear.x), srgb_from_linear(linear.y), srgb_from_linear(linear.z)};
}

Rgb linear_from_srgb(Rgb encoded) {
  return {linear_from_srgb(encoded.x), linear_from_srgb(encoded.y), linear_from_srgb(encoded.z)};
}

const std::array<float, 256>& linear_from_srgb8() {
  static const auto table = [] {
    std::array<float, 256> values{};
    for (int code = 0; code < 256; ++code) values[code] = linear_from_srgb(code / 255.0F);
    return values;
  }();
  return table;
}

Rgb rgb_from_xyz(Vec3 xyz) {
  return {dot(xyz, {3.2404542F, -1.5371385F, -0.4985314F}),
          dot(xyz, {-0.9692660F, 1.8760108F, 0.0415560F}),
          dot(xyz, {0.0556434F, -0.2040259F, 1.0572252F})};
}

Vec3 xyz_from_rgb(Rgb color) {
  return {dot(color, {0.4124564F, 0.3575761F, 0.1804375F}),
          dot(color, {0.2126729F, 0.7151522F, 0.0721750F}),
          dot(color, {0.0193339F, 0.1191920F, 0.9503041F})};
}

Vec3 lab_from_rgb(Rgb color) {
  Vec3 f = xyz_from_rgb(color);
  for (int c = 0; c < 3; ++c) f[c] = lab_compress(f[c] / white_xyz[c]);
  return {116 * f.y - 16, 500 * (f.x - f.y), 200 * (f.y - f.z)};
}

Rgb rgb_from_lab(Vec3 lab) {
  const float y = (lab.x + 16) / 116;
  const Vec3 relative{lab_expand(y + lab.y / 500), lab_expand(y), lab_expand(y - lab.z / 200)};
  return rgb_from_xyz(relative * white_xyz);
}

std::optional<Rgb> parse_color(std::string_view text) {
  const bool is_lab =
      text.starts_with("lab(") || text.starts_with("Lab(") || text.starts_with("LAB(");
  if (is_lab && text.ends_with(')')) return parse_lab(text.substr(4, text.size() - 5));
  return parse_hex(text.substr(text.starts_with('#') ? 1 : 0));
}

std::string hex_from_rgb(Rgb color) {
  const auto code = [](float linear) {
    return std::lround(saturate(srgb_from_linear(linear)) * 255);
  };
  return fmt::format("#{:02x}{:02x}{:02x}", code(color.x), code(color.y), code(color.z));
}

}  // namespace trama
