// Bonn's unfactorised container: for each texel, half floats for every view, light and channel.
#include <fmt/core.h>

#include "trama/capture/formats/bonn_header.h"
#include "trama/core/error.h"

namespace trama::formats {
namespace {

enum class Storage { full, compressed, sparse };
constexpr std::uint32_t absent = ~0U;

/// For each texel, its place among those that are stored. Empty if all are.
std::vector<std::uint32_t> read_places(FileCursor& cursor, const BonnHeader& header,
                                       Storage storage, bool mask_by_rows) {
  if (storage == Storage::full) {
    cursor.skip(header.texel_count());
    return {};
  }
  const Bytes mask = cursor.take(header.texel_count());
  const std::size_t width = header.description.width;
  const std::size_t height = header.description.height;
  std::vector<std::uint32_t> places(mask.size());
  std::uint32_t stored = 0;
  for (std::size_t texel = 0; texel < places.size(); ++texel) {
    const std::size_t byte = mask_by_rows ? texel : texel % width * height + texel / width;
    places[texel] = mask[byte] != 0 ? stored++ : absent;
  }
  return places;
}

class BdiSource final : public CaptureSource {
 public:
  BdiSource(std::unique_ptr<const InputFile> file, FileCursor cursor, BonnHeader header,
            const CaptureOptions& options, const Progress& progress)
      : file_(std::move(file)),
        channels_(header.channel_count()),
        channel_colors_(header.channel_colors),
        texel_bytes_(size_of(Scalar::f16) * channels_ * header.record_count()) {
    chunk_texels_ = std::size_t(header.description.width) *
                    cursor.read_count("the number of lines in a chunk", 1, limits::image_side);
    const int mode = cursor.read<std::uint8_t>();
    if (mode > 2) cursor.fail(fmt::format("its storage mode is {}, not 0, 1 or 2", mode));
    if (static_cast<Storage>(mode) == Storage::compressed) {
      throw FormatError(cursor.path(),
                        "is a BDI with bzip-compressed chunks, which trama does not read",
                        "Save it without compression");
    }
    places_ = read_places(cursor, header, static_cast<Storage>(mode), options.mask_by_rows);
    skip_rotations(cursor, progress);

    const std::size_t masked = std::count(places_.begin(), places_.end(), absent);
    for (std::size_t left = header.texel_count() - masked; left > 0;) {
      const std::size_t texels = std::min(left, chunk_texels_);
      const auto size = cursor.read<std::uint32_t>();
      if (size < texels * texel_bytes_) cursor.fail("a chunk is too short for its texels");
      chunk_offsets_.push_back(cursor.skip(size));
      left -= texels;
    }
    note_trailing_bytes(cursor, progress);

    description_ = std::move(header.description);
    if (masked == 0) return;
    description_.findings.push_back(
        {"mask",
         fmt::format(
             "{} texels are absent, and black (the mask is read by {}; override with --input-mask)",
             format_count(masked), options.mask_by_rows ? "rows" : "columns")});
  }

  void read(Indices records, Indices texels, std::span<float> rgb) const override {
    const auto [low, high] = std::ranges::minmax(records);
    const std::size_t covered = (high - low + 1) * channels_;
    // Sixteen texels fill a cache line of the result.
    const std::size_t run = std::min<std::size_t>(16, texels.size());
    Bytes bytes(covered * size_of(Scalar::f16));
    std::vector<float> values(run * covered);
    std::vector<float> spectra(channels_ * run);
    for (std::size_t first = 0; first < texels.size(); first += run) {
      const std::size_t count = std::min(run, texels.size() - first);
      for (std::size_t t = 0; t < count; ++t) {
        read_texel(texels[first + t], low, bytes);
        convert_scalars(bytes.data(), Scalar::f16, std::span(values).subspan(t * covered, covered));
      }
      for (std::size_t r = 0; r < records.size(); ++r) {
        float* const red = &rgb[3 * r * texels.size() + first];
        const Planes planes{red, red + texels.size(), red + 2 * texels.size()};
        for (std::size_t c = 0; c < channels_; ++c) {
          const float* from = &values[(records[r] - low) * channels_ + c];
          float* to = channel_colors_.empty() ? planes[c] : &spectra[c * count];
          for (std::size_t t = 0; t < count; ++t) to[t] = from[t * covered];
        }
        if (!channel_colors_.empty()) mix_channels(spectra, channel_colors_, planes, count);
      }
    }
  }

 private:
  void read_texel(std::uint32_t texel, std::size_t first_record, Bytes& to) const {
    const std::uint32_t place = places_.empty() ? texel : places_[texel];
    if (place == absent) return std::fill(to.begin(), to.end(), 0);
    const std::uint64_t start =
        chunk_offsets_[place / chunk_texels_] + place % chunk_texels_ * texel_bytes_;
    file_->read(start + first_record * channels_ * size_of(Scalar::f16), to);
  }

  std::unique_ptr<const InputFile> file_;
  std::size_t channels_;
  std::vector<Rgb> channel_colors_;
  std::size_t texel_bytes_;
  std::size_t chunk_texels_ = 0;
  std::vector<std::uint32_t> places_;
  std::vector<std::uint64_t> chunk_offsets_;
};

}  // namespace

std::unique_ptr<CaptureSource> open_bonn_bdi(std::unique_ptr<const InputFile> file,
                                             FileCursor cursor, BonnHeader header,
                                             const CaptureOptions& options,
                                             const Progress& progress) {
  return std::make_unique<BdiSource>(std::move(file), cursor, std::move(header), options, progress);
}

}  // namespace trama::formats
