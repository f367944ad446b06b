#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

// Finding the files that a user's file names, though it was written on another computer.
namespace trama {

/// The folder that holds `path`: "." for a bare name.
std::string folder_of(const std::string& path);
bool is_folder(const std::string& path);

/// A form of a name that is the same in either letter case (Latin, Greek and Cyrillic), with
/// either slash or space, and with Latin accents composed or, as macOS stores them, apart.
std::string comparable_name(std::string_view name);

/// Finds files relative to one folder. It remembers the folders that it has listed, so keep one
/// for many names, on one thread.
class FileFinder {
 public:
  explicit FileFinder(std::string folder) : folder_(std::move(folder)) {}

  /// The path of the file or folder that `name` means. It tries the name as written, then by
  /// comparable_name(), then with ever more of its leading folders dropped, so that
  /// `C:\Scans\JPEG\A.JPG` finds `jpeg/a.jpg` or `a.jpg`.
  std::optional<std::string> find(std::string_view name);

 private:
  std::optional<std::string> find_entry(const std::string& folder, std::string_view name);

  std::string folder_;
  /// For each folder, its entries by their comparable names.
  std::map<std::string, std::map<std::string, std::string>> listings_;
};

/// FileFinder, for one name.
std::optional<std::string> find_named_file(const std::string& folder, std::string_view name);

}  // namespace trama
