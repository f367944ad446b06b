#pragma once

#include "trama/capture/formats/bonn_color.h"
#include "trama/capture/formats/bonn_header.h"

// Where the factors of a DFMF, FMF or PVF payload lie in the file.
namespace trama::formats {

/// Rows of numbers in a file.
struct FactorRows {
  std::uint64_t offset = 0;
  Scalar scalar = Scalar::f32;
  /// Numbers in a row.
  std::size_t width = 0;
  /// 1, or the number of channels where their rows alternate.
  std::size_t step = 1;

  std::size_t row_bytes() const { return width * size_of(scalar); }
};

/// One channel of some records: a value is the dot product of its record's row and its texel's,
/// plus a mean. There is at most one mean, in rows of one number.
struct FactorTerm {
  FactorRows by_record;
  FactorRows by_texel;
  std::optional<FactorRows> record_mean;
  std::optional<FactorRows> texel_mean;
};

struct FactorLayout {
  /// Records are factorised together in groups of this many: all of them, or those of one view.
  std::size_t group_size = 0;
  /// As [group][channel].
  std::vector<FactorTerm> terms;
  BonnColor color;
  std::vector<Finding> findings;
};

/// Walks a payload without reading its factors, and checks that the file holds them all.
FactorLayout read_factor_layout(FileCursor& cursor, const BonnHeader& header);

}  // namespace trama::formats
