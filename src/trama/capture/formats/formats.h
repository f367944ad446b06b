#pragma once

#include "trama/capture/files/file_set.h"
#include "trama/capture/formats/image_set.h"
#include "trama/capture/reading/source.h"

// The readers of the capture formats. Use them through open_capture().
namespace trama::formats {

using Source = std::unique_ptr<CaptureSource>;

/// Images that have their angles in their names, or else those of the one list among the files.
Source open_image_files(const std::string& path, std::shared_ptr<const FileSet> files,
                        const CaptureOptions& options, const Progress& progress);
/// The images that an `.lp` or CSV file means, without reading any.
ImageSet read_image_list(const std::string& path, const Progress& progress);
/// An `.lp` or CSV file, with its images near it.
Source open_image_list(const std::string& path, const CaptureOptions& options,
                       const Progress& progress);

/// Whether a file's first bytes are those of Bonn's DFMF, FMF, PVF or BDI, of any version.
bool is_bonn_container(ByteView head);
Source open_bonn_container(const std::string& path, const CaptureOptions& options,
                           const Progress& progress);

/// BIG 2 has no signature, so this goes by whether the first bytes could begin a chunk.
bool is_big(ByteView head);
Source open_big(const std::string& path);

bool is_npz(const ZipReader& archive);
Source open_npz(std::unique_ptr<const ZipReader> archive, const Progress& progress);

}  // namespace trama::formats
