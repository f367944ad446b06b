#include "trama/core/text/text.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "trama/core/error.h"
#include "trama/core/file.h"

namespace trama {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";

void append_utf8(std::string& text, char32_t code) {
  if (code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF)) code = 0xFFFD;
  const int tail = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  constexpr std::array lead{0x00U, 0xC0U, 0xE0U, 0xF0U};
  text += static_cast<char>(lead[tail] | code >> (6 * tail));
  for (int i = tail - 1; i >= 0; --i) text += static_cast<char>(0x80 | (code >> (6 * i) & 0x3F));
}

bool is_utf8(ByteView bytes) {
  constexpr std::array<char32_t, 4> smallest{0, 0x80, 0x800, 0x10000};
  for (std::size_t i = 0; i < bytes.size();) {
    const int ones = std::countl_one(bytes[i]);
    char32_t code = bytes[i++] & (0x7FU >> ones);
    if (ones == 0) continue;
    if (ones == 1 || ones > 4 || i + ones - 1 > bytes.size()) return false;
    for (int k = 1; k < ones; ++k, ++i) {
      if (bytes[i] >> 6 != 2) return false;
      code = code << 6 | (bytes[i] & 0x3FU);
    }
    if (code < smallest[ones - 1] || code > 0x10FFFF || code >> 11 == 0x1B) return false;
  }
  return true;
}

struct CodeUnit {
  std::size_t size = 1;
  bool big_endian = false;
};

CodeUnit detect_code_unit(std::string_view text) {
  if (text.starts_with("\xFF\xFE\0\0"sv)) return {4, false};
  if (text.starts_with("\0\0\xFE\xFF"sv)) return {4, true};
  if (text.starts_with("\xFF\xFE")) return {2, false};
  if (text.starts_with("\xFE\xFF")) return {2, true};
  // Without a mark, the zero bytes of the digits and separators give the width away.
  const std::size_t sample = std::min<std::size_t>(text.size(), 4096);
  std::array<std::size_t, 4> zeros{};
  for (std::size_t i = 0; i < sample; ++i) zeros[i % 4] += text[i] == 0 ? 1 : 0;
  const auto mostly_zero = [&](int place) { return 8 * zeros[place] > sample; };
  if (mostly_zero(1) && mostly_zero(2)) return {4, zeros[0] > zeros[3]};
  if (mostly_zero(1) && mostly_zero(3)) return {2, false};
  if (mostly_zero(0) && mostly_zero(2)) return {2, true};
  return {};
}

std::string from_wide(ByteView bytes, CodeUnit unit) {
  const auto at = [&](std::size_t i) {
    char32_t code = 0;
    for (std::size_t b = 0; b < unit.size; ++b) {
      code = code << 8 | bytes[i * unit.size + (unit.big_endian ? b : unit.size - 1 - b)];
    }
    return code;
  };
  std::string text;
  const std::size_t count = bytes.size() / unit.size;
  for (std::size_t i = 0; i < count; ++i) {
    char32_t code = at(i);
    if (code >> 10 == 0x36 && i + 1 < count && at(i + 1) >> 10 == 0x37) {
      code = 0x10000 + ((code & 0x3FF) << 10 | (at(++i) & 0x3FF));
    }
    append_utf8(text, code);
  }
  return text;
}

}  // namespace

std::string as_utf8(std::string_view bytes) {
  if (is_utf8(bytes_of(bytes))) return std::string(bytes);
  // Windows-1252 differs from Unicode only at 0x80 to 0x9F.
  constexpr std::u16string_view specials =
      u"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
  static_assert(specials.size() == 32);
  std::string text;
  for (const std::uint8_t byte : bytes_of(bytes)) {
    append_utf8(text, byte >> 5 == 4 ? specials[byte - 0x80] : byte);
  }
  return text;
}

std::string decode_text(ByteView bytes, const std::string& name) {
  const CodeUnit unit = detect_code_unit(text_of(bytes));
  const std::string wide = unit.size > 1 ? from_wide(bytes, unit) : "";
  std::string_view body = unit.size > 1 ? wide : text_of(bytes);
  while (body.starts_with(utf8_mark)) body.remove_prefix(utf8_mark.size());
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

std::string_view trim(std::string_view text) {
  constexpr std::array blanks{" "sv, "\t"sv, "\n"sv, "\r"sv, "\u00A0"sv, "\u202F"sv, utf8_mark};
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    for (const std::string_view blank : blanks) {
      if (text.starts_with(blank)) text.remove_prefix(blank.size());
      if (text.ends_with(blank)) text.remove_suffix(blank.size());
    }
  }
  return text;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(separator, start), text.size());
    parts.push_back(text.substr(start, end - start));
    start = end + 1;
  }
  return parts;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') letter += 'a' - 'A';
  }
  return lower;
}

std::optional<double> parse_number(std::string_view text) {
  constexpr std::string_view minus = "\u2212";
  std::string plain(trim(text));
  if (plain.starts_with(minus)) plain.replace(0, minus.size(), 1, '-');
  std::replace(plain.begin(), plain.end(), ',', '.');
  const bool has_plus = plain.starts_with('+') && !plain.starts_with("+-");
  const char* const end = plain.data() + plain.size();
  double value = 0;
  const auto result = std::from_chars(plain.data() + (has_plus ? 1 : 0), end, value);
  if (result.ec != std::errc() || result.ptr != end || !std::isfinite(value)) return std::nullopt;
  return value;
}

}  // namespace trama
