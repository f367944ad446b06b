#include "trama/core/bytes.h"

#include <fmt/core.h>

#include "trama/core/error.h"

namespace trama {

ByteView ByteReader::take(std::uint64_t count, std::size_t item_size) {
  if (item_size != 0 && count > remaining() / item_size) {
    fail(fmt::format("it claims more data than the {} bytes that are left",
                     format_count(remaining())));
  }
  const ByteView taken = bytes_.subspan(position_, count * item_size);
  position_ += taken.size();
  return taken;
}

std::string ByteReader::read_string() { return std::string(text_of(take(read<std::uint32_t>()))); }

float ByteReader::read_float(std::string_view what, float low, float high) {
  const auto value = read<float>();
  if (value >= low && value <= high) return value;
  fail(fmt::format("{} is {}, outside {} to {}", what, value, low, high));
}

int ByteReader::read_count(std::string_view what, std::int64_t low, std::int64_t high) {
  const std::int64_t value = read<std::uint32_t>();
  if (value >= low && value <= high) return static_cast<int>(value);
  fail(fmt::format("{} is {}, outside {} to {}", what, format_count(value), low,
                   format_count(high)));
}

void ByteReader::fail(const std::string& cause) const {
  throw FormatError(name_, "the file is damaged or cut short: " + cause,
                    "Copy or download it again, or make it anew");
}

void ByteWriter::append(ByteView bytes) { bytes_.insert(bytes_.end(), bytes.begin(), bytes.end()); }

void ByteWriter::write_string(std::string_view text) {
  write_count(text.size());
  append(bytes_of(text));
}

std::string format_bytes(std::uint64_t bytes) {
  if (bytes < 1000) return fmt::format("{} bytes", bytes);
  auto amount = static_cast<double>(bytes);
  for (const char* unit : {"kB", "MB", "GB", "TB"}) {
    amount /= 1000;
    if (amount < 999.5) return fmt::format("{:.3g} {}", amount, unit);
  }
  return fmt::format("{:.0f} TB", amount);
}

std::string format_count(std::uint64_t count) {
  if (count < 1000) return std::to_string(count);
  return fmt::format("{},{:03}", format_count(count / 1000), count % 1000);
}

}  // namespace trama
