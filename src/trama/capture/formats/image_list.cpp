// Parses lists of photographs. An .lp (light positions) file, as RTIBuilder writes it, has a count
// and then a name and x y z on each line. A CSV file has columns that list_columns.h recognises.
#include "trama/capture/formats/image_list.h"

#include <fmt/core.h>

#include "trama/capture/formats/image_names.h"
#include "trama/capture/formats/list_columns.h"
#include "trama/capture/formats/text_table.h"
#include "trama/core/error.h"
#include "trama/core/text/text.h"

namespace trama {
namespace {

using Quantity = ListColumn::Quantity;

constexpr const char* heading_remedy =
    "Head the columns file, light_theta, light_phi, view_theta, view_phi";

/// A number, perhaps with a degree sign after it.
std::optional<double> number_in(std::string_view cell) {
  constexpr std::string_view sign = "°";
  return parse_number(cell.ends_with(sign) ? cell.substr(0, cell.size() - sign.size()) : cell);
}

bool is_number(const std::string& cell) { return number_in(cell).has_value(); }
bool is_comment(const TableRow& row) {
  return trim(row.text).starts_with('#') || trim(row.text).starts_with("// ");
}

std::string excerpt(std::string_view text) {
  text = trim(text);
  std::size_t size = std::min<std::size_t>(text.size(), 80);
  // The cut must not fall within a UTF-8 character.
  while (size < text.size() && (text[size] & 0xC0) == 0x80) ++size;
  return fmt::format("\"{}{}\"", text.substr(0, size), size < text.size() ? "..." : "");
}

class ListParser {
 public:
  ListParser(std::string_view text, const std::string& name, const Progress& progress)
      : name_(name), progress_(progress), rows_(split_table(text, name)) {
    has_extensions_ = std::any_of(rows_.begin(), rows_.end(), [](const TableRow& row) {
      return std::any_of(row.cells.begin(), row.cells.end(), has_image_extension);
    });
  }

  ImageList parse() {
    const auto first =
        std::find_if(rows_.begin(), rows_.end(), [&](const TableRow& row) { return is_data(row); });
    if (first == rows_.end()) {
      throw FormatError(name_, "lists no images with their directions",
                        "Give each image a line with its name, then the x y z of its light, or the "
                        "theta and phi of its light and of its view");
    }
    for (auto row = rows_.begin(); row != first; ++row) read_preamble(*row);
    choose_columns(*first);

    ImageList list{.columns = describe_columns(columns_)};
    if (intensity_cell_) list.columns += ", intensity";
    list.is_light_positions =
        columns_.size() == 3 && columns_[0].quantity == Quantity::x && !intensity_cell_;
    for (auto row = first; row != rows_.end(); ++row) {
      if (is_data(*row)) {
        list.entries.push_back(read_entry(*row));
      } else if (!is_comment(*row) && (heading_ == nullptr || row->cells != heading_->cells)) {
        skip_row(*row);
      }
    }
    require_certain_unit(list);
    if (count_ && *count_ != static_cast<double>(list.entries.size())) {
      progress_.warn(
          fmt::format("{}: its count says {} images, but it lists {}. The list is followed.", name_,
                      *count_, list.entries.size()));
    }
    if (!skipped_.empty()) {
      progress_.warn(
          fmt::format("{}: skipped what names no image: {}.", name_, list_some(skipped_, ", ", 3)));
    }
    return list;
  }

 private:
  [[noreturn]] void fail(const TableRow& row, const std::string& cause,
                         const std::string& remedy) const {
    throw FormatError(name_, fmt::format("line {} ({}) {}", row.line, excerpt(row.text), cause),
                      remedy);
  }

  static std::size_t number_count(const TableRow& row) {
    return std::count_if(row.cells.begin(), row.cells.end(), is_number);
  }

  /// The place of the cell that names an image, or the number of cells.
  std::size_t name_cell(const TableRow& row) const {
    const auto names_image = [&](const std::string& cell) {
      return has_extensions_ ? has_image_extension(cell) : !cell.empty() && !is_number(cell);
    };
    return std::find_if(row.cells.begin(), row.cells.end(), names_image) - row.cells.begin();
  }

  bool is_data(const TableRow& row) const {
    if (is_comment(row) || name_cell(row) == row.cells.size()) return false;
    return has_extensions_ || number_count(row) >= 2;
  }

  /// Takes the count and the headings from what precedes the images. Titles are passed over.
  void read_preamble(const TableRow& row) {
    if (row.cells.size() == 1 && is_number(row.cells[0])) count_ = number_in(row.cells[0]);
    std::vector<ListColumn> columns;
    for (std::size_t cell = 0; cell < row.cells.size(); ++cell) {
      if (std::optional<ListColumn> column = column_headed(row.cells[cell])) {
        column->cell = cell;
        columns.push_back(*column);
      }
    }
    if (!gives_directions(columns_) && row.cells.size() >= 3 && number_count(row) == 0)
      heading_ = &row;
    if (columns.size() < 2) return;
    heading_ = &row;
    columns_ = columns;
    const auto intensity = std::ranges::find_if(row.cells, heads_intensity);
    intensity_cell_.reset();
    if (intensity != row.cells.end()) intensity_cell_ = intensity - row.cells.begin();
  }

