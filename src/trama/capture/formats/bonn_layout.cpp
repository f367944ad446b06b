// The payloads of Bonn's factorised containers. DFMF (decorrelated full matrix factorisation) has
// one truncated SVD for each colour channel, FMF has one for all channels, and PVF (per-view
// factorisation) has one for each view.
#include "trama/capture/formats/bonn_layout.h"

#include <fmt/core.h>

#include "trama/core/error.h"

namespace trama::formats {
namespace {

using Payload = BonnHeader::Payload;

/// The 13 bytes before the numbers of a factorisation.
struct BlockShape {
  Scalar scalar;
  std::size_t components;
  std::uint64_t first_rows;
  std::uint64_t second_rows;
};

/// Also steps over the singular values, which the factors already include.
BlockShape read_block_shape(FileCursor& cursor) {
  const int size = cursor.read<std::uint8_t>();
  if (size != 2 && size != 4 && size != 8)
    cursor.fail(fmt::format("its numbers take {} bytes, not 2, 4 or 8", size));
  const BlockShape shape{
      size == 2   ? Scalar::f16
      : size == 4 ? Scalar::f32
                  : Scalar::f64,
      static_cast<std::size_t>(cursor.read_count("the number of components", 0, 65'535)),
      cursor.read<std::uint32_t>(), cursor.read<std::uint32_t>()};
  cursor.skip(shape.components, size);
  return shape;
}

FactorRows skip_rows(FileCursor& cursor, Scalar scalar, std::size_t width, std::uint64_t count) {
  return {cursor.skip(count, width * size_of(scalar)), scalar, width};
}

/// One channel of rows in which `channels` alternate.
FactorRows channel_of(FactorRows rows, std::size_t channel, std::size_t channels) {
  return {rows.offset + channel * rows.row_bytes(), rows.scalar, rows.width, channels};
}

/// Adds a term for each of the `channels` that alternate in the rows of `shared`. `plain` is the
/// other factor. Either may be that of the records.
void add_terms(const FileCursor& cursor, const BonnHeader& header, std::size_t channels,
               std::pair<FactorRows, std::uint64_t> shared,
               std::pair<FactorRows, std::uint64_t> plain, std::optional<FactorRows> mean,
               FactorLayout& layout) {
  const auto fits = [&](std::size_t a, std::size_t b) {
    return shared.second == channels * a && plain.second == b;
  };
  const bool records_first = fits(layout.group_size, header.texel_count());
  if (!records_first && !fits(header.texel_count(), layout.group_size)) {
    cursor.fail(fmt::format("a matrix of {} x {} does not suit {} images of {} texels",
                            shared.second, plain.second, layout.group_size, header.texel_count()));
  }
  for (std::size_t c = 0; c < channels; ++c) {
    FactorTerm term{channel_of(shared.first, c, channels), plain.first};
    if (mean) term.record_mean = channel_of(*mean, c, channels);
    if (!records_first) {
      std::swap(term.by_record, term.by_texel);
      std::swap(term.record_mean, term.texel_mean);
    }
    layout.terms.push_back(term);
  }
}

void read_factor_block(FileCursor& cursor, const BonnHeader& header, std::size_t channels,
                       FactorLayout& layout) {
  const auto [scalar, components, first_rows, second_rows] = read_block_shape(cursor);
  const FactorRows left = skip_rows(cursor, scalar, components, first_rows);
  const FactorRows right = skip_rows(cursor, scalar, components, second_rows);
  add_terms(cursor, header, channels, {left, first_rows}, {right, second_rows}, {}, layout);
}

void read_dfmf(FileCursor& cursor, const BonnHeader& header, FactorLayout& layout) {
  cursor.skip(4);  // a nominal number of components
  layout.color = BonnColor::read(cursor, header.channel_count());
  for (std::size_t c = 0; c < header.channel_count(); ++c)
    read_factor_block(cursor, header, 1, layout);
}

void read_fmf(FileCursor& cursor, const BonnHeader& header, FactorLayout& layout) {
  const int extension = header.payload == Payload::fmf_extended ? cursor.read<std::uint8_t>() : 0;
  if (extension > 2) {
    throw FormatError(cursor.path(),
                      fmt::format("has FMF extension {}, and 0 to 2 are known", extension),
                      "Save it anew with btflib");
  }
  if (extension >= 1 && cursor.read<std::uint32_t>() != 0)
    layout.color.model = BonnColor::Model::log_channels;
  if (extension >= 2) {
    const auto [width, height] = cursor.read<std::array<std::uint32_t, 2>>();
    cursor.skip(std::uint64_t{width} * height, size_of(Scalar::f16));
    if (width > 0 && height > 0) {
      layout.findings.push_back(
          {"height map",
           fmt::format("{} x {}, not used: the images are taken as flat", width, height)});
    }
  }
  cursor.skip(4);  // the number of components, which the block repeats
  read_factor_block(cursor, header, header.channel_count(), layout);
}

void read_pvf(FileCursor& cursor, const BonnHeader& header, FactorLayout& layout) {
  layout.group_size = header.light_count;
  if (!header.is_legacy) {
    cursor.skip(4);  // a nominal number of components
    if (cursor.read<std::uint32_t>() != header.view_count)
      cursor.fail("it does not have a block for each view");
  }
  for (std::size_t view = 0; view < header.view_count; ++view) {
    const auto [scalar, components, weight_rows, basis_rows] = read_block_shape(cursor);
    const FactorRows mean = skip_rows(cursor, scalar, 1, basis_rows);
    const FactorRows basis = skip_rows(cursor, scalar, components, basis_rows);
    const FactorRows weights = skip_rows(cursor, scalar, components, weight_rows);
    add_terms(cursor, header, header.channel_count(), {basis, basis_rows}, {weights, weight_rows},
              mean, layout);
  }
}

}  // namespace

FactorLayout read_factor_layout(FileCursor& cursor, const BonnHeader& header) {
  FactorLayout layout{.group_size = header.record_count()};
  const bool per_channel = header.payload == Payload::dfmf;
  const bool per_view = header.payload == Payload::pvf;
  switch (header.payload) {
    case Payload::dfmf:
      read_dfmf(cursor, header, layout);
      break;
    case Payload::fmf:
    case Payload::fmf_extended:
      read_fmf(cursor, header, layout);
      break;
    case Payload::pvf:
      read_pvf(cursor, header, layout);
      break;
    case Payload::bdi:
      throw std::logic_error("a BDI file has no factors");
  }

  std::vector<std::string> counts(per_channel ? layout.terms.size() : 1);
  for (std::size_t c = 0; c < counts.size(); ++c)
    counts[c] = std::to_string(layout.terms[c].by_record.width);
  layout.findings.push_back(
      {"components",
       fmt::format("{}{}, in {}-bit floats", list_some(counts, " + ", 4),
                   per_view ? " for a view" : "", 8 * size_of(layout.terms[0].by_texel.scalar))});
  layout.findings.push_back({"colour model", std::string(layout.color.name())});
  return layout;
}

}  // namespace trama::formats
