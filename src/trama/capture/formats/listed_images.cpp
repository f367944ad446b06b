// Finds the files that a list of images means. Its names were often written on another computer,
// and before the images were moved or converted.
#include <fmt/core.h>

#include <map>
#include <set>

#include "trama/capture/formats/image_list.h"
#include "trama/capture/formats/image_names.h"
#include "trama/capture/formats/photographs/shooting_order.h"
#include "trama/core/error.h"
#include "trama/core/text/charset.h"
#include "trama/core/text/text.h"
#include "trama/core/text/text_paths.h"

namespace trama {
namespace {

std::string stem_of(const std::string& comparable) {
  const std::string name = file_name(comparable);
  return has_image_extension(name) ? name.substr(0, name.rfind('.')) : name;
}

/// The images of a set, by their names without folder and extension.
class ImageIndex {
 public:
  ImageIndex(const ImageSet& set, const std::string& list_folder)
      : set_(set), list_folder_(list_folder) {
    for (const std::string& name : set.files->names()) {
      if (!has_readable_extension(name)) continue;
      by_stem_.emplace(stem_of(comparable_name(name)), name);
      if (name.starts_with(list_folder) &&
          name.find('/', list_folder.size()) == std::string::npos) {
        beside_list_.push_back(name);
      }
    }
  }

  std::vector<std::string> beside_list() const {
    return in_shooting_order(without_twins(beside_list_));
  }

  std::optional<std::string> find(const std::string& listed) const {
    const std::string wanted = comparable_name(listed);
    const auto [begin, end] = by_stem_.equal_range(stem_of(wanted));
    std::multimap<int, std::string, std::greater<>> ranked;
    for (auto image = begin; image != end; ++image) {
      if (image->second == list_folder_ + listed) return image->second;
      ranked.emplace(3 * likeness(wanted, image->second) - twin_rank(image->second), image->second);
    }
    if (ranked.empty()) return std::nullopt;
    const auto best = ranked.begin();
    if (ranked.count(best->first) > 1) {
      throw FormatError(set_.path,
                        fmt::format(R"(the list's "{}" could be "{}" or "{}")", listed,
                                    best->second, std::next(best)->second),
                        "Give its folder and extension in the list");
    }
    return best->second;
  }

 private:
  /// Counts the folders that agree, from the file upwards; then the extension; then nearness.
  int likeness(const std::string& wanted, const std::string& image) const {
    const std::string found = comparable_name(image);
    const std::vector<std::string_view> a = split(wanted, '/');
    const std::vector<std::string_view> b = split(found, '/');
    const auto folders =
        std::mismatch(a.rbegin() + 1, a.rend(), b.rbegin() + 1, b.rend()).first - a.rbegin();
    const bool is_near =
        image.starts_with(list_folder_) &&
        std::count(image.begin() + list_folder_.size(), image.end(), '/') < folders;
    return static_cast<int>(4 * folders) + (a.back() == b.back() ? 2 : 0) + (is_near ? 1 : 0);
  }

  const ImageSet& set_;
  const std::string& list_folder_;
  std::multimap<std::string, std::string> by_stem_;
  std::vector<std::string> beside_list_;
};

void match_by_order(const ImageList& list, const std::vector<std::string>& images,
                    std::string_view reason, ImageSet& set, const Progress& progress) {
  if (images.size() != list.entries.size()) {
    throw FormatError(set.path,
                      fmt::format(R"(none of the {} images that it lists, such as "{}", was found)",
                                  list.entries.size(), list.entries[0].name),
                      "Put the list in the folder of the images, or correct its names");
  }
  for (std::size_t i = 0; i < images.size(); ++i) {
    set.entries.push_back(list.entries[i]);
    set.entries.back().name = images[i];
  }
  progress.warn(fmt::format(
      R"({}: {}, so the images are taken in the order of their names: "{}" for "{}", and so on.)",
      set.path, reason, images[0], list.entries[0].name));
}

/// Whether the list counts through as many photographs as there are, but from another number.
bool is_shifted(const ImageList& list, const std::vector<std::string>& images) {
  std::vector<std::string> listed;
  listed.reserve(list.entries.size());
  for (const ImageEntry& entry : list.entries) listed.push_back(entry.name);
  return images.size() == listed.size() && are_consecutive(images) && are_consecutive(listed);
}

}  // namespace

void find_listed_images(const ImageList& list, const std::string& list_folder, ImageSet& set,
                        const Progress& progress) {
  std::vector<std::string> names;
  names.reserve(list.entries.size());
  for (const ImageEntry& entry : list.entries) names.push_back(list_folder + entry.name);
  std::vector<std::optional<std::string>> found = set.files->find(names);

  // A list may name files that have since been converted or moved.
  std::optional<ImageIndex> index;
  std::map<std::string, std::vector<std::size_t>> rows_of_file;
  for (std::size_t i = 0; i < found.size(); ++i) {
    if (!found[i] || !has_readable_extension(*found[i])) {
      if (!index) index.emplace(set, list_folder);
      if (auto image = index->find(list.entries[i].name)) found[i] = std::move(image);
    }
    if (found[i]) rows_of_file[*found[i]].push_back(i);
  }
  if (rows_of_file.empty()) {
    return match_by_order(list, index->beside_list(), "no listed name matches a file", set,
                          progress);
  }
  std::vector<std::string> unlisted;
  if (std::count(found.begin(), found.end(), std::nullopt) > 0) {
    const std::vector<std::string> images = index->beside_list();
    std::set<std::string> stems;
    for (const auto& [file, rows] : rows_of_file) stems.insert(stem_of(comparable_name(file)));
    for (const std::string& image : images) {
      if (!stems.contains(stem_of(comparable_name(image))))
        unlisted.push_back('"' + as_utf8(image) + '"');
    }
    if (!unlisted.empty() && is_shifted(list, images)) {
      return match_by_order(
          list, images,
          "the list counts from another number than the files, as one from an earlier shoot does",
          set, progress);
    }
  }

  // If "top/1.jpg" is lost, "side/1.jpg" must not stand in for it: a file belongs to the row that
  // names it.
  for (const auto& [file, rows] : rows_of_file) {
    const std::string real = "/" + comparable_name(file);
    const auto names_it = [&](std::size_t row) {
      const std::string listed = "/" + comparable_name(list.entries[row].name);
      return listed.ends_with(real) || real.ends_with(listed);
    };
    if (std::none_of(rows.begin(), rows.end(), names_it)) continue;
    for (const std::size_t row : rows) {
      if (!names_it(row)) found[row].reset();
    }
  }

  std::vector<std::string> absent;
  for (std::size_t i = 0; i < found.size(); ++i) {
    if (found[i]) {
      set.entries.push_back({*found[i], list.entries[i].pair, list.entries[i].lamp});
    } else {
      absent.push_back('"' + list.entries[i].name + '"');
    }
  }
  if (absent.empty()) return;
  const std::string text =
      fmt::format("{} of the {} listed photographs {} missing ({})", absent.size(), found.size(),
                  absent.size() == 1 ? "is" : "are", list_some(absent, ", ", 5));
  set.findings.push_back({"not found", text});
  const std::string doubt = unlisted.size() < absent.size()
                                ? ""
                                : fmt::format(
                                      " The list leaves out {}, so it may belong to another shoot, "
                                      "and give each light the wrong photograph.",
                                      list_some(unlisted, ", ", 3));
  progress.warn(fmt::format("{}: {}. The others are used.{}", set.path, text, doubt));
}

}  // namespace trama
