// Mends common typing errors before the TOML parser sees a scene file. It scans just enough of TOML
// to tell comments, strings and brackets apart.
#include "trama/scene/file/tidy.h"

#include <algorithm>
#include <vector>

#include "trama/core/text/text.h"

namespace trama {
namespace {

constexpr auto npos = std::string_view::npos;
constexpr std::string_view left_quote = "\u201C";
constexpr std::string_view right_quote = "\u201D";

bool is_digit(char c) { return c >= '0' && c <= '9'; }

bool is_hex(std::string_view text, std::size_t length) {
  return text.size() >= length &&
         text.substr(0, length).find_first_not_of("0123456789abcdefABCDEF") == npos;
}

/// Whether it ends as `.png` or `.trama` does.
bool looks_like_file(std::string_view text) {
  const std::size_t dot = text.rfind('.');
  if (dot == npos || text.size() - dot < 3 || text.size() - dot > 6) return false;
  return lower_case(text.substr(dot + 1)).find_first_not_of("abcdefghijklmnopqrstuvwxyz") == npos;
}

/// In "maps\new.png" no one means a line break.
std::string with_plain_path(std::string_view content) {
  std::string plain(content);
  if (!looks_like_file(content)) return plain;
  for (std::size_t i = 0; i < plain.size(); ++i) {
    if (plain[i] != '\\') continue;
    const std::string_view rest = content.substr(i + 1);
    const bool is_escape = rest.starts_with('\\') || rest.starts_with('"') ||
                           (rest.starts_with('u') && is_hex(rest.substr(1), 4)) ||
                           (rest.starts_with('U') && is_hex(rest.substr(1), 8));
    if (is_escape) {
      ++i;
    } else {
      plain[i] = '/';
    }
  }
  return plain;
}

class Tidier {
 public:
  explicit Tidier(std::string_view text) : rest_(text) {}

  std::string run() {
    while (!rest_.empty()) {
      if (rest_.starts_with('#')) {
        copy(rest_.find('\n'));
      } else if (rest_.starts_with("\"\"\"") || rest_.starts_with("'''")) {
        const std::size_t end = rest_.find(rest_.substr(0, 3), 3);
        copy(end == npos ? end : end + 3);
      } else if (rest_.starts_with('\'')) {
        const std::size_t end = rest_.find_first_of("'\n", 1);
        copy(end == npos ? end : end + 1);
      } else if (rest_.starts_with('"')) {
        mend_string("\"", "\"");
      } else if (rest_.starts_with(left_quote)) {
        mend_string(left_quote, right_quote);
      } else if (!replace("\u00A0", ' ') && !replace("\u202F", ' ') && !replace("\u2212", '-')) {
        mend_punctuation();
      }
    }
    return std::move(out_);
  }

 private:
  void copy(std::size_t count) {
    out_ += rest_.substr(0, count);
    rest_.remove_prefix(std::min(count, rest_.size()));
  }

  bool replace(std::string_view from, char to) {
    if (!rest_.starts_with(from)) return false;
    out_ += to;
    rest_.remove_prefix(from.size());
    return true;
  }

  void mend_string(std::string_view open, std::string_view close) {
    replace(open, '"');
    std::size_t end = 0;
    while (end < rest_.size() && rest_[end] != '\n' && !rest_.substr(end).starts_with(close)) {
      end += rest_[end] == '\\' ? 2 : 1;
    }
    end = std::min(end, rest_.size());
    out_ += with_plain_path(rest_.substr(0, end));
    rest_.remove_prefix(end);
    replace(close, '"');
  }

  /// Whether the list that opens here is one of numbers that have semicolons between them.
  bool has_semicolons() const {
    const std::size_t end = rest_.find_first_of(";[]\"'#\n", 1);
    return end != npos && rest_[end] == ';';
  }

  void mend_punctuation() {
    char c = rest_.front();
    if (c == '[' || c == '{') commas_are_decimal_.push_back(c == '{' || has_semicolons());
    if ((c == ']' || c == '}') && !commas_are_decimal_.empty()) commas_are_decimal_.pop_back();
    const bool is_outside = commas_are_decimal_.empty();
    const bool is_in_number =
        !out_.empty() && is_digit(out_.back()) && rest_.size() > 1 && is_digit(rest_[1]);
    if (c == ',' && is_in_number && (is_outside || commas_are_decimal_.back())) c = '.';
    if (c == ';') c = is_outside ? ' ' : ',';
    out_ += c;
    rest_.remove_prefix(1);
  }

  std::string_view rest_;
  std::string out_;
  /// For each bracket that is open.
  std::vector<bool> commas_are_decimal_;
};

}  // namespace

TidyText tidy_toml(std::string_view text) {
  const std::size_t start = std::min(text.find_first_not_of(" \t\n"), text.size());
  const std::string_view first = text.substr(start, text.find('\n', start) - start);
  const std::string_view after = text.substr(start + first.size());
  if (first.find_first_of("=[#") != npos || after.find('=') == npos) return {Tidier(text).run()};
  return {std::string(text.substr(0, start)) + Tidier(after).run(), std::string(first)};
}

}  // namespace trama
