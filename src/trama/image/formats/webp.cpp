// WebP, lossy and lossless, through libwebp.
#include <webp/decode.h>
#include <webp/demux.h>

#include "trama/core/error.h"
#include "trama/image/color/color_profile.h"
#include "trama/image/formats/codecs.h"
#include "trama/image/formats/tags.h"

namespace trama::codecs {
namespace {

void read_webp_tags(ByteView bytes, RasterLayout& layout) {
  const WebPData data{bytes.data(), bytes.size()};
  const std::unique_ptr<WebPDemuxer, void (*)(WebPDemuxer*)> file(WebPDemux(&data),
                                                                  WebPDemuxDelete);
  if (!file) return;
  const auto with_chunk = [&](const char* tag, void (*use)(ByteView, RasterLayout&)) {
    WebPChunkIterator found{};
    if (WebPDemuxGetChunk(file.get(), tag, 1, &found) == 0) return;
    const ByteView chunk{found.chunk.bytes, found.chunk.size};  // which lies in `bytes`
    WebPDemuxReleaseChunkIterator(&found);
    use(chunk, layout);
  };
  with_chunk("ICCP", adopt_icc_profile);
  with_chunk("EXIF", read_exif);
}

}  // namespace

Raster decode_webp(ByteView bytes, const std::string& name, Extent extent) {
  ByteReader riff(bytes, name);
  riff.take(4);
  const std::size_t stated_size = riff.read<std::uint32_t>();
  if (stated_size > riff.remaining()) fail_damaged(name, "WebP", "it is cut short");
  WebPBitstreamFeatures features{};
  if (WebPGetFeatures(bytes.data(), bytes.size(), &features) != VP8_STATUS_OK) {
    fail_damaged(name, "WebP", "its header is not valid");
  }
  if (features.has_animation != 0) {
    throw FormatError(name, "is an animated WebP image", "Save one frame of it");
  }
  require_image_size(name, features.width, features.height);
  // A lossless picture of one colour takes some 30 bytes at any size, so no size is implausible.
  Raster raster({.width = features.width,
                 .height = features.height,
                 .channels = features.has_alpha != 0 ? 4 : 3,
                 .format = "WebP"});
  read_webp_tags(bytes, raster);
  if (extent == Extent::header) return raster;

  raster.allocate();
  const auto decode_into = raster.has_alpha() ? WebPDecodeRGBAInto : WebPDecodeRGBInto;
  if (decode_into(bytes.data(), bytes.size(), raster.row(0), raster.samples().size(),
                  static_cast<int>(raster.row_bytes())) == nullptr) {
    fail_damaged(name, "WebP", "its pixels cannot be unpacked");
  }
  return raster;
}

}  // namespace trama::codecs
