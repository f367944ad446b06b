// Lists of bare vectors, and DiLiGenT's layout around one: filenames.txt, light_directions.txt,
// light_intensities.txt and mask.png.
#include "trama/capture/formats/photographs/vector_list.h"

#include <fmt/core.h>

#include "trama/capture/formats/image_list.h"
#include "trama/capture/formats/image_names.h"
#include "trama/capture/formats/list_columns.h"
#include "trama/capture/formats/photographs/shooting_order.h"
#include "trama/capture/formats/text_table.h"
#include "trama/core/error.h"
#include "trama/core/text/charset.h"
#include "trama/core/text/text.h"

namespace trama {
namespace {

/// Empty unless the row is all numbers. The table takes leading numbers of a long row for a name.
std::vector<float> numbers_of_row(const TableRow& row) {
  std::vector<float> numbers;
  for (const std::string& cell : row.cells) {
    if (cell.starts_with('#')) break;
    for (const std::string_view word : split(cell, ' ')) {
      const std::optional<double> number = parse_number(word);
      if (number) numbers.push_back(static_cast<float>(std::clamp(*number, -1e15, 1e15)));
      if (!number && !word.empty()) return {};
    }
  }
  return numbers;
}

/// The columns of a light's x, y and z under this heading, or nothing if it heads something else. A
/// title leaves the columns as they were.
std::optional<std::array<int, 3>> columns_under(const TableRow& row, std::array<int, 3> columns) {
  constexpr std::array axes{ListColumn::Quantity::x, ListColumn::Quantity::y,
                            ListColumn::Quantity::z};
  for (int cell = 0; row.cells.size() == axes.size() && cell < 3; ++cell) {
    const std::optional<ListColumn> column = column_headed(row.cells[cell]);
    if (!column) continue;
    const auto axis = std::ranges::find(axes, column->quantity) - axes.begin();
    if (column->is_view || axis == 3) return std::nullopt;
    columns[axis] = cell;
  }
  if (!std::ranges::is_permutation(columns, std::array{0, 1, 2})) return std::nullopt;
  return columns;
}

/// Whether the first column numbers the rows, which leaves two columns for something else.
bool is_numbered(const std::vector<Vec3>& rows) {
  const auto skips = [](Vec3 a, Vec3 b) { return b.x != a.x + 1; };
  return rows.size() > 3 && std::ranges::adjacent_find(rows, skips) == rows.end();
}

/// The files that lie beside a list.
class Neighbours {
 public:
  Neighbours(const ImageSet& set, const std::string& folder) {
    for (const std::string& name : set.files->names()) {
      if (name.starts_with(folder) && name.find('/', folder.size()) == std::string::npos)
        names_.push_back(name);
    }
  }

  std::optional<std::string> find(std::string_view wanted) const {
    for (const std::string& name : names_) {
      if (lower_case(file_name(name)) == wanted) return name;
    }
    return std::nullopt;
  }

  /// Without the masks and normal maps that such data sets keep among them.
  std::vector<std::string> photographs() const {
    std::vector<std::string> images;
    std::ranges::copy_if(names_, std::back_inserter(images), has_readable_extension);
    std::vector<std::string> plain = images;
    std::erase_if(plain, [](const std::string& name) {
      const std::string lower = lower_case(file_name(name));
      return lower.find("mask") != std::string::npos || lower.starts_with("normal");
    });
    return in_shooting_order(without_twins(plain.empty() ? images : plain));
  }

