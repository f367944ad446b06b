#pragma once

#include <string>

#include "trama/capture/capture.h"
#include "trama/core/progress.h"
#include "trama/image/image_file.h"

// Each writer streams its capture, and replaces the file whole or not at all.
namespace trama {

struct ImageArchiveOptions {
  /// As encode_image takes it. Empty loses the least: PNG for 8-bit sRGB captures, else EXR.
  std::string extension;
  ImageWriteOptions image;
};

/// A zip of images with their angles in their names, as Bonn's and btfzip's readers take them. A
/// physical size or an unusual encoding goes into a small text file beside them.
void write_image_archive(const Capture& capture, const std::string& path,
                         const ImageArchiveOptions& options = {}, const Progress& progress = {});

/// NumPy arrays `images` (shot, row, column, BGR) and `angles` (tl, pl, tv, pv in degrees). The
/// images are sRGB bytes for an 8-bit sRGB capture, and linear floats for any other.
void write_npz(const Capture& capture, const std::string& path, const Progress& progress = {});

}  // namespace trama
