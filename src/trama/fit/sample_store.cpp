// Transposes a capture from whole photographs to bricks. Each task decodes a group of consecutive
// shots and stores it brick by brick, so that a group is written in one piece, and a brick is read
// in one piece from each group. Samples are kept sRGB-encoded, as bytes or half floats.

#include "trama/fit/sample_store.h"

#include <cstring>

#include "trama/core/parallel.h"
#include "trama/fit/brick_kernels.h"

namespace trama {
namespace {

/// Larger groups of shots make for longer reads of a brick. But a thread holds a whole group in
/// memory, and there must be enough groups to share among the threads.
constexpr int max_group_bytes = 8'000'000;
constexpr int min_groups = 16;
constexpr int max_group_shots = 32;

/// Copies one channel of a photograph into the bricks, which lie `stride` samples apart.
template <typename Sample>
void scatter_plane(const Sample* plane, int width, int height, Sample* bricks, std::size_t stride) {
  for (int top = 0; top < height; top += brick_side) {
    for (int left = 0; left < width; left += brick_side, bricks += stride) {
      for (int y = 0; y < brick_side; ++y) {
        const Sample* row = plane + static_cast<std::size_t>(std::min(top + y, height - 1)) * width;
        Sample* to = bricks + y * brick_side;
        if (left + brick_side <= width) {
          std::memcpy(to, row + left, brick_side * sizeof(Sample));
        } else {
          for (int x = 0; x < brick_side; ++x) to[x] = row[std::min(left + x, width - 1)];
        }
      }
    }
  }
}

template <typename Sample>
void scatter_shot(const Buffer<Sample>& planes, const CaptureInfo& info, std::uint8_t* first_brick,
                  std::size_t brick_bytes) {
  for (std::size_t c = 0; c < 3; ++c) {
    scatter_plane(&planes[c * info.texel_count()], info.width, info.height,
                  reinterpret_cast<Sample*>(first_brick) + c * brick_texels,
                  brick_bytes / sizeof(Sample));
  }
}

}  // namespace

SampleStore::SampleStore(const Capture& capture, std::uint64_t memory_bytes,
                         const Progress& progress)
    : capture_(capture), sample_bytes_(capture.is_srgb8() ? 1 : 2) {
  const std::size_t shots = info().shots.size();
  const std::uint64_t photograph_bytes = brick_count() * shot_bytes();
  const bool fits = shots * photograph_bytes <= memory_bytes;
  if (fits) memory_ = Buffer<std::uint8_t>(shots * photograph_bytes);
  if (capture.access() == Capture::Access::any_block) {
    group_shots_ = shots;
    if (fits) parallel_for(brick_count(), [&](std::size_t brick) { store_brick(brick); }, progress);
    return;
  }
  group_shots_ = std::clamp<std::size_t>(
      std::min(max_group_bytes / photograph_bytes, shots / min_groups), 1, max_group_shots);
  if (!fits) {
    spill_ =
        std::make_unique<ScratchFile>("photographs that exceed --memory", shots * photograph_bytes);
  }
  parallel_for((shots + group_shots_ - 1) / group_shots_,
               [&](std::size_t group) { store_group(group); }, progress);
}

std::uint64_t SampleStore::reader_bytes(const CaptureInfo& capture) {
  // A photograph as floats, with its texels' indices, as half floats, and staged for the disk.
  constexpr int texel_bytes = 12 + 4 + 6 + 6;
  return texel_bytes * capture.texel_count() + max_group_bytes;
}

std::uint64_t SampleStore::offset(std::size_t brick, std::size_t shot) const {
  const std::size_t first = shot / group_shots_ * group_shots_;
  const std::size_t count = std::min(group_shots_, info().shots.size() - first);
  return (first * brick_count() + brick * count + shot - first) * shot_bytes();
}

void SampleStore::store_group(std::size_t group) {
  const std::size_t first = group * group_shots_;
  const std::size_t count = std::min(group_shots_, info().shots.size() - first);
  const std::size_t brick_bytes = count * shot_bytes();
  Buffer<std::uint8_t> staged(spill_ ? brick_count() * brick_bytes : 0);
  std::uint8_t* const start = spill_ ? staged.data() : &memory_[offset(0, first)];
  const std::size_t samples = 3 * info().texel_count();
  if (sample_bytes_ == 1) {
    Buffer<std::uint8_t> codes(samples);
    for (std::size_t s = 0; s < count; ++s) {
      capture_.read_srgb8(first + s, codes);
      scatter_shot(codes, info(), start + s * shot_bytes(), brick_bytes);
    }
  } else {
    Buffer<float> values(samples);
    Buffer<std::uint16_t> halves(samples);
    for (std::size_t s = 0; s < count; ++s) {
      capture_.read({first + s, 1, 0, info().texel_count()}, values);
      encode_srgb(values);
      narrow_to_halves(values, halves.data());
      scatter_shot(halves, info(), start + s * shot_bytes(), brick_bytes);
    }
  }
  if (spill_) spill_->write_at(offset(0, first), staged);
}

void SampleStore::decode_brick(std::size_t brick, std::span<float> encoded) const {
  const int left = static_cast<int>(brick % bricks_across()) * brick_side;
  const int top = static_cast<int>(brick / bricks_across()) * brick_side;
  std::array<std::uint32_t, brick_texels> texels{};
  for (int i = 0; i < static_cast<int>(brick_texels); ++i) {
    texels[i] = std::min(top + i / brick_side, info().height - 1) * info().width +
                std::min(left + i % brick_side, info().width - 1);
  }
  capture_.read_texels(texels, encoded);
  encode_srgb(encoded);
}

void SampleStore::store_brick(std::size_t brick) {
  Buffer<float> encoded(brick_size());
  decode_brick(brick, encoded);
  std::uint8_t* const to = &memory_[offset(brick, 0)];
  if (sample_bytes_ == 2) {
    narrow_to_halves(encoded, reinterpret_cast<std::uint16_t*>(to));
    return;
  }
  for (std::size_t i = 0; i < encoded.size(); ++i) {
    to[i] = static_cast<std::uint8_t>(std::lrint(saturate(encoded[i]) * 255));
  }
}

void SampleStore::load(std::size_t brick, std::size_t first_shot, std::size_t count,
                       float* encoded) const {
  Bytes fetched(spill_ ? count * shot_bytes() : 0);
  if (spill_) spill_->read_at(offset(brick, first_shot), fetched);
  const std::uint8_t* const from = spill_ ? fetched.data() : &memory_[offset(brick, first_shot)];
  const std::span<float> to(encoded, count * 3 * brick_texels);
  if (sample_bytes_ == 1) {
    widen_codes(from, to);
  } else {
    widen_halves(reinterpret_cast<const std::uint16_t*>(from), to);
  }
}

void SampleStore::read(std::size_t brick, std::span<float> encoded) const {
  if (memory_.size() == 0 && !spill_) {
    decode_brick(brick, encoded.first(brick_size()));
    return;
  }
  const std::size_t shots = info().shots.size();
  for (std::size_t first = 0; first < shots; first += group_shots_) {
    load(brick, first, std::min(group_shots_, shots - first), &encoded[first * 3 * brick_texels]);
  }
}

void SampleStore::read(std::size_t brick, std::span<const std::uint32_t> shots,
                       std::span<float> encoded) const {
  constexpr std::size_t size = 3 * brick_texels;
  if (memory_.size() > 0) {
    for (std::size_t i = 0; i < shots.size(); ++i) load(brick, shots[i], 1, &encoded[i * size]);
    return;
  }
  Buffer<float> all(brick_size());
  read(brick, all);
  for (std::size_t i = 0; i < shots.size(); ++i)
    std::copy_n(&all[shots[i] * size], size, &encoded[i * size]);
}

}  // namespace trama
