#pragma once

#include <deque>
#include <string>
#include <vector>

#include "trama/core/file.h"

namespace trama {

/// Files that belong together, such as a material's maps. Either commit() puts all of them in
/// place, or none: the former files then stay as they were, and new folders are removed again.
/// Failures throw FileError.
class OutputSet {
 public:
  OutputSet() = default;
  ~OutputSet();
  OutputSet(const OutputSet&) = delete;
  OutputSet& operator=(const OutputSet&) = delete;

  /// Makes a folder and those above it, unless they exist.
  void add_folder(const std::string& path);
  /// Writes a file that has no name yet. Its folder must exist.
  void add(const std::string& path, ByteView bytes);
  /// Renames the files in the order in which they were added, so add one that names the others
  /// last. All space is claimed before the first rename, and if a rename fails the others are
  /// undone.
  void commit();

 private:
  std::deque<OutputFile> files_;
  /// Each comes after the one that holds it.
  std::vector<std::string> new_folders_;
};

}  // namespace trama
