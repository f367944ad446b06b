#include "trama/capture/reading/conventions.h"

#include <fmt/core.h>

#include "trama/core/exhaustive.h"
#include "trama/core/text/text.h"

namespace trama {
namespace {

constexpr const char* by_user = "as you asked";

template <typename T>
std::string told(const Assumption<T>& assumption, std::string_view value, std::string_view option) {
  if (assumption.basis == by_user) return fmt::format("{} ({})", value, by_user);
  return fmt::format("{} ({}; override with {})", value, assumption.basis, option);
}

std::string describe_orientation(const CaptureOptions& options) {
  std::string text = "row 0 is the top";
  for (const auto& [name, orientation] : orientation_names) {
    if (orientation == options.orientation && orientation != Orientation{}) {
      text = fmt::format("images after {}", name);
    }
  }
  text += fmt::format(", phi 0 points {} and phi 90 {}",
                      side_names[static_cast<int>(options.axes.phi_0)],
                      side_names[static_cast<int>(options.axes.phi_90)]);
  const bool is_set = options.orientation != Orientation{} || options.axes != Axes{};
  return told(Assumption<bool>{true, is_set ? by_user : "assumed"}, text,
              "--input-orientation or --input-axes");
}

std::string describe_encoding(Encoding encoding) {
  switch (encoding.curve) {
    case Encoding::Curve::automatic:
      return "sRGB for integer files and linear for the others";
    case Encoding::Curve::srgb:
      return "sRGB";
    case Encoding::Curve::linear:
      return "linear";
    case Encoding::Curve::gamma:
      return fmt::format("gamma {}", encoding.gamma);
  }
  unreachable();
}

}  // namespace

std::optional<Encoding> parse_encoding(std::string_view text) {
  const std::string name = lower_case(trim(text));
  if (name == "srgb") return Encoding{Encoding::Curve::srgb};
  if (name == "linear") return linear_encoding;
  const std::optional<double> gamma = parse_number(name);
  if (!gamma || *gamma < 0.1 || *gamma > 10) return std::nullopt;
  return Encoding{Encoding::Curve::gamma, static_cast<float>(*gamma)};
}

std::string encoding_name(Encoding encoding) {
  switch (encoding.curve) {
    case Encoding::Curve::srgb:
      return "srgb";
    case Encoding::Curve::automatic:
    case Encoding::Curve::linear:
      return "linear";
    case Encoding::Curve::gamma:
      return fmt::format("{}", encoding.gamma);
  }
  unreachable();
}

Conventions overridden(Conventions conventions, const CaptureOptions& options) {
  if (options.encoding.curve != Encoding::Curve::automatic) {
    conventions.encoding = {options.encoding, by_user};
  }
  if (options.channels) {
    // A scale that was assumed belongs to the XYZ convention.
    if (*options.channels != Channels::xyz) conventions.scale = {1};
    conventions.channels = {*options.channels, by_user};
  }
  if (options.scale) conventions.scale = {*options.scale, by_user};
  if (options.cosine_included) conventions.cosine_included = {*options.cosine_included, by_user};
  if (options.width_mm > 0) conventions.width_mm = {options.width_mm, by_user};
  return conventions;
}

void describe_conventions(const Conventions& conventions, const CaptureOptions& options,
                          CaptureInfo& info) {
  const auto& [encoding, channels, scale, cosine, width_mm] = conventions;
  constexpr std::array channel_texts{"RGB", "BGR", "CIE XYZ"};
  const std::string size =
      fmt::format("{:.4g} x {:.4g} mm", info.width_mm, info.width_mm * info.height / info.width);
  info.findings.insert(
      info.findings.end(),
      {{"encoding", told(encoding, describe_encoding(encoding.value), "--input-encoding")},
       {"channels",
        told(channels, channel_texts[static_cast<int>(channels.value)], "--input-channels")},
       {"scale", told(scale, fmt::format("{:g}", scale.value), "--input-scale")},
       {"cosine", told(cosine, cosine.value ? "included" : "excluded, so it is multiplied in",
                       "--input-cosine")},
       {"orientation", describe_orientation(options)},
       {"physical size", info.width_mm > 0 ? told(width_mm, size, "--width-mm")
                                           : "not known (give it with --width-mm)"}});
}

std::string write_side_notes(float width_mm, std::optional<Encoding> encoding) {
  std::string text;
  if (width_mm > 0) text += fmt::format("width_mm = {}\n", width_mm);
  if (encoding) text += fmt::format("encoding = {}\n", encoding_name(*encoding));
  return text;
}

void read_side_notes(std::string_view text, Conventions& conventions) {
  for (const std::string_view line : split(text, '\n')) {
    const std::vector<std::string_view> parts = split(line, '=');
    if (parts.size() != 2) continue;
    const std::string key = lower_case(trim(parts[0]));
    const double number = parse_number(parts[1]).value_or(0);
    if (key == "width_mm" && number > 1e-6 && number < 1e9) {
      conventions.width_mm.value = static_cast<float>(number);
    }
    if (const auto encoding = parse_encoding(parts[1]); key == "encoding" && encoding) {
      conventions.encoding = {*encoding, "stated by the file"};
    }
  }
}

}  // namespace trama
