// The lossless codec for planes of 16-bit integers. docs/trama-format.md gives the bytes.
//
// 1. Predict each number from four neighbours, with weights fitted to the plane by least squares.
// 2. Zigzag-code the errors, and pack up to four small ones into a byte. Large ones go into a list
//    of exceptions.
// 3. Compress with zstd, which here serves mostly as a Huffman coder.

#include "trama/material/container/planes.h"

#include <fmt/core.h>
#include <zstd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>

#include "trama/core/limits.h"
#include "trama/core/parallel.h"

namespace trama {
namespace {

/// zstd's levels: the fast one for noise, and one that searches for matches.
constexpr int fast_level = 1;
constexpr int search_level = 9;

/// Weights, in 64ths, of the neighbours to the left, above, above left and above right.
using Predictor = std::array<std::int8_t, 4>;
using Neighbours = std::array<int, 4>;

/// A byte that says that the number is in the list of 16-bit exceptions.
constexpr std::uint8_t escape = 255;

/// Calls `visit(index, neighbours)` in order. It returns the number at that index, which lets one
/// walk serve both ways. Neighbours outside the plane are zero.
template <typename Visit>
void walk(const std::int16_t* plane, std::size_t size, int width, const Visit& visit) {
  const std::vector<std::int16_t> zeros(width);
  for (std::size_t row = 0; row < size; row += width) {
    const std::int16_t* above = row == 0 ? zeros.data() : plane + row - width;
    int left = 0;
    int above_left = 0;
    for (int x = 0; x < width; ++x) {
      left =
          visit(row + x, Neighbours{left, above[x], above_left, x + 1 < width ? above[x + 1] : 0});
      above_left = above[x];
    }
  }
}

int predict(const Predictor& weights, const Neighbours& near) {
  const int from_above = weights[1] * near[1] + weights[2] * near[2] + weights[3] * near[3] + 32;
  return (weights[0] * near[0] + from_above) >> 6;
}

/// Least squares, by Gauss-Seidel sweeps over the normal equations.
Predictor fit_predictor(std::span<const std::int16_t> plane, int width) {
  std::array<std::array<std::int64_t, 5>, 4> sums{};
  // Four weights need only a sample of a large plane. An odd stride visits all columns of a plane
  // whose width is a power of two.
  constexpr int max_unsampled_size = 16384;
  constexpr int sample_stride = 7;
  const std::size_t stride = plane.size() > max_unsampled_size ? sample_stride : 1;
  for (std::size_t i = 1; i < plane.size(); i += stride) {
    const auto back = [&](std::size_t distance) { return i >= distance ? plane[i - distance] : 0; };
    const std::array<std::int64_t, 5> row{back(1), back(width), back(width + 1),
                                          width > 1 ? back(width - 1) : 0, plane[i]};
    for (int a = 0; a < 4; ++a) {
      for (int b = 0; b < 5; ++b) sums[a][b] += row[a] * row[b];
    }
  }
  std::array<double, 4> weights{};
  // Neighbours are strongly correlated, so convergence is slow, but a sweep costs next to nothing.
  constexpr int sweeps = 200;
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    for (int a = 0; a < 4; ++a) {
      auto rest = static_cast<double>(sums[a][4]);
      for (int b = 0; b < 4; ++b) rest -= b == a ? 0 : sums[a][b] * weights[b];
      // In 64ths, a weight must fit a signed byte.
      constexpr double max_weight = 1.9;
      weights[a] = std::clamp(rest / (sums[a][a] + 1.0), -max_weight, max_weight);
    }
  }
  Predictor predictor{};
  for (int a = 0; a < 4; ++a) predictor[a] = static_cast<std::int8_t>(std::lround(weights[a] * 64));
  return predictor;
}

Bytes compress(const Bytes& raw, int level) {
  const std::unique_ptr<ZSTD_CCtx, decltype(&ZSTD_freeCCtx)> context(ZSTD_createCCtx(),
                                                                     ZSTD_freeCCtx);
  ZSTD_CCtx_setParameter(context.get(), ZSTD_c_compressionLevel, level);
  if (level == fast_level) {
    // In noise, matches are chance and cost more than their literals: find as few as possible.
    ZSTD_CCtx_setParameter(context.get(), ZSTD_c_minMatch, 7);
    ZSTD_CCtx_setParameter(context.get(), ZSTD_c_hashLog, 6);
  }
  Bytes packed(ZSTD_compressBound(raw.size()));
  const std::size_t size =
      ZSTD_compress2(context.get(), packed.data(), packed.size(), raw.data(), raw.size());
  if (ZSTD_isError(size) != 0) throw std::bad_alloc();
  packed.resize(size);
  return packed;
}

/// How many errors share a byte, given how large they are. zstd's Huffman code spends whole bits
/// on each byte, which wastes the less the more a byte holds.
struct Grouping {
  int per_byte;
  /// Errors from `radix - 1` up are exceptions.
  int radix;
};
constexpr std::array<Grouping, 4> groupings{{{1, escape + 1}, {2, 16}, {3, 6}, {4, 4}}};

Bytes pack_errors(const std::vector<std::uint16_t>& errors, Grouping grouping) {
  Bytes raw((errors.size() + grouping.per_byte - 1) / grouping.per_byte);
  Bytes exceptions;
  std::size_t i = 0;
  for (std::uint8_t& byte : raw) {
    for (int k = 0, place = 1; k < grouping.per_byte && i < errors.size(); ++k, ++i) {
      byte += place * std::min<int>(errors[i], grouping.radix - 1);
      place *= grouping.radix;
      if (errors[i] < grouping.radix - 1) continue;
      exceptions.push_back(errors[i] & 0xFF);
      exceptions.push_back(errors[i] >> 8);
    }
  }
  raw.insert(raw.end(), exceptions.begin(), exceptions.end());
  return raw;
}

/// The densest grouping that leaves few exceptions.
std::uint8_t choose_grouping(const std::vector<std::uint16_t>& errors) {
  std::array<std::size_t, groupings.size()> exceptions{};
  for (const std::uint16_t error : errors) {
    for (std::size_t g = 1; g < groupings.size(); ++g)
      exceptions[g] += error >= groupings[g].radix - 1;
  }
  std::uint8_t choice = 0;
  // An exception takes two more bytes, so frequent ones would undo what grouping saves.
  constexpr int errors_per_exception = 400;
  while (choice + 1U < groupings.size() &&
         exceptions[choice + 1] <= errors.size() / errors_per_exception)
    ++choice;
  return choice;
}

void unpack_plane(ByteReader from, int width, std::span<std::int16_t> plane) {
  const std::size_t size = plane.size();
  const auto predictor = from.read<Predictor>();
  const auto choice = from.read<std::uint8_t>();
  if (choice >= groupings.size()) from.fail("a plane has an unknown packing");
  const auto [per_byte, radix] = groupings[choice];
  const ByteView frame = from.take(from.remaining());
  const std::size_t grouped = (size + per_byte - 1) / per_byte;
  const std::uint64_t raw_size = ZSTD_getFrameContentSize(frame.data(), frame.size());
  if (raw_size < grouped || raw_size > grouped + 2 * size) from.fail("a plane has the wrong size");
  Bytes raw(raw_size);
  if (ZSTD_decompress(raw.data(), raw.size(), frame.data(), frame.size()) != raw.size()) {
    from.fail("a plane does not decompress");
  }

  // Split each byte into its errors.
  std::array<std::array<std::uint8_t, 4>, 256> digits{};
  for (int byte = 0; byte < 256; ++byte) {
    for (int k = 0, rest = byte; k < per_byte; ++k, rest /= radix) digits[byte][k] = rest % radix;
  }
  Bytes errors(grouped * per_byte + 4);
  for (std::size_t i = 0; i < grouped; ++i)
    std::memcpy(&errors[i * per_byte], digits[raw[i]].data(), 4);

  // Undo the zigzag code and the prediction.
  ByteReader exceptions(ByteView(raw).subspan(grouped), from.name());
  const int exception_mark = radix - 1;
  walk(plane.data(), size, width, [&](std::size_t i, const Neighbours& near) {
    const int folded = errors[i] == exception_mark ? exceptions.read<std::uint16_t>() : errors[i];
    return plane[i] = static_cast<std::int16_t>(predict(predictor, near) +
                                                ((folded >> 1) ^ -(folded & 1)));
  });
}

/// Finds the packed bytes of `count` planes, which hold `numbers` in all.
std::vector<ByteView> find_planes(ByteReader& from, std::size_t count, std::uint64_t numbers) {
  if (numbers * sizeof(std::int16_t) > limits::decompressed_bytes) {
    from.fail(fmt::format("it claims planes of {}, and the limit is {}",
                          format_bytes(numbers * sizeof(std::int16_t)),
                          format_bytes(limits::decompressed_bytes)));
  }
  std::vector<ByteView> packed;
  while (packed.size() < count) packed.push_back(from.take(from.read<std::uint32_t>()));
  return packed;
}

/// The numbers in the fewest whole planes that hold at least 4,096. This is part of the format.
std::size_t stack_size(int width, int height) {
  const std::size_t size = static_cast<std::size_t>(width) * height;
  return (4095 / size + 1) * size;
}

/// Predicts each number from its neighbours as well as this plane allows, and compresses the
/// errors. The result records its own length.
Bytes pack_plane(std::span<const std::int16_t> plane, int width) {
  const Predictor predictor = fit_predictor(plane, width);
  std::vector<std::uint16_t> errors(plane.size());
  walk(plane.data(), plane.size(), width, [&](std::size_t i, const Neighbours& near) {
    const auto error = static_cast<std::int16_t>(plane[i] - predict(predictor, near));
    errors[i] = static_cast<std::uint16_t>((error * 2) ^ (error >> 15));  // 0, -1, 1, -2, ...
    return plane[i];
  });
  const std::uint8_t choice = choose_grouping(errors);
  const Bytes raw = pack_errors(errors, groupings[choice]);
  Bytes frame = compress(raw, fast_level);
  if (frame.size() * 3 < raw.size()) {  // mostly runs, where a real search pays
    Bytes searched = compress(raw, search_level);
    if (searched.size() < frame.size()) frame = std::move(searched);
  }
  ByteWriter packed;
  packed.write_count(sizeof(predictor) + sizeof(choice) + frame.size());
  packed.write(predictor);
  packed.write(choice);
  packed.append(frame);
  return packed.release();
}

}  // namespace

