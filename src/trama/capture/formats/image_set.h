#pragma once

#include <map>

#include "trama/capture/files/file_set.h"
#include "trama/capture/reading/source.h"

namespace trama {

struct ImageEntry {
  /// The file's name in its FileSet.
  std::string name;
  DirectionPair pair;
  ListedLamp lamp;
};

/// What DiLiGenT's side files say about the images.
struct Calibration {
  bool is_diligent = false;
  /// The colour of each image's light, by the image's name.
  std::map<std::string, Rgb> intensities;
  /// Texels are black where this is 0. It may be empty.
  Image mask;
  /// The curve to undo for the division.
  Encoding encoding;

  bool changes_pixels() const { return !intensities.empty() || !mask.empty(); }
};

/// Image files and their directions, however those became known.
struct ImageSet {
  /// The capture, as the user named it.
  std::string path;
  std::string format;
  std::shared_ptr<const FileSet> files;
  std::vector<ImageEntry> entries;
  /// With an automatic encoding, unless a side file states one.
  Conventions conventions{.encoding = {}};
  std::vector<Finding> findings;
  Calibration calibration;
  /// How every image is decoded. open_image_set() chooses it.
  DecodeOptions decoding;
};

/// Reads the header of every image, on all cores, and settles those that are bad. The size of
/// the capture is the one that most images have. Alpha is ignored.
std::unique_ptr<CaptureSource> open_image_set(ImageSet set, const CaptureOptions& options,
                                              const Progress& progress);

}  // namespace trama
