#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <utility>

#include "trama/core/platform/file_system.h"

// Open files. Failures throw std::system_error, which core/file.h turns into messages for users.
namespace trama::platform {

/// Owns an open file. It has no position, so any number of threads can read and write at once.
class FileHandle {
 public:
  FileHandle() = default;
  /// Takes over the system's own handle, or -1 for none.
  explicit FileHandle(std::intptr_t native) : native_(native) {}
  ~FileHandle();
  FileHandle(FileHandle&& other) noexcept : native_(std::exchange(other.native_, -1)) {}
  FileHandle& operator=(FileHandle&& other) noexcept {
    std::swap(native_, other.native_);
    return *this;
  }

  bool is_open() const { return native_ != -1; }
  std::intptr_t native() const { return native_; }
  FileStatus status() const;
  /// Fills `to` from `offset`. Returns false if the file ends first.
  bool read_at(std::uint64_t offset, std::span<std::uint8_t> to) const;
  void write_at(std::uint64_t offset, std::span<const std::uint8_t> bytes) const;

 private:
  std::intptr_t native_ = -1;
};

/// Never waits, not even for a named pipe that has no writer.
FileHandle open_to_read(const std::string& path);

/// A new file that atomically replaces `path` on commit(), and otherwise vanishes. If `path`
/// exists, links to it are followed and its permissions are kept.
class PendingFile {
 public:
  explicit PendingFile(const std::string& path);
  ~PendingFile();
  PendingFile(const PendingFile&) = delete;
  PendingFile& operator=(const PendingFile&) = delete;

  const FileHandle& handle() const { return handle_; }
  /// Does all of commit() that can run out of space: flushes the content to the disk, gives it a
  /// hidden name, and closes it. With `keeps_former`, a file that it replaces gets one as well.
  void stage(bool keeps_former);
  /// Stages the file if need be, renames it, and flushes its folder.
  void commit();
  /// Undoes commit() as far as it can. The replaced file comes back only if stage() kept it.
  void roll_back();

 private:
  std::string target_;
  std::string temporary_;  // empty while the file has no name
  std::string former_;     // a hidden second name of the file that is replaced, or empty
  bool replaces_ = false;
  FileHandle handle_;
};

/// One attempt at an advisory lock between processes. The holder removes the lock file when it is
/// done, and the system releases the lock of a process that is killed.
class FileLock {
 public:
  /// Creates the lock file if need be, and does not wait. Where the file system has no locks,
  /// every attempt succeeds.
  explicit FileLock(std::string path);
  ~FileLock();
  FileLock(const FileLock&) = delete;
  FileLock& operator=(const FileLock&) = delete;

  bool is_held() const { return is_held_; }

 private:
  std::string path_;
  FileHandle handle_;
  bool is_held_ = false;
};

}  // namespace trama::platform
