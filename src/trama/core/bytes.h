#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace trama {

static_assert(std::endian::native == std::endian::little, "files are read as little-endian");

using Bytes = std::vector<std::uint8_t>;
using ByteView = std::span<const std::uint8_t>;

inline ByteView bytes_of(std::string_view text) {
  return {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()};
}
inline std::string_view text_of(ByteView bytes) {
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

/// Reads packed little-endian values. Whatever would pass the end throws FormatError, before
/// anything is allocated.
class ByteReader {
 public:
  /// `name` is the file to blame in errors.
  ByteReader(ByteView bytes, std::string name) : bytes_(bytes), name_(std::move(name)) {}

  /// The next `count` items of `item_size` bytes each.
  ByteView take(std::uint64_t count, std::size_t item_size = 1);

  template <typename T>
  T read() {
    T value;
    std::memcpy(&value, take(sizeof(T)).data(), sizeof(T));
    return value;
  }

  template <typename T>
  std::vector<T> read_array(std::uint64_t count) {
    const ByteView raw = take(count, sizeof(T));
    std::vector<T> values(count);
    if (count > 0) std::memcpy(values.data(), raw.data(), raw.size());
    return values;
  }

  /// A u32 length and that many bytes.
  std::string read_string();
  /// An f32 that must lie in low...high. `what` names it in the error.
  float read_float(std::string_view what, float low, float high);
  /// A u32 that must lie in low...high.
  int read_count(std::string_view what, std::int64_t low, std::int64_t high);

  /// Throws FormatError, saying that the file is damaged because of `cause`.
  [[noreturn]] void fail(const std::string& cause) const;

  std::size_t position() const { return position_; }
  std::size_t remaining() const { return bytes_.size() - position_; }
  const std::string& name() const { return name_; }

 private:
  ByteView bytes_;
  std::string name_;
  std::size_t position_ = 0;
};

/// Writes what ByteReader reads.
class ByteWriter {
 public:
  void append(ByteView bytes);

  template <typename T>
  void write(const T& value) {
    append({reinterpret_cast<const std::uint8_t*>(&value), sizeof(T)});
  }

  /// The items of a vector, array or span, without a count.
  template <typename Range>
  void write_array(const Range& values) {
    append({reinterpret_cast<const std::uint8_t*>(values.data()), std::span(values).size_bytes()});
  }

  void write_string(std::string_view text);
  void write_count(std::size_t count) { write(static_cast<std::uint32_t>(count)); }

  const Bytes& bytes() const { return bytes_; }
  Bytes release() { return std::move(bytes_); }

 private:
  Bytes bytes_;
};

/// A size as people read it: "3.9 MB", where 1 MB is 1,000,000 bytes.
std::string format_bytes(std::uint64_t bytes);
/// A count with commas between the thousands.
std::string format_count(std::uint64_t count);

}  // namespace trama
