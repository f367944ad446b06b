#include "trama/core/platform/file_system.h"

#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>

#include "trama/core/platform/file_handle.h"

namespace trama::platform {
namespace {

FileStatus status_from(const struct stat& status) {
  using enum FileStatus::Kind;
  return {S_ISREG(status.st_mode)   ? file
          : S_ISDIR(status.st_mode) ? folder
                                    : other,
          static_cast<std::uint64_t>(status.st_size), status.st_mtim.tv_sec,
          status.st_mtim.tv_nsec};
}

}  // namespace

std::optional<FileStatus> file_status(const std::string& path) {
  struct stat status{};
  if (stat(path.c_str(), &status) != 0) return std::nullopt;
  return status_from(status);
}

FileStatus FileHandle::status() const {
  struct stat found{};
  return fstat(static_cast<int>(native_), &found) == 0 ? status_from(found) : FileStatus{};
}

void remove_file(const std::string& path) { unlink(path.c_str()); }

FileFault classify(std::error_code error) {
  switch (error.value()) {
    case ENOENT:
    case ENOTDIR:
      return FileFault::missing;
    case EACCES:
    case EPERM:
    case EROFS:
      return FileFault::forbidden;
    case ENOSPC:
    case EDQUOT:
    case EFBIG:
      return FileFault::disk_full;
    case EISDIR:
      return FileFault::is_folder;
    default:
      return FileFault::other;
  }
}

std::string scratch_folder() {
  const char* chosen = std::getenv("TMPDIR");
  // Unlike /tmp, which may be memory, /var/tmp is on a disk.
  return chosen != nullptr && *chosen != 0 ? chosen : "/var/tmp";
}

// These are the paths of Debian, Fedora and Arch. Linking fontconfig, to ask it instead, would slow
// the start of every command.
std::vector<std::string> sans_serif_font_paths() {
  std::vector<std::string> paths;
  for (const char* name :
       {"truetype/dejavu/DejaVuSans.ttf", "dejavu-sans-fonts/DejaVuSans.ttf", "TTF/DejaVuSans.ttf",
        "truetype/noto/NotoSans-Regular.ttf", "noto/NotoSans-Regular.ttf",
        "truetype/liberation/LiberationSans-Regular.ttf",
        "liberation-sans/LiberationSans-Regular.ttf"}) {
    paths.push_back(std::string("/usr/share/fonts/") + name);
  }
  return paths;
}

}  // namespace trama::platform
