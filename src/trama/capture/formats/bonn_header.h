#pragma once

#include "trama/capture/files/file_cursor.h"
#include "trama/capture/reading/sample_kernels.h"
#include "trama/capture/reading/source.h"

// What the kinds of Bonn's binary container (.btf) have in common.
namespace trama::formats {

struct BonnHeader {
  enum class Payload { dfmf, fmf, fmf_extended, pvf, bdi };

  Payload payload = Payload::dfmf;
  /// A record is `view * light_count + light`.
  std::size_t light_count = 0;
  std::size_t view_count = 0;
  /// The colour that each stored channel adds. Empty if they are red, green and blue.
  std::vector<Rgb> channel_colors;
  /// The old form of PVF has no count of components or views before its payload.
  bool is_legacy = false;
  CaptureSource::Description description;

  std::size_t channel_count() const { return channel_colors.empty() ? 3 : channel_colors.size(); }
  std::size_t record_count() const { return light_count * view_count; }
  std::size_t texel_count() const { return std::size_t(description.width) * description.height; }
};

/// Reads from the signature up to and including the width and height.
BonnHeader read_bonn_header(FileCursor& cursor, const Progress& progress);

/// Steps over the local frames, with a warning if there are any: no decoder of Bonn's uses them.
void skip_rotations(FileCursor& cursor, const Progress& progress);

/// Warns if the payload was not the end of the file.
void note_trailing_bytes(const FileCursor& cursor, const Progress& progress);

/// Sums `count` values of each channel, which lie one channel after another, into `rgb`.
void mix_channels(std::span<const float> channels, std::span<const Rgb> colors, Planes rgb,
                  std::size_t count);

std::unique_ptr<CaptureSource> open_bonn_factors(std::unique_ptr<const InputFile> file,
                                                 FileCursor cursor, BonnHeader header,
                                                 const Progress& progress);
std::unique_ptr<CaptureSource> open_bonn_bdi(std::unique_ptr<const InputFile> file,
                                             FileCursor cursor, BonnHeader header,
                                             const CaptureOptions& options,
                                             const Progress& progress);

}  // namespace trama::formats
