#include "trama/core/output_set.h"

#include <filesystem>
#include <ranges>

#include "trama/core/error.h"

namespace trama {
namespace {

/// A file without a name must stay open, and macOS lets a process have only 256 open. Any beyond
/// this number get their hidden name at once.
constexpr std::size_t max_unnamed_files = 128;

}  // namespace

OutputSet::~OutputSet() {
  files_.clear();
  for (const std::string& folder : std::views::reverse(new_folders_)) {
    std::error_code not_empty;
    std::filesystem::remove(folder, not_empty);
  }
}

void OutputSet::add_folder(const std::string& path) {
  const auto first = std::ssize(new_folders_);
  for (std::filesystem::path above = path; above.has_relative_path(); above = above.parent_path()) {
    std::error_code unknown;
    if (symlink_status(above, unknown).type() != std::filesystem::file_type::not_found) break;
    new_folders_.insert(new_folders_.begin() + first, above);
  }
  make_folder(path);
}

void OutputSet::add(const std::string& path, ByteView bytes) {
  OutputFile& file = files_.emplace_back(path);
  file.append(bytes);
  if (files_.size() > max_unnamed_files) file.stage();
}

void OutputSet::commit() {
  for (OutputFile& file : files_) file.stage();
  std::size_t done = 0;
  try {
    for (; done < files_.size(); ++done) files_[done].commit();
  } catch (const FileError&) {
    while (done > 0) files_[--done].file_.roll_back();
    throw;
  }
  files_.clear();
  new_folders_.clear();
}

}  // namespace trama
