#pragma once

#include <memory>
#include <span>

#include "trama/capture/capture.h"
#include "trama/core/buffer.h"
#include "trama/core/progress.h"
#include "trama/core/scratch_file.h"

namespace trama {

/// A brick is a square of 8 x 8 texels with their values in all of a capture's shots (photographs).
/// Fits work brick by brick, so that they never need the whole capture at once.
inline constexpr int brick_side = 8;
inline constexpr std::size_t brick_texels = 64;

/// How many bricks cover `texels` in a row or a column.
constexpr int bricks_along(int texels) { return (texels + brick_side - 1) / brick_side; }

/// A capture, rearranged from photographs into bricks. It stays in memory if it fits in
/// `memory_bytes`. Otherwise it is decoded on demand where the capture allows that, or else kept in
/// a ScratchFile.
class SampleStore {
 public:
  /// The capture must outlive it.
  SampleStore(const Capture& capture, std::uint64_t memory_bytes, const Progress& progress);

  /// The buffers of each thread that fills a store.
  static std::uint64_t reader_bytes(const CaptureInfo& capture);

  const CaptureInfo& info() const { return capture_.info(); }
  int bricks_across() const { return bricks_along(info().width); }
  int bricks_down() const { return bricks_along(info().height); }
  std::size_t brick_count() const {
    return static_cast<std::size_t>(bricks_across()) * bricks_down();
  }
  /// The number of floats in a brick.
  std::size_t brick_size() const { return info().shots.size() * 3 * brick_texels; }

  /// Fills `encoded` with sRGB-encoded values as [shot][channel][8 * y + x]. Bricks are numbered in
  /// rows, and texels past the capture's edge repeat the last one. Any thread may call it.
  void read(std::size_t brick, std::span<float> encoded) const;
  /// The same for some of the shots, in rising order.
  void read(std::size_t brick, std::span<const std::uint32_t> shots,
            std::span<float> encoded) const;

 private:
  /// Samples are stored by groups of shots, then by brick: this is where a shot of a brick begins.
  std::uint64_t offset(std::size_t brick, std::size_t shot) const;
  std::size_t shot_bytes() const { return 3 * brick_texels * sample_bytes_; }
  void store_group(std::size_t group);
  void store_brick(std::size_t brick);
  void decode_brick(std::size_t brick, std::span<float> encoded) const;
  void load(std::size_t brick, std::size_t first_shot, std::size_t count, float* encoded) const;

  const Capture& capture_;
  /// 1 for 8-bit codes, or 2 for half floats.
  std::size_t sample_bytes_;
  std::size_t group_shots_ = 1;
  Buffer<std::uint8_t> memory_;
  std::unique_ptr<ScratchFile> spill_;
};

}  // namespace trama
