// The header of NumPy's .npy format, as numpy.lib.format defines it: a signature, a version, and
// the text of a Python dictionary.
#include "trama/capture/formats/npy.h"

#include <fmt/core.h>

#include "trama/core/error.h"
#include "trama/core/text/charset.h"
#include "trama/core/text/text.h"

namespace trama::formats {
namespace {

constexpr std::string_view magic = "\x93NUMPY";

/// What follows the colon after `key` in a Python dictionary.
std::string_view value_of(std::string_view dictionary, std::string_view key,
                          const ByteReader& reader) {
  const std::size_t colon = dictionary.find(':', dictionary.find(key));
  if (colon == std::string_view::npos) reader.fail(fmt::format("an array's header has no {}", key));
  return trim(dictionary.substr(colon + 1));
}

}  // namespace

NpyHeader parse_npy_header(ByteView head, const std::string& name) {
  ByteReader reader(head, name);
  if (text_of(reader.take(magic.size())) != magic) reader.fail("a member is not a NumPy array");
  const bool is_version_1 = reader.take(2)[0] == 1;
  const std::string_view text = text_of(
      reader.take(is_version_1 ? reader.read<std::uint16_t>() : reader.read<std::uint32_t>()));
  NpyHeader header{.fortran_order = value_of(text, "fortran_order", reader).starts_with("True"),
                   .data_offset = reader.position()};

  const std::string_view type = value_of(text, "descr", reader);
  const bool is_plain = type.starts_with('\'') || type.starts_with('"');
  header.type = is_plain
                    ? as_utf8(type.substr(1, std::min<std::size_t>(type.find(type[0], 1) - 1, 16)))
                    : "structured";
  if (header.type.starts_with("|O")) {
    throw FormatError(name, "holds pickled Python objects, which trama does not load",
                      "Save plain arrays of numbers");
  }

  const std::string_view shape = value_of(text, "shape", reader);
  if (!shape.starts_with('(')) reader.fail("an array's shape is not a tuple");
  for (std::string_view side : split(shape.substr(1, shape.find(')') - 1), ',')) {
    if (trim(side).empty()) continue;
    if (side.ends_with('L')) side.remove_suffix(1);  // from Python 2
    const double size = parse_number(side).value_or(-1);
    if (size < 0 || size > 1e9) reader.fail("an array's shape is not valid");
    header.shape.push_back(static_cast<std::int64_t>(size));
  }
  return header;
}

Bytes encode_npy_header(std::string_view type, const std::vector<std::int64_t>& shape) {
  std::string text = fmt::format("{{'descr': '{}', 'fortran_order': False, 'shape': {}, }}", type,
                                 describe_shape(shape));
  text.append(63 - (magic.size() + 4 + text.size()) % 64, ' ');
  text += '\n';
  ByteWriter header;
  header.append(bytes_of(magic));
  header.write(std::uint16_t{1});
  header.write(static_cast<std::uint16_t>(text.size()));
  header.append(bytes_of(text));
  return header.release();
}

std::string describe_shape(const std::vector<std::int64_t>& shape) {
  std::string text;
  for (const std::int64_t side : shape) text += fmt::format("{}{}", text.empty() ? "" : ", ", side);
  return fmt::format("({}{})", text, shape.size() == 1 ? "," : "");
}

}  // namespace trama::formats
