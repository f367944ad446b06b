#include "trama/capture/files/file_set.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <set>
#include <unordered_map>

#include "trama/core/error.h"
#include "trama/core/text/charset.h"
#include "trama/core/text/text.h"
#include "trama/core/text/text_paths.h"

namespace trama {
namespace {

namespace fs = std::filesystem;

bool is_litter(std::string_view part) {
  return (part.starts_with('.') && part != "." && part != "..") || part == "__MACOSX" ||
         part == "@eaDir" || part == "$RECYCLE.BIN";
}

[[noreturn]] void fail_nesting(const std::string& path) {
  throw LimitError(path,
                   fmt::format("has folders nested deeper than the limit of {}", limits::nesting),
                   "Move the images nearer to the top");
}

class Folder final : public FileSet {
 public:
  Folder(std::string root, int depth) : root_(std::move(root)), depth_(depth) {}

  std::string_view kind() const override { return "folder"; }

  std::vector<std::string> names() const override {
    std::vector<std::string> found;
    std::set<fs::path> visited;
    list("", 0, visited, found);
    std::sort(found.begin(), found.end());
    return found;
  }

  std::vector<std::optional<std::string>> find(
      const std::vector<std::string>& names) const override {
    FileFinder beside(root_);
    // RTI projects keep the list in one folder, and the images in another next to it.
    FileFinder above(root_ / "..");
    std::vector<std::optional<std::string>> paths(names.size());
    for (std::size_t i = 0; i < names.size(); ++i) {
      std::optional<std::string> path = beside.find(names[i]);
      if (!path && names[i].find_first_of("/\\") != std::string::npos) path = above.find(names[i]);
      if (!path) continue;
      const std::string prefix = root_ / "";
      paths[i] = path->starts_with(prefix) ? path->substr(prefix.size()) : *path;
    }
    return paths;
  }

  std::uint64_t size(const std::string& name) const override {
    return InputFile(root_ / name).size();
  }
  Bytes read(const std::string& name) const override { return read_file(root_ / name); }
  Bytes head(const std::string& name, std::uint64_t count) const override {
    return InputFile(root_ / name).head(count);
  }

 private:
  void list(const std::string& prefix, int level, std::set<fs::path>& visited,
            std::vector<std::string>& found) const {
    if (level > limits::nesting) fail_nesting(root_);
    std::error_code error;
    // Links are followed, but not in circles.
    if (!visited.insert(fs::canonical(root_ / prefix, error)).second) return;
    std::set<std::string> folders;
    for (fs::directory_iterator entry(root_ / prefix, error); entry != fs::directory_iterator();
         entry.increment(error)) {
      const std::string name = entry->path().filename();
      std::error_code broken_link;
      if (is_litter(name)) continue;
      if (entry->is_directory(broken_link)) {
        folders.insert(prefix + name + "/");
      } else {
        found.push_back(prefix + name);
      }
    }
    if (error && level == 0) {
      throw FileError(root_, fmt::format("cannot be read ({})", error.message()),
                      "Check its permissions");
    }
    if (std::ssize(found) > 2 * limits::direction_pairs) {
      throw LimitError(root_, "holds millions of files", "Name the folder of one capture");
    }
    if (level == depth_) return;
    for (const std::string& folder : folders) list(folder, level + 1, visited, found);
  }

  fs::path root_;
  int depth_;
};

class Archive final : public FileSet {
 public:
  explicit Archive(std::unique_ptr<const ZipReader> zip) : zip_(std::move(zip)) {
    for (const ZipReader::Member& member : zip_->members()) members_.emplace(member.name, &member);
  }

  std::string_view kind() const override { return "archive"; }

  std::vector<std::string> names() const override {
    std::vector<std::string> found;
    for (const ZipReader::Member& member : zip_->members()) {
      const std::vector<std::string_view> parts = split(member.name, '/');
      if (std::ssize(parts) > limits::nesting + 1) fail_nesting(zip_->file().path());
      if (std::none_of(parts.begin(), parts.end(), is_litter)) found.push_back(member.name);
    }
    std::sort(found.begin(), found.end());
    return found;
  }

  // An archive holds nothing that names() does not list, so the caller's own search finds all.
  std::vector<std::optional<std::string>> find(
      const std::vector<std::string>& names) const override {
    return std::vector<std::optional<std::string>>(names.size());
  }

  std::uint64_t size(const std::string& name) const override { return members_.at(name)->size; }
  Bytes read(const std::string& name) const override { return zip_->read(*members_.at(name)); }
  Bytes head(const std::string& name, std::uint64_t count) const override {
    return zip_->head(*members_.at(name), count);
  }

 private:
  std::unique_ptr<const ZipReader> zip_;
  std::unordered_map<std::string_view, const ZipReader::Member*> members_;
};

}  // namespace

std::string FileSet::read_text(const std::string& name) const {
  if (size(name) > limits::text_bytes) {
    throw LimitError(name,
                     fmt::format("is larger than the {} that a text file may be",
                                 format_bytes(limits::text_bytes)),
                     "Check that it is the file you meant");
  }
  return decode_text(read(name), name);
}

std::unique_ptr<FileSet> files_in_folder(const std::string& folder, int depth) {
  return std::make_unique<Folder>(folder, depth);
}

std::unique_ptr<FileSet> files_in_archive(std::unique_ptr<const ZipReader> archive) {
  return std::make_unique<Archive>(std::move(archive));
}

}  // namespace trama
