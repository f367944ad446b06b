// Guesses the encoding of a text. utfcpp validates and walks UTF-8, and the system converts from
// the other encodings.
#include "trama/core/text/charset.h"

#include <utf8cpp/utf8.h>

#include <algorithm>
#include <array>
#include <iterator>
#include <optional>

#include "trama/core/error.h"
#include "trama/core/file.h"
#include "trama/core/platform/transcode.h"

namespace trama {
namespace {

using namespace std::string_view_literals;
using platform::Charset;

constexpr Charset utf16_le{"UTF-16LE", 2};
constexpr Charset utf16_be{"UTF-16BE", 2};
constexpr Charset utf32_le{"UTF-32LE", 4};
constexpr Charset utf32_be{"UTF-32BE", 4};
constexpr Charset windows_1252{"WINDOWS-1252", 1};

constexpr std::string_view byte_order_mark = "\uFEFF";

/// Enough text to hold many lines, so that a title in another script does not decide.
constexpr std::size_t sniffed_bytes = 4096;

/// UTF-16 or UTF-32, if the text is in one of them.
std::optional<Charset> detect_wide_charset(std::string_view text) {
  if (text.starts_with("\xFF\xFE\0\0"sv)) return utf32_le;
  if (text.starts_with("\0\0\xFE\xFF"sv)) return utf32_be;
  if (text.starts_with("\xFF\xFE")) return utf16_le;
  if (text.starts_with("\xFE\xFF")) return utf16_be;
  // Without a mark, the zero bytes of the digits and separators give the width away.
  const std::size_t sample = std::min(text.size(), sniffed_bytes);
  std::array<std::size_t, 4> zeros{};
  for (std::size_t i = 0; i < sample; ++i) zeros[i % 4] += text[i] == 0 ? 1 : 0;
  const auto mostly_zero = [&](int place) { return 8 * zeros[place] > sample; };
  if (mostly_zero(1) && mostly_zero(2)) return zeros[0] > zeros[3] ? utf32_be : utf32_le;
  if (mostly_zero(1) && mostly_zero(3)) return utf16_le;
  if (mostly_zero(0) && mostly_zero(2)) return utf16_be;
  return std::nullopt;
}

}  // namespace

std::string as_utf8(std::string_view bytes) {
  if (utf8::is_valid(bytes.begin(), bytes.end())) return std::string(bytes);
  return platform::transcode_to_utf8(bytes, windows_1252);
}

std::u32string code_points(std::string_view bytes) {
  const std::string text = as_utf8(bytes);
  std::u32string codes;
  utf8::utf8to32(text.begin(), text.end(), std::back_inserter(codes));
  return codes;
}

void append_utf8(std::string& text, char32_t code) { utf8::append(code, std::back_inserter(text)); }

std::string decode_text(ByteView bytes, const std::string& name) {
  const std::optional<Charset> wide = detect_wide_charset(text_of(bytes));
  const std::string narrowed = wide ? platform::transcode_to_utf8(text_of(bytes), *wide) : "";
  std::string_view body = wide ? narrowed : text_of(bytes);
  while (body.starts_with(byte_order_mark)) body.remove_prefix(byte_order_mark.size());
  // DOS ends files with Ctrl-Z, and some programs pad them with zeros.
  body = body.substr(0, body.find_last_not_of("\0\x1A"sv) + 1);
  if (body.find('\0') != std::string_view::npos) {
    throw FormatError(name, "is not a text file", "Save it as plain text, in UTF-8");
  }
  std::string text;
  text.reserve(body.size());
  for (std::size_t i = 0; i < body.size(); ++i) {
    if (body[i] != '\r') {
      text += body[i];
    } else if (i + 1 == body.size() || body[i + 1] != '\n') {
      text += '\n';
    }
  }
  return as_utf8(text);
}

std::string read_text(const std::string& path) {
  return decode_text(read_file(path, limits::text_bytes), path);
}

}  // namespace trama
