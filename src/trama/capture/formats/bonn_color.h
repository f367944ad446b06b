#pragma once

#include "trama/capture/files/file_cursor.h"
#include "trama/capture/reading/sample_kernels.h"

namespace trama::formats {

/// How a factorised Bonn container transformed its colours before factorising them.
struct BonnColor {
  /// With the numbers that files use. The meanings of 2, 6, 7 and 8 are not certain.
  enum class Model {
    unchanged = 0,
    yuv = 1,
    principal_components = 3,
    ycocg = 4,
    spectral_shares = 5,
    log_y = 9,
    log_yuv = 10,
    log_y_relative_uv = 11,
    log_channels = 12,
  };

  Model model = Model::unchanged;
  /// For principal components.
  Rgb mean;
  std::array<Rgb, 3> components;

  /// Reads the model, mean and matrix of a DFMF payload. Throws FormatError for a model that is
  /// not certain, or does not suit the number of channels.
  static BonnColor read(FileCursor& cursor, std::size_t channel_count);

  std::string_view name() const;
  /// Undoes the transform on `count` values of each channel, in place.
  void decode(std::span<float* const> channels, std::size_t count) const;
};

}  // namespace trama::formats
