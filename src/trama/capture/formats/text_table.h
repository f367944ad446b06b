#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace trama {

/// A line of a table that has something in it.
struct TableRow {
  /// From 1.
  int line = 0;
  std::string_view text;
  /// Trimmed and unquoted, without the empty ones at the end.
  std::vector<std::string> cells;
};

/// Splits a table of file names and numbers. Its cells may be parted by tabs, semicolons, commas,
/// bars or blanks: whichever yields the most numbers. Between blanks, a name keeps its spaces.
/// `text` comes from decode_text(), and must outlive the rows. `name` is the file to blame.
std::vector<TableRow> split_table(std::string_view text, const std::string& name);

}  // namespace trama
