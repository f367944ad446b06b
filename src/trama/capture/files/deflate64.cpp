// Deflate64, which Windows uses for large archives and which neither zlib nor libdeflate reads. It
// is RFC 1951's Deflate with a window of 64 KiB, two more distance codes, and 16 extra bits on the
// last length code.
#include "trama/capture/files/deflate64.h"

#include <algorithm>
#include <array>
#include <stdexcept>

namespace trama {
namespace {

struct BadStream : std::runtime_error {
  BadStream() : runtime_error("Deflate64") {}
};

/// The stream's bits, from the lowest of each byte.
class BitStream {
 public:
  explicit BitStream(const std::function<Bytes()>& next_input) : next_input_(next_input) {}

  /// The next 16 bits, with zeros past the end.
  std::uint32_t peek() {
    if (count_ < 16) refill();
    return bits_ & 0xFFFF;
  }
  std::uint32_t take(int count) {
    const std::uint32_t value = peek() & ((1U << count) - 1);
    if (count > count_) throw BadStream();
    bits_ >>= count;
    count_ -= count;
    return value;
  }
  void align() { take(count_ % 8); }

 private:
  void refill() {
    for (; count_ <= 56; count_ += 8) {
      if (position_ == input_.size()) {
        input_ = next_input_();
        position_ = 0;
        if (input_.empty()) return;
      }
      bits_ |= std::uint64_t{input_[position_++]} << count_;
    }
  }

  const std::function<Bytes()>& next_input_;
  Bytes input_;
  std::size_t position_ = 0;
  std::uint64_t bits_ = 0;
  int count_ = 0;
};

/// A canonical Huffman code, as a table with an entry for every pattern of its longest length.
class HuffmanCode {
 public:
  explicit HuffmanCode(ByteView lengths) {
    const int longest = std::ranges::max(lengths);
    table_.resize(std::size_t{1} << longest);
    std::uint32_t code = 0;
    for (int length = 1; length <= longest; ++length, code <<= 1) {
      for (std::size_t symbol = 0; symbol < lengths.size(); ++symbol) {
        if (lengths[symbol] != length) continue;
        if (code >> length != 0) throw BadStream();
        std::size_t pattern = 0;
        for (int bit = 0; bit < length; ++bit) pattern = pattern << 1 | (code >> bit & 1);
        for (; pattern < table_.size(); pattern += std::size_t{1} << length)
          table_[pattern] = symbol << 4 | length;
        ++code;
      }
    }
  }

  int read(BitStream& bits) const {
    const int entry = table_[bits.peek() & (table_.size() - 1)];
    if (entry == 0) throw BadStream();
    bits.take(entry & 15);
    return entry >> 4;
  }

 private:
  std::vector<std::uint16_t> table_;
};

class Deflate64Reader {
 public:
  Deflate64Reader(const std::function<Bytes()>& next_input, std::uint64_t count,
                  const std::function<void(ByteView)>& take)
      : bits_(next_input), left_(count), take_(take) {}

  void run() {
    for (bool was_last = false; left_ > 0;) {
      if (was_last) throw BadStream();
      was_last = bits_.take(1) != 0;
      const std::uint32_t kind = bits_.take(2);
      if (kind == 3) throw BadStream();
      if (kind == 0) read_stored_block();
      if (kind == 1) read_fixed_block();
      if (kind == 2) read_dynamic_block();
    }
    hand_over();
  }

 private:
  static constexpr std::size_t window_bytes = 1 << 16;
  static constexpr std::size_t piece_bytes = 1 << 20;
  static constexpr int end_of_block = 256;

  void hand_over() {
    if (handed_ < output_.size()) take_(ByteView(output_).subspan(handed_));
    output_.erase(output_.begin(), output_.end() - std::min(output_.size(), window_bytes));
    handed_ = output_.size();
  }

  void put(std::uint8_t byte) {
    output_.push_back(byte);
    --left_;
    if (output_.size() == piece_bytes) hand_over();
  }

  void read_stored_block() {
    bits_.align();
    const std::uint32_t size = bits_.take(16);
    if ((size ^ bits_.take(16)) != 0xFFFF) throw BadStream();
    for (std::uint32_t i = 0; i < size && left_ > 0; ++i) put(bits_.take(8));
  }

  void read_fixed_block() {
    Bytes lengths(288, 8);
    std::fill(&lengths[144], &lengths[256], 9);
    std::fill(&lengths[256], &lengths[280], 7);
    read_symbols(HuffmanCode(lengths), HuffmanCode(Bytes(32, 5)));
  }

  void read_dynamic_block() {
    constexpr std::array order{16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15};
    const std::size_t literals = bits_.take(5) + 257;
    const std::size_t total = literals + bits_.take(5) + 1;
    Bytes lengths(order.size());
    for (std::uint32_t i = 0, stated = bits_.take(4) + 4; i < stated; ++i)
      lengths[order[i]] = bits_.take(3);
    const HuffmanCode length_code(lengths);
    for (lengths.clear(); lengths.size() < total;) {
      const int symbol = length_code.read(bits_);
      if (symbol == 16 && lengths.empty()) throw BadStream();
      const std::uint8_t length = symbol < 16 ? symbol : symbol == 16 ? lengths.back() : 0;
      std::size_t repeats = 1;
      if (symbol >= 16) repeats = symbol == 18 ? 11 + bits_.take(7) : 3 + bits_.take(symbol - 14);
      lengths.resize(lengths.size() + repeats, length);
    }
    if (lengths.size() > total) throw BadStream();
    read_symbols(HuffmanCode(ByteView(lengths).first(literals)),
                 HuffmanCode(ByteView(lengths).subspan(literals)));
  }

  /// Lengths and distances are coded alike: after each `group` of codes comes one more extra bit.
  std::size_t read_offset(int code, int group) {
    if (code < 2 * group) return code;
    const int extra = code / group - 1;
    return ((group + code % group) << extra) + bits_.take(extra);
  }

  void read_symbols(const HuffmanCode& literals, const HuffmanCode& distances) {
    while (left_ > 0) {
      const int symbol = literals.read(bits_);
      if (symbol == end_of_block) return;
      if (symbol < end_of_block) {
        put(symbol);
        continue;
      }
      if (symbol > 285) throw BadStream();
      const std::size_t length =
          3 + (symbol == 285 ? bits_.take(16) : read_offset(symbol - 257, 4));
      const std::size_t distance = 1 + read_offset(distances.read(bits_), 2);
      if (distance > output_.size()) throw BadStream();
      for (std::size_t i = 0; i < length && left_ > 0; ++i) put(output_[output_.size() - distance]);
    }
  }

  BitStream bits_;
  std::uint64_t left_;
  const std::function<void(ByteView)>& take_;
  /// The window, and from `handed_` on what `take_` has not had yet.
  Bytes output_;
  std::size_t handed_ = 0;
};

}  // namespace

bool inflate64(const std::function<Bytes()>& next_input, std::uint64_t count,
               const std::function<void(ByteView)>& take) {
  try {
    Deflate64Reader(next_input, count, take).run();
    return true;
  } catch (const BadStream&) {
    return false;
  }
}

}  // namespace trama
