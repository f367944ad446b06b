#pragma once

#include <string>
#include <vector>

#include "trama/core/bytes.h"

namespace trama::formats {

/// The header of a NumPy array file.
struct NpyHeader {
  /// Such as "<f4" or "|u1".
  std::string type;
  /// Whether the first index varies fastest.
  bool fortran_order = false;
  /// None is above a billion.
  std::vector<std::int64_t> shape;
  /// Where the numbers begin.
  std::size_t data_offset = 0;
};

/// Enough bytes for the header of any array of numbers.
inline constexpr std::size_t npy_header_limit = 16'384;

/// Throws FormatError, blaming `name`.
NpyHeader parse_npy_header(ByteView head, const std::string& name);
/// The bytes before the numbers of a C-ordered array.
Bytes encode_npy_header(std::string_view type, const std::vector<std::int64_t>& shape);

/// "(6561, 256, 256, 3)".
std::string describe_shape(const std::vector<std::int64_t>& shape);

}  // namespace trama::formats
