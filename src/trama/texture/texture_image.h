#pragma once

#include "trama/image/pyramid.h"
#include "trama/image/raster.h"

namespace trama {

/// As decode_texture_image() of texture.h, for files whose tags are not all to be followed. Numbers
/// that are not colours never go through a profile.
std::shared_ptr<const ImagePyramid> decode_texture_image(ByteView bytes, const std::string& name,
                                                         bool is_color, DecodeOptions options);

class EnvironmentMap;

/// As read_environment() of environment.h, with these options.
std::shared_ptr<const EnvironmentMap> read_environment(const std::string& path,
                                                       const DecodeOptions& options);

}  // namespace trama
