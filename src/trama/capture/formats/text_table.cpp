// Splits CSV files and their relatives into cells. The separator is guessed from the content,
// because spreadsheets choose it by their locale, and .lp files use blanks.
#include "trama/capture/formats/text_table.h"

#include <fmt/core.h>

#include <algorithm>

#include "trama/capture/formats/image_names.h"
#include "trama/core/error.h"
#include "trama/core/limits.h"
#include "trama/core/text/text.h"

namespace trama {
namespace {

/// Cells beyond these are dropped, which bounds the work on a line that is no row of a list.
constexpr std::size_t max_cells = 256;
/// The separator is guessed from this many rows, which is enough to outvote titles and comments.
constexpr std::size_t sniffed_rows = 200;
/// How many titles, headings and comments a list of the largest size may have.
constexpr int max_other_rows = 1000;

bool is_number(std::string_view cell) { return parse_number(cell).has_value(); }

std::string unquoted(std::string_view cell) {
  cell = trim(cell);
  for (const auto& [open, close] :
       {std::pair<std::string_view, std::string_view>{"\"", "\""}, {"'", "'"}, {"“", "”"}}) {
    if (cell.size() < 2 * open.size() || !cell.starts_with(open) || !cell.ends_with(close))
      continue;
    const std::string_view inner = trim(cell.substr(open.size(), cell.size() - 2 * open.size()));
    std::string text;
    for (std::size_t i = 0; i < inner.size(); i += inner.substr(i, 2) == "\"\"" ? 2 : 1)
      text += inner[i];
    return text;
  }
  return std::string(cell);
}

/// The stretches of `line` between those of `separators` that are outside quotes.
std::vector<std::string_view> split_line(std::string_view line, std::string_view separators) {
  std::vector<std::string_view> cells;
  const bool skips_empty = separators.size() > 1;
  bool in_quotes = false;
  for (std::size_t start = 0, i = 0; i <= line.size() && cells.size() < max_cells; ++i) {
    if (i < line.size() && line[i] == '"') in_quotes = !in_quotes;
    if (i < line.size() && (in_quotes || separators.find(line[i]) == std::string_view::npos))
      continue;
    if (i > start || !skips_empty) cells.push_back(line.substr(start, i - start));
    start = i + 1;
  }
  return cells;
}

/// Joins the words of a file's name again. It ends with the last word that has an image's
/// extension or, failing that, before the last three numbers.
void join_name(std::vector<std::string_view>& words) {
  const auto is_image = [](std::string_view word) { return has_image_extension(unquoted(word)); };
  auto end = std::find_if(words.rbegin(), words.rend(), is_image).base();
  if (end == words.begin()) {
    if (words.size() < 4 || !std::all_of(words.end() - 3, words.end(), is_number)) return;
    end = words.end() - 3;
  }
  // Numbers before the name are columns only if none follow it: "007 left.jpg" is a name.
  const auto begin =
      end == words.end() ? std::find_if_not(words.begin(), end, is_number) : words.begin();
  if (begin == end) return;
  *begin = {begin->begin(), (end - 1)->end()};
  words.erase(begin + 1, end);
}

std::vector<std::string> cells_of(std::string_view line, char separator) {
  std::vector<std::string_view> parts =
      split_line(line, separator == ' ' ? " \t" : std::string_view(&separator, 1));
  if (separator == ' ') join_name(parts);
  std::vector<std::string> cells(parts.size());
  std::transform(parts.begin(), parts.end(), cells.begin(), unquoted);
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

char likeliest_separator(const std::vector<TableRow>& rows) {
  char best = ' ';
  std::size_t best_score = 0;
  for (const char separator : {'\t', ';', ',', '|', ' '}) {
    std::size_t score = 0;
    for (std::size_t i = 0; i < std::min(rows.size(), sniffed_rows); ++i) {
      const std::vector<std::string> cells = cells_of(rows[i].text, separator);
      // A name that comes out whole counts for more than any numbers.
      score += std::count_if(cells.begin(), cells.end(), is_number);
      const bool has_name = std::any_of(cells.begin(), cells.end(), has_image_extension);
      if (has_name && cells.size() > 2) score += max_cells;
    }
    if (score > best_score) best = separator;
    best_score = std::max(score, best_score);
  }
  return best;
}

}  // namespace

std::vector<TableRow> split_table(std::string_view text, const std::string& name) {
  std::vector<TableRow> rows;
  int number = 1;
  for (std::size_t start = 0; start < text.size(); ++number) {
    const std::string_view line = text.substr(start, text.find('\n', start) - start);
    start += line.size() + 1;
    if (!trim(line).empty()) rows.push_back({number, line});
    if (std::ssize(rows) > limits::direction_pairs + max_other_rows) {
      throw LimitError(name,
                       fmt::format("has more lines than the {} images that a capture may have",
                                   format_count(limits::direction_pairs)),
                       "Check that it is the file you meant");
    }
  }
  const char separator = likeliest_separator(rows);
  for (TableRow& row : rows) row.cells = cells_of(row.text, separator);
  std::erase_if(rows, [](const TableRow& row) { return row.cells.empty(); });
  return rows;
}

}  // namespace trama
