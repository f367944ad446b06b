#include "trama/core/file.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <system_error>

#include "trama/core/error.h"
#include "trama/core/text/text.h"

namespace trama {
namespace {

namespace fs = std::filesystem;

std::string remedy_for(int code, bool writing) {
  switch (code) {
    case ENOENT:
    case ENOTDIR:
      return writing ? "Create its folder, or choose another" : "Check the path";
    case EACCES:
    case EPERM:
    case EROFS:
      return writing ? "Choose a folder that you may write to" : "Check its permissions";
    case ENOSPC:
    case EDQUOT:
    case EFBIG:
      return "Free some space, or choose another disk";
    case EISDIR:
      return "Name a file, not a folder";
    default:
      return "Check the path and the disk";
  }
}

[[noreturn]] void fail(const std::string& path, int code, bool writing) {
  const std::string reason = std::generic_category().message(code);
  throw FileError(path, fmt::format("cannot be {} ({})", writing ? "written" : "read", reason),
                  remedy_for(code, writing));
}

void read_fully(int descriptor, const std::string& path, std::uint64_t offset,
                std::span<std::uint8_t> to) {
  while (!to.empty()) {
    const ssize_t got = pread(descriptor, to.data(), to.size(), static_cast<off_t>(offset));
    if (got < 0 && errno == EINTR) continue;
    if (got < 0) fail(path, errno, false);
    if (got == 0) throw FormatError(path, "the file is cut short", "Copy or download it again");
    to = to.subspan(got);
    offset += got;
  }
}

/// Calls `create` with hidden names beside `target` until one is free. Returns that name, or
/// nothing with errno set.
template <typename Create>
std::string claim_temporary_name(const std::string& target, const Create& create) {
  for (int attempt = 0;; ++attempt) {
    std::string name =
        fs::path(target).replace_filename(fmt::format(".trama-{}-{}.part", getpid(), attempt));
    if (create(name)) return name;
    if (errno != EEXIST) return {};
  }
}

std::string descriptor_path(int descriptor) { return fmt::format("/proc/self/fd/{}", descriptor); }

/// A file without a name in the folder of `target`, or -1 where it could not be named later.
int open_unnamed([[maybe_unused]] const std::string& target) {
#ifdef O_TMPFILE
  const std::string folder = fs::path(target).replace_filename(".");
  const int descriptor = open(folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0666);
  if (descriptor < 0 || access(descriptor_path(descriptor).c_str(), F_OK) == 0) return descriptor;
  close(descriptor);
#endif
  return -1;
}

}  // namespace

// O_NONBLOCK keeps a named pipe from hanging the open.
InputFile::InputFile(std::string path)
    : path_(std::move(path)), descriptor_(open(path_.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK)) {
  if (descriptor_ < 0) fail(path_, errno, false);
  struct stat status{};
  if (fstat(descriptor_, &status) != 0 || !S_ISREG(status.st_mode)) {
    close(descriptor_);
    if (S_ISDIR(status.st_mode)) fail(path_, EISDIR, false);
    throw FileError(path_, "is not an ordinary file", "Save its content to a file first");
  }
  size_ = status.st_size;
}

InputFile::~InputFile() { close(descriptor_); }

void InputFile::read(std::uint64_t offset, std::span<std::uint8_t> to) const {
  read_fully(descriptor_, path_, std::min(offset, size_), to);
}

Bytes InputFile::head(std::uint64_t count) const {
  Bytes bytes(std::min(count, size_));
  read(0, bytes);
  return bytes;
}

OutputFile::OutputFile(std::string path) : path_(std::move(path)), target_(path_) {
  struct stat existing{};
  const bool exists = stat(path_.c_str(), &existing) == 0;
  if (path_.empty()) fail(path_, ENOENT, true);
  if (path_.back() == '/' || (exists && S_ISDIR(existing.st_mode))) fail(path_, EISDIR, true);
  if (!exists && errno != ENOENT) fail(path_, errno, true);
  if (exists) {
    if (!S_ISREG(existing.st_mode)) {
      throw FileError(path_, "is not an ordinary file", "Name a file to write");
    }
    if (access(path_.c_str(), W_OK) != 0) fail(path_, errno, true);
    std::error_code unresolved;
    const fs::path resolved = fs::canonical(path_, unresolved);
    if (!unresolved) target_ = resolved;
  }
  descriptor_ = open_unnamed(target_);
  if (descriptor_ < 0) {
    temporary_ = claim_temporary_name(target_, [&](const std::string& name) {
      descriptor_ = open(name.c_str(), O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, 0666);
      return descriptor_ >= 0;
    });
  }
  if (descriptor_ < 0) fail(path_, errno, true);
  if (exists) fchmod(descriptor_, existing.st_mode & 0777);
}

OutputFile::~OutputFile() {
  close(descriptor_);
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

void OutputFile::append(ByteView bytes) {
  write_at(appended_, bytes);
  appended_ += bytes.size();
}

void OutputFile::write_at(std::uint64_t offset, ByteView bytes) const {
  while (!bytes.empty()) {
    const ssize_t put = pwrite(descriptor_, bytes.data(), bytes.size(), static_cast<off_t>(offset));
    if (put < 0 && errno == EINTR) continue;
    if (put <= 0) fail(path_, put == 0 ? ENOSPC : errno, true);
    bytes = bytes.subspan(put);
    offset += put;
  }
}

void OutputFile::read_at(std::uint64_t offset, std::span<std::uint8_t> to) const {
  read_fully(descriptor_, path_, offset, to);
}

void OutputFile::commit() {
  if (fdatasync(descriptor_) != 0 && errno != EINVAL) fail(path_, errno, true);
  if (temporary_.empty()) {
    const std::string source = descriptor_path(descriptor_);
    temporary_ = claim_temporary_name(target_, [&](const std::string& name) {
      return linkat(AT_FDCWD, source.c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) == 0;
    });
    if (temporary_.empty()) fail(path_, errno, true);
  }
  if (rename(temporary_.c_str(), target_.c_str()) != 0) fail(path_, errno, true);
  temporary_.clear();
}

Bytes read_file(const std::string& path, std::int64_t limit) {
  const InputFile file(path);
  if (file.size() > static_cast<std::uint64_t>(limit)) {
    throw LimitError(path,
                     fmt::format("is {}, and the limit for such a file is {}",
                                 format_bytes(file.size()), format_bytes(limit)),
                     "Check that it is the file you meant");
  }
  return file.head(file.size());
}

void write_file(const std::string& path, ByteView bytes) {
  OutputFile file(path);
  file.append(bytes);
  file.commit();
}

void require_writable(const std::string& path) {
  OutputFile probe(path);
  probe.append(bytes_of("?"));  // a full disk lets a file be created, but not grow
}

void make_folder(const std::string& path) {
  std::error_code error;
  fs::create_directories(path, error);
  if (error) fail(path, error.value(), true);
}

std::string file_name(const std::string& path) {
  const std::string trimmed = path.substr(0, path.find_last_not_of('/') + 1);
  return trimmed.substr(trimmed.rfind('/') + 1);
}

std::string file_extension(const std::string& path) {
  const std::string name = file_name(path);
  return lower_case(name.substr(std::min(name.rfind('.'), name.size())));
}

}  // namespace trama
