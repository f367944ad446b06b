#include "trama/capture/formats/image_names.h"

#include <fmt/core.h>

#include <array>

#include "trama/core/file.h"
#include "trama/core/text/text.h"

namespace trama {
namespace {

bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

/// The number after the last `key` that has one. `text` is in lower case.
std::optional<float> number_after(std::string_view text, std::string_view key) {
  const auto at = [text](std::size_t i) { return i < text.size() ? text[i] : '\0'; };
  std::optional<float> found;
  for (std::size_t place = text.find(key); place != std::string_view::npos;
       place = text.find(key, place + 1)) {
    std::size_t start = place + key.size();
    if (at(start) == '=' || at(start) == '_' || at(start) == ' ') ++start;
    // In "tl-30-pl-60" the dashes part the fields. In "tl30_pl-60" it is a sign.
    const bool dashes_part = text.find("tl-") != std::string_view::npos &&
                             text.find("-p") != std::string_view::npos &&
                             text.find("pl-") != std::string_view::npos;
    if (at(start) == '-' && dashes_part) ++start;
    std::size_t end = at(start) == '-' || at(start) == '+' ? start + 1 : start;
    if (!is_digit(at(end))) continue;
    while (is_digit(at(end))) ++end;
    if ((at(end) == '.' || at(end) == ',') && is_digit(at(end + 1))) ++end;
    while (is_digit(at(end))) ++end;
    if (const auto number = parse_number(text.substr(start, end - start))) {
      found = static_cast<float>(std::clamp(*number, -1e9, 1e9));
    }
  }
  return found;
}

std::string padded_angle(float angle_deg) {
  std::string text = fmt::format("{:07.3f}", angle_deg);
  text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return text;
}

bool ends_in_one_of(std::string_view name, std::string_view extensions) {
  const std::size_t dot = name.rfind('.');
  if (dot == std::string_view::npos || name.size() - dot > 5) return false;
  return extensions.find(lower_case(name.substr(dot)) + ' ') != std::string_view::npos;
}

}  // namespace

std::optional<DirectionPair> angles_in_name(std::string_view path) {
  const std::string lower = lower_case(path);
  const std::vector<std::string_view> parts = split(lower, '/');
  constexpr std::array<std::string_view, 4> keys{"tl", "pl", "tv", "pv"};
  std::array<float, 4> angles{};
  bool is_named = false;
  for (std::size_t k = 0; k < keys.size(); ++k) {
    std::optional<float> angle = number_after(parts.back(), keys[k]);
    is_named |= angle.has_value();
    for (auto part = parts.rbegin() + 1; !angle && part != parts.rend(); ++part) {
      angle = number_after(*part, keys[k]);
    }
    if (!angle) return std::nullopt;
    angles[k] = *angle;
  }
  if (!is_named) return std::nullopt;
  return DirectionPair{{angles[0], angles[1]}, {angles[2], angles[3]}};
}

std::string name_for_angles(DirectionPair pair) {
  return fmt::format("tv{2}_pv{3}/tl{0} pl{1} tv{2} pv{3}", padded_angle(pair.light.theta_deg),
                     padded_angle(pair.light.phi_deg), padded_angle(pair.view.theta_deg),
                     padded_angle(pair.view.phi_deg));
}

bool is_utia_name(const std::string& path) {
  std::string shape = lower_case(file_name(path));
  std::replace_if(shape.begin(), shape.end(), is_digit, '0');
  return shape.starts_with("tl000_pl000_tv000_pv000.") && shape.size() == 27;
}

bool has_readable_extension(std::string_view name) {
  return ends_in_one_of(name,
                        ".jpg .jpeg .jpe .png .tif .tiff .exr .hdr .pic .rgbe .bmp .tga .webp "
                        ".heic .heif .hif .avif ") ||
         has_camera_raw_extension(name);
}

bool has_container_extension(std::string_view name) {
  return ends_in_one_of(name, ".btf .bdi .big .npz .zip ");
}

bool has_image_extension(std::string_view name) {
  return has_readable_extension(name) || ends_in_one_of(name, ".gif .jp2 .ppm .pgm .pfm .psd ");
}

}  // namespace trama
