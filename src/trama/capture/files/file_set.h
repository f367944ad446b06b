#pragma once

#include <memory>
#include <optional>

#include "trama/capture/files/zip_reader.h"

namespace trama {

/// The files of a folder or an archive, known by their paths within it. Reading is safe from any
/// number of threads.
class FileSet {
 public:
  virtual ~FileSet() = default;

  /// "folder" or "archive".
  virtual std::string_view kind() const = 0;
  /// Sorted, with forward slashes, and without hidden files or the litter of macOS.
  virtual std::vector<std::string> names() const = 0;
  /// For each name that a list in this set gives, the file if it is there under about that path.
  virtual std::vector<std::optional<std::string>> find(
      const std::vector<std::string>& names) const = 0;

  virtual std::uint64_t size(const std::string& name) const = 0;
  virtual Bytes read(const std::string& name) const = 0;
  /// The first `count` bytes, or all of a shorter file.
  virtual Bytes head(const std::string& name, std::uint64_t count) const = 0;

  /// As read_text() does.
  std::string read_text(const std::string& name) const;
};

/// names() goes `depth` folders down. Past limits::nesting it throws LimitError.
std::unique_ptr<FileSet> files_in_folder(const std::string& folder,
                                         int depth = limits::nesting + 1);
std::unique_ptr<FileSet> files_in_archive(std::unique_ptr<const ZipReader> archive);

}  // namespace trama
