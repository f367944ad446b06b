#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "trama/core/bytes.h"
#include "trama/core/limits.h"
#include "trama/core/platform/file_handle.h"

// Paths are UTF-8 strings throughout the library.
namespace trama {

/// An open file that any number of threads can read at once. Failures throw FileError.
class InputFile {
 public:
  explicit InputFile(std::string path);

  const std::string& path() const { return path_; }
  std::uint64_t size() const { return size_; }
  /// Fills `to` from `offset`. Throws FormatError if the file ends first.
  void read(std::uint64_t offset, std::span<std::uint8_t> to) const;
  /// The first `count` bytes, or all of a shorter file.
  Bytes head(std::uint64_t count) const;

 private:
  std::string path_;
  platform::FileHandle handle_;
  std::uint64_t size_ = 0;
};

/// A file that takes the place of `path` only when commit() succeeds. Until then it has no name
/// where the system allows that, so not even a kill leaves anything behind.
class OutputFile {
 public:
  explicit OutputFile(std::string path);

  void append(ByteView bytes);
  /// May be called from several threads, for different ranges.
  void write_at(std::uint64_t offset, ByteView bytes) const;
  /// Reads back what was written, so that a file that is never committed can be scratch space.
  void read_at(std::uint64_t offset, std::span<std::uint8_t> to) const;
  /// How many bytes append() has written.
  std::uint64_t appended() const { return appended_; }
  void commit();

 private:
  friend class OutputSet;
  void stage();

  std::string path_;
  platform::PendingFile file_;
  std::uint64_t appended_ = 0;
};

/// Throws LimitError for a file larger than `limit`.
Bytes read_file(const std::string& path, std::int64_t limit = limits::decompressed_bytes);

/// Replaces the file whole or not at all.
void write_file(const std::string& path, ByteView bytes);

/// Throws the FileError that writing to `path` would, so that long work need not start.
void require_writable(const std::string& path);

/// Makes a folder and those above it, unless they exist.
void make_folder(const std::string& path);

/// The last part of a path, without trailing slashes.
std::string file_name(const std::string& path);
/// From the last dot of the file's name, in lower case: ".png". Empty if there is no dot.
std::string file_extension(const std::string& path);

}  // namespace trama
