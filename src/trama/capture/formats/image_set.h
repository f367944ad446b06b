#pragma once

#include "trama/capture/files/file_set.h"
#include "trama/capture/reading/source.h"

namespace trama {

struct ImageEntry {
  /// The file's name in its FileSet.
  std::string name;
  DirectionPair pair;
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
};

/// Reads the header of every image, on all cores, and settles those that are bad. The size of
/// the capture is the one that most images have. Alpha is ignored.
std::unique_ptr<CaptureSource> open_image_set(ImageSet set, const CaptureOptions& options,
                                              const Progress& progress);

}  // namespace trama
