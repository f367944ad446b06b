#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <system_error>
#include <vector>

// Questions about paths, and the places where the system keeps things.
namespace trama::platform {

struct FileStatus {
  /// `other` is a pipe, a socket or a device.
  enum class Kind { file, folder, other };

  Kind kind = Kind::other;
  std::uint64_t size = 0;
  /// The time of the last change: seconds since 1970, and nanoseconds within that second.
  std::int64_t changed_s = 0;
  std::int64_t changed_ns = 0;
};

/// Follows links. Gives nothing if the path leads nowhere, or may not be looked at.
std::optional<FileStatus> file_status(const std::string& path);
inline bool exists(const std::string& path) { return file_status(path).has_value(); }

/// Removes a file if it can, and is silent otherwise.
void remove_file(const std::string& path);

/// The system's errors, grouped by what a user can do about them.
enum class FileFault { missing, forbidden, disk_full, is_folder, other };
FileFault classify(std::error_code error);

/// A folder on a disk for large temporary files: $TMPDIR, or else /var/tmp.
std::string scratch_folder();

/// Where a sans-serif TrueType font may be, in order of preference.
std::vector<std::string> sans_serif_font_paths();

}  // namespace trama::platform
