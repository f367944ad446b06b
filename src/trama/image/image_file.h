#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "trama/core/bytes.h"
#include "trama/image/byte_image.h"
#include "trama/image/image.h"

namespace trama {

/// How a file's numbers relate to linear light. Alpha is always linear.
struct Encoding {
  /// `automatic` is sRGB for integer files and linear for floating-point ones.
  enum class Curve { automatic, srgb, linear, gamma };
  Curve curve = Curve::automatic;
  float gamma = 2.2F;
};

/// For maps of normals, heights or roughness, whose numbers are not light.
inline constexpr Encoding linear_encoding{Encoding::Curve::linear};

/// Decodes JPEG, PNG, TIFF, WebP, HEIC, camera RAW, OpenEXR, Radiance HDR, TGA or BMP, recognised
/// by content, to 1, 3 or 4 channels of finite values. It follows the file's rotation tag and, if
/// the encoding is automatic, its colour profile. `name` is the file to blame in errors.
Image decode_image(ByteView bytes, const std::string& name, Encoding encoding = {});
Image read_image(const std::string& path, Encoding encoding = {});

/// Decodes without applying any curve or profile, for textures: a quarter of the memory, and
/// faster. Deeper files are rounded, and floating-point ones are sRGB-encoded first.
ByteImage decode_byte_image(ByteView bytes, const std::string& name);

struct ImageWriteOptions {
  /// A file of sRGB integers says that it is sRGB. One with another curve says nothing.
  Encoding encoding;
  /// 16 bits a channel for PNG and TIFF, and 32-bit floats for EXR, instead of 8 bits and halves.
  bool deep = false;
  int jpeg_quality = 92;
};

/// `extension` is ".png", ".jpg", ".tif", ".exr" or ".hdr".
Bytes encode_image(const Image& image, const std::string& extension,
                   const ImageWriteOptions& options = {});
/// Chooses the format by the path's extension, and replaces the file whole or not at all.
void write_image(const std::string& path, const Image& image,
                 const ImageWriteOptions& options = {});
/// Throws what write_image would for a wrong extension or an unwritable path.
void require_writable_image(const std::string& path);

}  // namespace trama
