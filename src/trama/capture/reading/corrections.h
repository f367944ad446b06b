#pragma once

#include "trama/capture/reading/source.h"

// What a file's conventions and the user's overrides do to a photograph, for every format: TexelMap
// for where things are, and ValueCorrection for colour and brightness. Each says when it changes
// nothing, because 8-bit photographs are then passed on as bytes. A rig's faults are left to rig/.
namespace trama {

/// Where each texel of a capture lies in the stored images, which the user may turn and crop.
class TexelMap {
 public:
  /// Throws RequestError, blaming `path`, for a crop that does not fit.
  TexelMap(const std::string& path, int stored_width, int stored_height,
           const CaptureOptions& options);

  int width() const { return crop_.width; }
  int height() const { return crop_.height; }
  /// The width of the turned images, before the crop.
  int uncropped_width() const { return turned_width_; }
  bool is_identity() const;
  /// Replaces each index of a texel by its index in a stored image.
  void to_stored(std::span<std::uint32_t> texels) const;

 private:
  Orientation orientation_;
  int stored_width_;
  int turned_width_;
  int turned_height_;
  Crop crop_;
};

/// Turns a source's linear values into what the camera saw: Rec. 709, finite and not negative.
class ValueCorrection {
 public:
  ValueCorrection() = default;
  /// For the shots of `info`.
  ValueCorrection(const Conventions& conventions, const CaptureInfo& info);

  /// `planes` are some texels of one shot, as [channel][texel].
  void apply(std::size_t shot, std::span<float> planes) const;

  /// Whether it does no more than put the channels in order.
  bool keeps_values() const { return keeps_values_; }
  /// As apply(), for 8-bit codes. It may be used only if keeps_values().
  void apply_to_codes(std::span<std::uint8_t> planes) const;

 private:
  Channels channels_ = Channels::rgb;
  /// For each shot: the scale, times the light's cosine where the stored values lack it.
  std::vector<float> gains_;
  bool keeps_values_ = true;
};

}  // namespace trama
