#pragma once

#include <functional>

#include "trama/capture/reading/sample_kernels.h"
#include "trama/capture/reading/source.h"

namespace trama::formats {

/// Images that lie uncompressed, in rows from the top with the channels of a pixel side by side.
struct RawImages {
  struct Place {
    std::uint64_t offset = 0;
    Scalar scalar = Scalar::f32;
  };

  /// One for each record. The caller has checked that the bytes are there.
  std::vector<Place> places;
  /// One or two are grey. Those after the third are ignored.
  std::size_t channels = 3;
  /// Fills a span from an offset, on any thread.
  std::function<void(std::uint64_t, std::span<std::uint8_t>)> read;
};

/// Sets the description's access and depth. Integer images all have the same type.
std::unique_ptr<CaptureSource> open_raw_images(CaptureSource::Description description,
                                               RawImages images);

}  // namespace trama::formats