 private:
  std::vector<std::string> names_;
};

std::vector<std::string> names_in_lines(const std::string& text) {
  std::vector<std::string> names;
  for (std::string_view line : split(text, '\n')) {
    line = trim(line);
    if (line.size() > 2 && line.starts_with('"') && line.ends_with('"'))
      line = line.substr(1, line.size() - 2);
    if (has_image_extension(line) && !line.starts_with('#')) names.emplace_back(line);
  }
  return names;
}

/// By the file of each row of the list. A row whose file is absent has none.
void read_intensities(const std::string& file, const ImageList& list, ImageSet& set) {
  const std::string blamed = fmt::format("{} of {}", as_utf8(file), set.path);
  const std::vector<Vec3> colors = parse_vector_list(set.files->read_text(file), blamed);
  const auto is_lit = [](Vec3 color) { return min_component(color) > 1e-9F; };
  if (colors.size() != list.entries.size() || !std::ranges::all_of(colors, is_lit)) {
    throw FormatError(
        blamed,
        fmt::format("does not have a red, green and blue above 0 for each of the {} lights",
                    list.entries.size()),
        "Give each light a line of three numbers, or remove the file");
  }
  // The entries are the list's rows in order, less those whose files are absent.
  std::size_t row = 0;
  for (const ImageEntry& entry : set.entries) {
    while (row + 1 < colors.size() && list.entries[row].pair.light != entry.pair.light) ++row;
    set.calibration.intensities[entry.name] = colors[std::min(row++, colors.size() - 1)];
  }
  set.findings.push_back(
      {"light colours", fmt::format("each image is divided by its line of {}", as_utf8(file))});
}

void read_mask(const std::string& file, ImageSet& set) {
  const Image stored = decode_image(set.files->read(file), file, linear_encoding);
  Image& mask = set.calibration.mask = Image(stored.width(), stored.height(), 1);
  for (int y = 0; y < mask.height(); ++y) {
    for (int x = 0; x < mask.width(); ++x) mask.at(x, y) = max_component(stored.rgb(x, y));
  }
  set.findings.push_back({"mask", fmt::format("what is black in {} is made black", as_utf8(file))});
}

}  // namespace

std::vector<Vec3> parse_vector_list(std::string_view text, const std::string& name) {
  const std::vector<TableRow> table = split_table(text, name);
  std::vector<std::vector<float>> rows;
  const TableRow* stray = nullptr;
  std::optional columns = std::array{0, 1, 2};
  for (const TableRow& row : table) {
    if (trim(row.text).starts_with('#')) continue;
    if (std::ranges::any_of(row.cells, has_image_extension)) return {};
    std::vector<float> numbers = numbers_of_row(row);
    // Names without extensions make it a list of images too.
    const auto is_value = [](const std::string& cell) { return parse_number(cell).has_value(); };
    if (rows.empty() && numbers.empty() && std::ranges::count_if(row.cells, is_value) >= 2)
      return {};
    if (rows.empty() && numbers.empty()) columns = columns_under(row, *columns);
    if (!columns) return {};
    if (rows.empty() && numbers.size() < 2) continue;
    if (stray == nullptr && !rows.empty() && numbers.size() != rows[0].size()) stray = &row;
    rows.push_back(std::move(numbers));
  }
  const bool by_columns = rows.size() == 3 && rows[0].size() > 3;
  if (rows.empty() || (rows[0].size() != 3 && !by_columns)) return {};
  if (stray != nullptr) {
    throw FormatError(name,
                      fmt::format("line {} does not have {} numbers, as the first has", stray->line,
                                  rows[0].size()),
                      "Correct the line, or remove it");
  }
  std::vector<Vec3> vectors(by_columns ? rows[0].size() : rows.size());
  for (std::size_t i = 0; i < vectors.size(); ++i) {
    for (int c = 0; c < 3; ++c) vectors[i][c] = by_columns ? rows[c][i] : rows[i][(*columns)[c]];
  }
  if (is_numbered(vectors)) return {};
  return vectors;
}

void add_vector_images(const std::vector<Vec3>& lights, const std::string& list_name, ImageSet& set,
                       const Progress& progress) {
  const std::string folder = list_name.substr(0, list_name.rfind('/') + 1);
  const Neighbours beside(set, folder);
  const std::optional<std::string> listing = beside.find(diligent_images);
  const std::vector<std::string> names =
      listing ? names_in_lines(set.files->read_text(*listing)) : beside.photographs();
  if (names.size() != lights.size()) {
    throw FormatError(
        set.path,
        fmt::format("{} has {} vectors and no names, but {} {} images", as_utf8(list_name),
                    lights.size(), listing ? as_utf8(*listing) + " names" : "beside it are",
                    names.size()),
        "Give each image one vector, or put each image's name before its vector");
  }
  ImageList list;
  for (std::size_t i = 0; i < lights.size(); ++i) {
    if (length(lights[i]) < 1e-15F) {
      throw FormatError(set.path,
                        fmt::format("vector {} of {} has no length", i + 1, as_utf8(list_name)),
                        "Give its direction");
    }
    list.entries.push_back({names[i], {direction_of(normalize(lights[i])), {}}});
  }
  set.calibration.is_diligent = listing && lower_case(file_name(list_name)) == diligent_directions;
  set.format = set.calibration.is_diligent ? "DiLiGenT's layout" : "list of light vectors";
  set.findings.push_back(
      {"list",
       fmt::format("{}, read as light x, light y, light z for {}", as_utf8(list_name),
                   listing ? "the images of " + as_utf8(*listing)
                           : fmt::format(R"(the images in the order of their names, from "{}")",
                                         as_utf8(names[0])))});
  if (listing) {
    find_listed_images(list, folder, set, progress);
  } else {
    set.entries = list.entries;
  }
  if (lower_case(file_name(list_name)) != diligent_directions) return;
  if (const auto file = beside.find("light_intensities.txt")) read_intensities(*file, list, set);
  if (const auto file = beside.find("mask.png")) read_mask(*file, set);
}

}  // namespace trama
