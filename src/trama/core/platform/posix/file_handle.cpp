// On Linux a pending file is made with O_TMPFILE, and gets a name only when it is committed. Where
// that is not possible, it has a hidden name from the start.
#include "trama/core/platform/file_handle.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <filesystem>

namespace trama::platform {
namespace {

namespace fs = std::filesystem;

/// Everyone may read and write, less what the user's umask takes away.
constexpr mode_t new_file_mode = 0666;

[[noreturn]] void fail(int code = errno) { throw std::system_error(code, std::generic_category()); }

int descriptor_of(const FileHandle& file) { return static_cast<int>(file.native()); }

std::string path_in_proc(const FileHandle& file) {
  return fmt::format("/proc/self/fd/{}", file.native());
}

/// Calls `create` with hidden names beside `target` until one is free, and returns that name.
template <typename Create>
std::string create_temporary(const std::string& target, const Create& create) {
  for (int attempt = 0;; ++attempt) {
    std::string name =
        fs::path(target).replace_filename(fmt::format(".trama-{}-{}.part", getpid(), attempt));
    if (create(name.c_str())) return name;
    if (errno != EEXIST) fail();
  }
}

/// A file without a name in the folder of `target`, or none where it could not be named later.
FileHandle open_unnamed([[maybe_unused]] const std::string& target) {
#ifdef O_TMPFILE
  const std::string folder = fs::path(target).replace_filename(".");
  FileHandle file(open(folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, new_file_mode));
  if (file.is_open() && exists(path_in_proc(file))) return file;
#endif
  return {};
}

/// Makes a rename survive a loss of power. The new file is in place already, so a folder that
/// cannot be opened or flushed is no reason to report a failure.
void sync_folder_of(const std::string& path) {
  const std::string name = fs::path(path).replace_filename(".");
  const FileHandle folder(open(name.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  if (folder.is_open()) fsync(descriptor_of(folder));
}

}  // namespace

FileHandle::~FileHandle() {
  if (is_open()) close(descriptor_of(*this));
}

bool FileHandle::read_at(std::uint64_t offset, std::span<std::uint8_t> to) const {
  while (!to.empty()) {
    const ssize_t got =
        pread(descriptor_of(*this), to.data(), to.size(), static_cast<off_t>(offset));
    if (got < 0 && errno == EINTR) continue;
    if (got < 0) fail();
    if (got == 0) return false;
    to = to.subspan(got);
    offset += got;
  }
  return true;
}

void FileHandle::write_at(std::uint64_t offset, std::span<const std::uint8_t> bytes) const {
  while (!bytes.empty()) {
    const ssize_t put =
        pwrite(descriptor_of(*this), bytes.data(), bytes.size(), static_cast<off_t>(offset));
    if (put < 0 && errno == EINTR) continue;
    if (put <= 0) fail(put == 0 ? ENOSPC : errno);
    bytes = bytes.subspan(put);
    offset += put;
  }
}

FileHandle open_to_read(const std::string& path) {
  FileHandle file(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
  if (!file.is_open()) fail();
  return file;
}

PendingFile::PendingFile(const std::string& path) : target_(path) {
  struct stat existing{};
  replaces_ = stat(path.c_str(), &existing) == 0;
  if (!replaces_ && errno != ENOENT) fail();
  if (replaces_) {
    // A rename would replace even a file that is marked as read-only.
    if (access(path.c_str(), W_OK) != 0) fail();
    std::error_code unresolved;
    const fs::path resolved = fs::canonical(path, unresolved);
    if (!unresolved) target_ = resolved;
  }
  handle_ = open_unnamed(target_);
  if (!handle_.is_open()) {
    temporary_ = create_temporary(target_, [&](const char* name) {
      handle_ = FileHandle(open(name, O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, new_file_mode));
      return handle_.is_open();
    });
  }
  if (replaces_) fchmod(descriptor_of(handle_), existing.st_mode & 0777);
}

PendingFile::~PendingFile() {
  handle_ = {};
  if (!temporary_.empty()) remove_file(temporary_);
  if (!former_.empty()) remove_file(former_);
}

void PendingFile::stage(bool keeps_former) {
  if (!handle_.is_open()) return;
  // EINVAL comes from a file system that cannot be flushed.
  if (fdatasync(descriptor_of(handle_)) != 0 && errno != EINVAL) fail();
  if (temporary_.empty()) {
    // linkat() cannot replace a file, so the way to the target is through a hidden name.
    const std::string source = path_in_proc(handle_);
    temporary_ = create_temporary(target_, [&](const char* name) {
      return linkat(AT_FDCWD, source.c_str(), AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0;
    });
  }
  handle_ = {};
  if (!keeps_former || !replaces_) return;
  try {
    former_ = create_temporary(target_,
                               [&](const char* name) { return link(target_.c_str(), name) == 0; });
  } catch (const std::system_error& error) {
    // FAT and some network drives have no links. There, only a failed rename cannot be undone.
    if (classify(error.code()) == FileFault::disk_full) throw;
  }
}

void PendingFile::commit() {
  stage(false);
  if (rename(temporary_.c_str(), target_.c_str()) != 0) fail();
  temporary_.clear();
  sync_folder_of(target_);
}

void PendingFile::roll_back() {
  if (!replaces_) remove_file(target_);
  // If even this fails, the former file is better left under its hidden name than removed.
  if (!former_.empty()) rename(std::exchange(former_, {}).c_str(), target_.c_str());
  sync_folder_of(target_);
}

FileLock::FileLock(std::string path)
    : path_(std::move(path)),
      handle_(open(path_.c_str(), O_CREAT | O_RDWR | O_CLOEXEC, new_file_mode)) {
  if (!handle_.is_open()) fail();
  if (flock(descriptor_of(handle_), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) return;
  // The last holder may have removed the file since it was opened here.
  struct stat opened{};
  struct stat named{};
  is_held_ = fstat(descriptor_of(handle_), &opened) == 0 && stat(path_.c_str(), &named) == 0 &&
             opened.st_ino == named.st_ino;
}

FileLock::~FileLock() {
  if (is_held_) remove_file(path_);
}

}  // namespace trama::platform
