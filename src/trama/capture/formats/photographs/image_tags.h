#pragma once

#include "trama/capture/formats/image_set.h"

// What the images of a set say about themselves, settled once for all of them.
namespace trama {

/// Chooses `set.decoding`, takes the physical size from a scanner's dpi, and adds findings and
/// warnings for what it chose. `stored` has the layout as_stored of each entry.
void settle_image_tags(ImageSet& set, const std::vector<RasterLayout>& stored,
                       const CaptureOptions& options, const Progress& progress);

/// Time x ISO / f-number squared for each image, or none if they cannot be compared. An f-number or
/// an ISO that no image states counts as 1.
std::vector<float> exposures_of(const std::vector<RasterLayout>& layouts);

/// The layouts and the pixels that the set's images have once they are settled.
std::vector<RasterLayout> settled_layouts(const ImageSet& set, std::vector<RasterLayout> stored);
Raster decode_settled(const ImageSet& set, const std::string& name);

}  // namespace trama
