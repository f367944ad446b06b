// Undoes the colour transforms that Bonn's containers apply before they factorise.
#include "trama/capture/formats/bonn_color.h"

#include <fmt/core.h>

#include "trama/core/error.h"

namespace trama::formats {
namespace {

constexpr std::array<std::string_view, 13> model_names{"unchanged",
                                                       "YUV",
                                                       "",
                                                       "principal components",
                                                       "YCoCg",
                                                       "spectral shares",
                                                       "",
                                                       "",
                                                       "",
                                                       "log Y, U, V",
                                                       "log Y, log U, log V",
                                                       "log Y, U/Y, V/Y",
                                                       "logarithms"};

/// The RGB colour that each channel adds. YUV is that of ITU-R BT.601.
constexpr std::array<Rgb, 3> yuv_colors{
    {{1, 1, 1}, {0, -0.39465F, 2.03211F}, {1.13983F, -0.58060F, 0}}};
constexpr std::array<Rgb, 3> ycocg_colors{{{1, 1, 1}, {1, 0, -1}, {-1, 1, -1}}};

/// The first channel is the total, and the others are shares of it. The first keeps what is left.
void undo_shares(std::span<float* const> channels, std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) {
    const float total = channels[0][i];
    for (float* channel : channels.subspan(1)) channels[0][i] -= channel[i] *= total;
  }
}

void undo_signed_logarithm(std::span<float> values) {
  for (float& x : values) x = x == 0 ? 0 : std::copysign(bonn_epsilon * std::exp(std::abs(x)), x);
}

}  // namespace

BonnColor BonnColor::read(FileCursor& cursor, std::size_t channel_count) {
  const auto id = cursor.read<std::uint32_t>();
  if (id >= model_names.size() || model_names[id].empty()) {
    throw FormatError(
        cursor.path(),
        fmt::format(
            "uses colour model {}{}, whose meaning is not certain, so trama does not read it", id,
            id == 2 ? " (CIE Lab)" : ""),
        "Export its images with btflib, or save it as BDI");
  }
  const BonnColor color{static_cast<Model>(id), cursor.read<Rgb>(),
                        cursor.read<std::array<Rgb, 3>>()};
  const bool suits_any = color.model == Model::unchanged || color.model == Model::spectral_shares ||
                         color.model == Model::log_channels;
  if (channel_count != 3 && !suits_any) {
    cursor.fail(fmt::format("colour model {} needs 3 channels, but it has {}", id, channel_count));
  }
  return color;
}

std::string_view BonnColor::name() const { return model_names[static_cast<int>(model)]; }

void BonnColor::decode(std::span<float* const> channels, std::size_t count) const {
  // read() has checked that the models which call this have three channels.
  const auto planes = [&] { return Planes{channels[0], channels[1], channels[2]}; };
  switch (model) {
    case Model::unchanged:
      return;
    case Model::spectral_shares:
      return undo_shares(channels, count);
    case Model::log_channels:
      for (float* channel : channels) undo_logarithm({channel, count});
      return;
    case Model::principal_components:
      return transform_colors(planes(), count, components, mean);
    case Model::ycocg:
      return transform_colors(planes(), count, ycocg_colors);
    case Model::yuv:
      break;
    case Model::log_y:
      undo_logarithm({channels[0], count});
      break;
    case Model::log_yuv:
      undo_logarithm({channels[0], count});
      undo_signed_logarithm({channels[1], count});
      undo_signed_logarithm({channels[2], count});
      break;
    case Model::log_y_relative_uv:
      undo_log_luminance(planes(), count);
      break;
  }
  transform_colors(planes(), count, yuv_colors);
}

}  // namespace trama::formats
