#pragma once

#include "trama/core/file.h"

namespace trama {

/// Walks through a file as ByteReader does through memory, so that a payload can be stepped over
/// unread. Whatever would pass the end throws FormatError, before anything is allocated.
class FileCursor {
 public:
  explicit FileCursor(const InputFile& file, std::uint64_t position = 0);

  /// Steps over `count` items of `item_size` bytes each, and returns where they begin.
  std::uint64_t skip(std::uint64_t count, std::uint64_t item_size = 1);
  /// Throws LimitError past limits::decompressed_bytes.
  Bytes take(std::uint64_t count, std::uint64_t item_size = 1);

  template <typename T>
  T read() {
    T value;
    file_->read(skip(sizeof(T)), {reinterpret_cast<std::uint8_t*>(&value), sizeof(T)});
    return value;
  }

  /// A u32 that must lie in low...high. `what` names it in the error.
  int read_count(std::string_view what, std::int64_t low, std::int64_t high);

  /// Throws FormatError, saying that the file is damaged because of `cause`.
  [[noreturn]] void fail(const std::string& cause) const;

  std::uint64_t position() const { return position_; }
  std::uint64_t remaining() const { return file_->size() - position_; }
  const std::string& path() const { return file_->path(); }

 private:
  const InputFile* file_;
  std::uint64_t position_ = 0;
};

}  // namespace trama
