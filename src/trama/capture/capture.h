#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "trama/capture/directions/direction.h"
#include "trama/capture/finding.h"
#include "trama/image/image.h"

namespace trama {

/// One photograph: its indices in the lists of lights and views.
struct Shot {
  int light = 0;
  int view = 0;
  friend bool operator==(Shot, Shot) = default;
};

struct CaptureInfo {
  /// The file or folder, as the user named it.
  std::string path;
  std::string format;
  int width = 0;
  int height = 0;
  /// Distinct directions, each used by some shot.
  std::vector<Direction> lights;
  std::vector<Direction> views;
  /// No pair appears twice, and any may be missing. Sorted by view, then light.
  std::vector<Shot> shots;
  /// The sample's physical width, or 0 where it is not known.
  float width_mm = 0;
  /// What the reader found in the files, and what it assumed where they say nothing.
  std::vector<Finding> findings;
  /// The options that it was read with, for a material to keep (reading/reading_record.h).
  std::vector<Finding> reading;
  /// The size before a reduction (reduced_capture.h), or 0 if there was none.
  int full_width = 0;
  int full_height = 0;
  /// About the memory that a thread takes to decode one photograph, whatever part of it is used.
  std::uint64_t decoding_bytes = 0;

  std::size_t texel_count() const { return static_cast<std::size_t>(width) * height; }
};

/// A run of shots, and a run of texels numbered `y * width + x`.
struct SampleBlock {
  std::size_t first_shot = 0;
  std::size_t shot_count = 0;
  std::size_t first_texel = 0;
  std::size_t texel_count = 0;
};

/// Photographs of a flat sample, read on demand and from any number of threads. Values are what
/// the camera saw: linear Rec. 709, finite, not negative, with the light's cosine included.
class Capture {
 public:
  /// Which blocks are cheap to read.
  enum class Access {
    /// Any part of a shot costs as much as all of it. Read each shot once, whole.
    by_shot,
    /// The cost follows the block's size. Some hundreds of texels of many shots are efficient.
    any_block,
  };

  virtual ~Capture() = default;

  virtual const CaptureInfo& info() const = 0;
  virtual Access access() const = 0;

  /// Fills `rgb` as [shot][channel][texel], on the calling thread.
  virtual void read(const SampleBlock& block, std::span<float> rgb) const = 0;

  /// Fills `rgb` as [shot][channel][texel] with all shots of some dozens of texels, which need not
  /// be neighbours. Fits stream an `any_block` capture through this.
  virtual void read_texels(std::span<const std::uint32_t> texels, std::span<float> rgb) const;

  /// Gets some whole rows, as [channel][texel].
  using StripVisitor = std::function<void(std::span<const float>)>;
  /// Hands over one shot from top to bottom, at the cost of reading it once. The strips are small
  /// where the capture allows that.
  virtual void read_strips(std::size_t shot, const StripVisitor& visit) const;

  /// Whether every value is exactly an 8-bit sRGB code, so that bytes hold the capture whole.
  virtual bool is_srgb8() const { return false; }
  /// One whole shot as the nearest 8-bit sRGB codes, [channel][texel].
  virtual void read_srgb8(std::size_t shot, std::span<std::uint8_t> codes) const;
};

/// One photograph as an image.
Image read_shot(const Capture& capture, std::size_t shot);

}  // namespace trama