void write_planes(ByteWriter& to, std::span<const Plane> planes, int width) {
  std::vector<Bytes> packed(planes.size());
  parallel_for(planes.size(), [&](std::size_t i) { packed[i] = pack_plane(planes[i], width); });
  for (const Bytes& bytes : packed) to.append(bytes);
}

std::vector<Plane> read_planes(ByteReader& from, int count, int width, int height) {
  const std::size_t size = static_cast<std::size_t>(width) * height;
  const std::vector<ByteView> packed = find_planes(from, count, size * count);
  std::vector<Plane> planes(count);
  parallel_for(count, [&](std::size_t i) {
    planes[i].resize(size);
    unpack_plane({packed[i], from.name()}, width, planes[i]);
  });
  return planes;
}

void write_stacked(ByteWriter& to, std::span<const std::int16_t> planes, int width, int height) {
  const std::size_t stack = stack_size(width, height);
  std::vector<Bytes> packed((planes.size() + stack - 1) / stack);
  parallel_runs(planes.size(), stack, [&](std::size_t begin, std::size_t end) {
    packed[begin / stack] = pack_plane(planes.subspan(begin, end - begin), width);
  });
  for (const Bytes& bytes : packed) to.append(bytes);
}

Plane read_stacked(ByteReader& from, std::size_t count, int width, int height) {
  const std::size_t stack = stack_size(width, height);
  const std::size_t numbers = count * width * height;
  const std::vector<ByteView> packed = find_planes(from, (numbers + stack - 1) / stack, numbers);
  Plane planes(numbers);
  parallel_runs(numbers, stack, [&](std::size_t begin, std::size_t end) {
    unpack_plane({packed[begin / stack], from.name()}, width,
                 std::span(planes).subspan(begin, end - begin));
  });
  return planes;
}

}  // namespace trama
