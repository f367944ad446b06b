// Captures that are image files: Bonn's UBO2003 and ATRIUM, UTIA and btfzip, whose names hold the
// angles, and RTI sets and users' own rigs, which have a list.
#include <fmt/core.h>

#include "trama/capture/formats/formats.h"
#include "trama/capture/formats/image_list.h"
#include "trama/capture/formats/image_names.h"
#include "trama/capture/formats/photographs/shooting_order.h"
#include "trama/capture/formats/photographs/vector_list.h"
#include "trama/capture/reading/conventions.h"
#include "trama/core/error.h"
#include "trama/core/text/charset.h"
#include "trama/core/text/text.h"
#include "trama/core/text/text_paths.h"

namespace trama::formats {
namespace {

std::vector<std::string> with_extension(const std::vector<std::string>& names,
                                        std::initializer_list<std::string_view> extensions) {
  std::vector<std::string> found;
  std::copy_if(names.begin(), names.end(), std::back_inserter(found), [&](const std::string& name) {
    return std::count(extensions.begin(), extensions.end(), file_extension(name)) > 0;
  });
  return found;
}

std::string quoted_names(std::vector<std::string> names) {
  for (std::string& name : names) name = '"' + as_utf8(name) + '"';
  return list_some(names, ", ", 3);
}

/// `text` is that of the list `list_name` of the set, and `blamed` its name in errors.
void add_listed_images(const std::string& text, const std::string& list_name,
                       const std::string& blamed, ImageSet& set, const Progress& progress) {
  if (const std::vector<Vec3> lights = parse_vector_list(text, blamed); !lights.empty()) {
    return add_vector_images(lights, list_name, set, progress);
  }
  const ImageList list = parse_image_list(text, blamed, progress);
  set.format = list.is_light_positions ? "RTI light positions (.lp)" : "list of images (CSV)";
  set.findings.push_back({"list", fmt::format("{}, read as {}", as_utf8(list_name), list.columns)});
  find_listed_images(list, list_name.substr(0, list_name.rfind('/') + 1), set, progress);
}

/// The lists of bare vectors among `names`. DiLiGenT's has other tables of three columns beside it.
std::vector<std::string> vector_lists(const std::vector<std::string>& names, const ImageSet& set) {
  std::vector<std::string> lists;
  std::ranges::copy_if(names, std::back_inserter(lists), [](const std::string& name) {
    return lower_case(file_name(name)) == diligent_directions;
  });
  if (!lists.empty()) return lists;
  for (const std::string& name : with_extension(names, {".csv", ".tsv", ".txt"})) {
    try {
      if (!parse_vector_list(set.files->read_text(name), name).empty()) lists.push_back(name);
    } catch (const FormatError&) {
      continue;  // a table of something else
    }
  }
  return lists;
}

/// Adds the images of the one list among `names`, and says whether there was one. Tables and notes
/// that list no images are passed over, but a fault in a list is reported.
bool add_images_of_list(const std::vector<std::string>& names, ImageSet& set,
                        const Progress& progress) {
  std::vector<std::string> lists = with_extension(names, {".lp"});
  for (const auto& extensions : {std::vector<std::string_view>{".csv", ".tsv"}, {".txt"}}) {
    if (!lists.empty()) break;
    for (const std::string& name : names) {
      if (std::count(extensions.begin(), extensions.end(), file_extension(name)) == 0) continue;
      try {
        parse_image_list(set.files->read_text(name), name, {});
        lists.push_back(name);
      } catch (const FormatError&) {
        if (with_extension(names, {".csv", ".tsv"}) == std::vector{name} &&
            vector_lists({name}, set).empty())
          throw;
      }
    }
  }
  if (lists.empty()) lists = vector_lists(names, set);
  if (lists.size() > 1) {
    throw FormatError(set.path, "holds several lists of images: " + quoted_names(lists),
                      set.files->kind() == "folder" ? "Name the one to use"
                                                    : "Unpack it, and name the one to use");
  }
  if (lists.empty()) return false;
  const std::string blamed = set.path + (set.path.ends_with('/') ? "" : "/") + lists[0];
  add_listed_images(set.files->read_text(lists[0]), lists[0], blamed, set, progress);
  return true;
}

[[noreturn]] void fail_without_images(const ImageSet& set, const std::vector<std::string>& names) {
  const bool is_folder = set.files->kind() == "folder";
  const auto has = [&](std::string_view wanted) {
    return std::ranges::any_of(names,
                               [&](const std::string& name) { return file_name(name) == wanted; });
  };
  if (has("manifest.json") || has("manifest.xml")) {
    throw FormatError(set.path, "is an oxrti file of RTI coefficients, which trama does not read",
                      "Give it the photographs and their .lp file");
  }
  std::vector<std::string> inner;
  std::ranges::copy_if(names, std::back_inserter(inner), has_container_extension);
  if (!inner.empty()) {
    throw FormatError(set.path, "is not a capture itself, but holds " + quoted_names(inner),
                      is_folder ? "Name the file to use" : "Unpack it, and name the file to use");
  }
  if (!with_extension(names, {".z"}).empty()) {
    throw FormatError(set.path,
                      "holds Unix-compressed (.Z) files, as CUReT does, which trama does not read",
                      "Unpack and rectify the photographs, and list them in a CSV file");
  }
  const auto image = std::ranges::find_if(names, has_image_extension);
  if (image == names.end()) {
    throw FormatError(set.path, "holds no images", "Check that it is the capture you meant");
  }
  throw FormatError(
      set.path,
      fmt::format("nothing gives the directions of its images, such as \"{}\"", as_utf8(*image)),
      "Add an .lp or CSV file that lists them, or name them like \"tl030 pl090 tv000 pv000.jpg\"");
}

}  // namespace

Source open_image_files(const std::string& path, std::shared_ptr<const FileSet> files,
                        const CaptureOptions& options, const Progress& progress) {
  ImageSet set{.path = path, .files = std::move(files)};
  const std::vector<std::string> names = set.files->names();
  std::vector<std::string> unnamed;
  for (const std::string& name : without_twins(names)) {
    if (file_name(name) == side_file_name)
      read_side_notes(set.files->read_text(name), set.conventions);
    if (!has_image_extension(name)) continue;
    if (const std::optional<DirectionPair> pair = angles_in_name(name)) {
      set.entries.push_back({name, *pair});
    } else {
      unnamed.push_back(name);
    }
  }
  // RAW files often lie beside the images that were developed from them, and so do editors' files.
  const auto drop_unless_all = [&](const auto& is_spare) {
    if (!std::ranges::all_of(set.entries, is_spare)) std::erase_if(set.entries, is_spare);
  };
  drop_unless_all([](const ImageEntry& entry) { return !has_readable_extension(entry.name); });
  drop_unless_all([](const ImageEntry& entry) { return has_camera_raw_extension(entry.name); });

  if (set.entries.empty()) {
    if (!add_images_of_list(names, set, progress)) fail_without_images(set, names);
  } else {
    set.format = fmt::format("{} of images, with {} names", set.files->kind(),
                             is_utia_name(set.entries[0].name) ? "UTIA's" : "Bonn's tl pl tv pv");
    if (!unnamed.empty()) {
      set.findings.push_back(
          {"ignored", "images without angles in their names: " + quoted_names(unnamed)});
    }
  }
  return open_image_set(std::move(set), options, progress);
}

ImageSet read_image_list(const std::string& path, const Progress& progress) {
  // The list may lie in a home folder, so the search for moved images does not go deep.
  ImageSet set{.path = path, .files = files_in_folder(folder_of(path), 2)};
  if (const auto notes = find_named_file(folder_of(path), side_file_name)) {
    read_side_notes(read_text(*notes), set.conventions);
  }
  std::string list = path;
  if (lower_case(file_name(path)) == diligent_images) {
    list = find_named_file(folder_of(path), diligent_directions).value_or(path);
  }
  add_listed_images(read_text(list), file_name(list), list, set, progress);
  return set;
}

Source open_image_list(const std::string& path, const CaptureOptions& options,
                       const Progress& progress) {
  return open_image_set(read_image_list(path, progress), options, progress);
}

}  // namespace trama::formats
