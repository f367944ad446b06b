#include "trama/capture/files/file_cursor.h"

#include <fmt/core.h>

#include "trama/core/error.h"

namespace trama {

FileCursor::FileCursor(const InputFile& file, std::uint64_t position) : file_(&file) {
  skip(position);
}

std::uint64_t FileCursor::skip(std::uint64_t count, std::uint64_t item_size) {
  if (item_size != 0 && count > remaining() / item_size) {
    fail(fmt::format("at byte {} it claims more data than the {} that follow",
                     format_count(position_), format_bytes(remaining())));
  }
  position_ += count * item_size;
  return position_ - count * item_size;
}

Bytes FileCursor::take(std::uint64_t count, std::uint64_t item_size) {
  const std::uint64_t start = skip(count, item_size);
  if (count * item_size > limits::decompressed_bytes) {
    throw LimitError(
        path(),
        fmt::format("has a header of {}, and the limit is {}", format_bytes(count * item_size),
                    format_bytes(limits::decompressed_bytes)),
        "Check that the file is whole");
  }
  Bytes bytes(count * item_size);
  file_->read(start, bytes);
  return bytes;
}

int FileCursor::read_count(std::string_view what, std::int64_t low, std::int64_t high) {
  const Bytes bytes = take(4);
  return ByteReader(bytes, path()).read_count(what, low, high);
}

void FileCursor::fail(const std::string& cause) const { ByteReader({}, path()).fail(cause); }

}  // namespace trama