  void choose_columns(const TableRow& first) {
    if (!columns_.empty()) {
      if (!gives_directions(columns_)) {
        fail(*heading_,
             "does not head one whole direction of the light, and one or none of the view",
             heading_remedy);
      }
      // Between blanks, "file name x y z" has more words than there are columns.
      const bool ends_in_numbers =
          std::max(columns_.back().cell, intensity_cell_.value_or(0)) + 1 == heading_->cells.size();
      const std::size_t surplus =
          heading_->cells.size() - std::min(heading_->cells.size(), first.cells.size());
      const bool is_blank_parted = heading_->text.find_first_of(",;\t|") == std::string_view::npos;
      if (is_blank_parted && ends_in_numbers && surplus < columns_[0].cell) {
        for (ListColumn& column : columns_) column.cell -= surplus;
        if (intensity_cell_ && *intensity_cell_ > surplus) *intensity_cell_ -= surplus;
      }
      width_ = heading_->cells.size();
      return;
    }
    constexpr std::array<ListColumn, 4> angles{{{false, Quantity::theta},
                                                {false, Quantity::phi},
                                                {true, Quantity::theta},
                                                {true, Quantity::phi}}};
    const std::size_t count = first.cells.size() - 1;
    if (count < 2 || count > 4 || (count == 2 && count_)) {
      fail(first, fmt::format("has {} values beside the name", count),
           fmt::format("Give x y z, and do not use commas both in and between numbers. Or: {}",
                       heading_remedy));
    }
    columns_.assign(angles.begin(), angles.begin() + count);
    if (count == 3) columns_ = {{false, Quantity::x}, {false, Quantity::y}, {false, Quantity::z}};
    for (std::size_t i = 0; i < count; ++i) columns_[i].cell = i < name_cell(first) ? i : i + 1;
    width_ = first.cells.size();
    if (heading_ != nullptr && heading_->cells.size() == width_ && count != 3) {
      progress_.warn(
          fmt::format("{}: the headings {} are not known, so the columns are taken as {}.", name_,
                      excerpt(heading_->text), describe_columns(columns_)));
    }
  }

  ImageEntry read_entry(const TableRow& row) const {
    if (row.cells.size() > width_) {
      fail(row, fmt::format("has {} cells, where {} are expected", row.cells.size(), width_),
           "If its numbers have decimal commas, part the cells by semicolons");
    }
    std::vector<double> numbers;
    for (const ListColumn& column : columns_) {
      const std::string cell = column.cell < row.cells.size() ? row.cells[column.cell] : "";
      const std::optional<double> number = number_in(cell);
      if (!number) {
        fail(row,
             fmt::format("has {} for the {}", cell.empty() ? "nothing" : excerpt(cell),
                         describe_columns({column})),
             "Put a number there, or remove the line");
      }
      numbers.push_back(*number);
    }
    const std::optional<Direction> light = direction_from(columns_, numbers, false);
    const std::optional<Direction> view = direction_from(columns_, numbers, true);
    if (!light || !view)
      fail(row, "has a vector of zero length", "Give its direction, or remove the line");
    return {row.cells[name_cell(row)],
            {*light, *view},
            {read_intensity(row), light_distance_mm(columns_, numbers)}};
  }

  float read_intensity(const TableRow& row) const {
    if (!intensity_cell_) return 0;
    const std::string cell = *intensity_cell_ < row.cells.size() ? row.cells[*intensity_cell_] : "";
    const double intensity =
        parse_number(cell.ends_with('%') ? cell.substr(0, cell.size() - 1) : cell).value_or(0);
    if (intensity < 1e-9 || intensity > 1e9) {
      fail(row, fmt::format("has {} for the intensity", cell.empty() ? "nothing" : excerpt(cell)),
           "Put a number above 0 there, or remove the line or the column");
    }
    return static_cast<float>(intensity);
  }

  void skip_row(const TableRow& row) {
    if (number_count(row) >= columns_.size()) {
      fail(row, "has directions, but names no image file",
           "Give the file's name with its extension, or remove the line");
    }
    skipped_.push_back(fmt::format("line {} ({})", row.line, excerpt(row.text)));
  }

  /// Angles that all fit in radians would, as degrees, be a rig with every lamp straight above.
  void require_certain_unit(const ImageList& list) const {
    const auto is_bare_angle = [](const ListColumn& column) {
      return column.quantity <= Quantity::phi && column.unit == ListColumn::Unit::unstated;
    };
    // Theta counts four times, since it spans a quarter of the turn that phi does.
    constexpr float full_turn_rad = 6.3F;
    float widest = 0;
    for (const ImageEntry& entry : list.entries) {
      for (const Direction direction : {entry.pair.light, entry.pair.view}) {
        const float theta = std::abs(direction.theta_deg);
        widest = std::max(
            {widest, std::min(theta, std::abs(90 - theta)) * 4, std::abs(direction.phi_deg)});
      }
    }
    if (std::all_of(columns_.begin(), columns_.end(), is_bare_angle) && widest > 0 &&
        widest < full_turn_rad) {
      throw FormatError(name_, "its angles are so small that they look like radians",
                        "End the headings in (rad) or (deg), as in \"light_theta (rad)\"");
    }
  }

  const std::string& name_;
  const Progress& progress_;
  std::vector<TableRow> rows_;
  bool has_extensions_ = false;
  std::optional<double> count_;
  const TableRow* heading_ = nullptr;
  std::vector<ListColumn> columns_;
  std::optional<std::size_t> intensity_cell_;
  /// The most cells that a row may have.
  std::size_t width_ = 0;
  std::vector<std::string> skipped_;
};

}  // namespace

ImageList parse_image_list(std::string_view text, const std::string& name,
                           const Progress& progress) {
  // Tables that were pasted from a web page or a mail have no-break spaces.
  std::string plain;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool is_space = text.substr(i, 2) == "\u00A0";
    plain += is_space ? ' ' : text[i];
    if (is_space) ++i;
  }
  return ListParser(plain, name, progress).parse();
}

}  // namespace trama
