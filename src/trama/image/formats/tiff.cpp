// TIFF through libtiff: the first full-size image of a file, in strips or tiles, interleaved or in
// planes.
#include "trama/core/error.h"
#include "trama/core/half.h"
#include "trama/core/limits.h"
#include "trama/image/color/color_profile.h"
#include "trama/image/formats/codecs.h"
#include "trama/image/formats/tiff_file.h"

namespace trama::codecs {
namespace {

void copy_sample(const std::uint8_t* from, std::size_t size, const Raster& raster,
                 std::uint8_t* to) {
  if (size == raster.sample_bytes()) {
    std::memcpy(to, from, size);
    return;
  }
  std::uint64_t bits = 0;
  std::memcpy(&bits, from, size);
  const float value = size == 2 ? float_from_half(static_cast<std::uint16_t>(bits))
                                : static_cast<float>(std::bit_cast<double>(bits));
  std::memcpy(to, &value, sizeof value);
}

/// Reads grey, RGB or CMYK samples of whole bytes, at their full depth.
bool read_samples(const MemoryTiff& file, const Raster& raster) {
  TIFF* tiff = file.get();
  const bool tiled = TIFFIsTiled(tiff) != 0;
  const std::size_t width = raster.width;
  const std::size_t height = raster.height;
  const std::size_t block_width = tiled ? file.field<std::uint32_t>(TIFFTAG_TILEWIDTH) : width;
  const std::size_t block_height =
      file.field<std::uint32_t>(tiled ? TIFFTAG_TILELENGTH : TIFFTAG_ROWSPERSTRIP);
  const bool planar = file.field(TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE;
  const std::size_t size = file.field(TIFFTAG_BITSPERSAMPLE) / 8;
  const std::size_t step = size * (planar ? 1 : file.field(TIFFTAG_SAMPLESPERPIXEL));
  const tmsize_t block_bytes = tiled ? TIFFTileSize(tiff) : TIFFStripSize(tiff);
  if (block_height == 0 || block_bytes <= 0 || block_bytes > limits::decompressed_bytes)
    return false;
  const auto block = std::make_unique_for_overwrite<std::uint8_t[]>(block_bytes);

  const auto read_block = [&](std::size_t left, std::size_t top, int plane) {
    const tmsize_t got =
        tiled ? TIFFReadTile(tiff, block.get(), left, top, 0, plane)
              : TIFFReadEncodedStrip(tiff, TIFFComputeStrip(tiff, top, plane), block.get(), -1);
    const std::size_t rows = std::min(block_height, height - top);
    if (got < static_cast<tmsize_t>(rows * block_width * step)) return false;
    for (std::size_t y = 0; y < rows; ++y) {
      for (std::size_t x = 0; x < std::min(block_width, width - left); ++x) {
        std::uint8_t* pixel = raster.row(top + y) + (left + x) * raster.pixel_bytes();
        for (int c = 0; c < (planar ? 1 : raster.channels); ++c) {
          copy_sample(&block[(y * block_width + x) * step + c * size], size, raster,
                      pixel + (plane + c) * raster.sample_bytes());
        }
      }
    }
    return true;
  };
  for (int plane = 0; plane < (planar ? raster.channels : 1); ++plane) {
    for (std::size_t top = 0; top < height; top += block_height) {
      for (std::size_t left = 0; left < width; left += block_width) {
        if (!read_block(left, top, plane)) return false;
      }
    }
  }
  return true;
}

/// Lets libtiff turn palettes, YCbCr, inks and packed bits into bytes.
bool read_as_rgba(const MemoryTiff& file, const Raster& raster) {
  const auto rgba = std::make_unique_for_overwrite<std::uint32_t[]>(raster.pixel_count());
  if (TIFFReadRGBAImageOriented(file.get(), raster.width, raster.height, rgba.get(),
                                file.field(TIFFTAG_ORIENTATION), 1) == 0) {
    return false;
  }
  for (std::size_t i = 0; i < raster.pixel_count(); ++i) {
    std::memcpy(&raster.samples()[i * raster.channels], &rgba[i], raster.channels);
  }
  return true;
}

/// A bound on how far a compression shrinks even a blank image.
std::uint64_t max_compression_ratio(int compression) {
  if (compression == COMPRESSION_NONE) return 1;
  const bool is_usual = compression == COMPRESSION_LZW || compression == COMPRESSION_PACKBITS ||
                        compression == COMPRESSION_ADOBE_DEFLATE || compression == COMPRESSION_JPEG;
  return is_usual ? 4096 : max_other_ratio;
}

}  // namespace

Raster decode_tiff(ByteView bytes, const std::string& name, Extent extent) {
  const MemoryTiff file(bytes, "rm");
  if (file.get() == nullptr) fail_damaged(name, "TIFF", file.error());
  if (!select_picture(file)) {
    throw FormatError(name, "is a TIFF in which only a preview can be read",
                      "Save it anew, at its full size");
  }
  const auto width = file.field<std::uint32_t>(TIFFTAG_IMAGEWIDTH);
  const auto height = file.field<std::uint32_t>(TIFFTAG_IMAGELENGTH);
  require_image_size(name, width, height);

  const int bits = file.field(TIFFTAG_BITSPERSAMPLE);
  const int stored = file.field(TIFFTAG_SAMPLESPERPIXEL);
  const int photometric = file.field(TIFFTAG_PHOTOMETRIC);
  const bool is_cmyk = photometric == PHOTOMETRIC_SEPARATED && stored == 4 &&
                       (bits == 8 || bits == 16) && file.field(TIFFTAG_INKSET) == INKSET_CMYK &&
                       file.field(TIFFTAG_SAMPLEFORMAT) == SAMPLEFORMAT_UINT;
  const int colors = is_cmyk ? 4 : photometric == PHOTOMETRIC_MINISBLACK && stored < 3 ? 1 : 3;
  if (file.field(TIFFTAG_SAMPLEFORMAT) == SAMPLEFORMAT_INT) {
    throw FormatError(name, "is a TIFF of signed integers, which have no agreed black and white",
                      "Save it with unsigned integers or floats");
  }
  const bool is_float = file.field(TIFFTAG_SAMPLEFORMAT) == SAMPLEFORMAT_IEEEFP;
  const bool is_plain =
      (photometric == PHOTOMETRIC_MINISBLACK || photometric == PHOTOMETRIC_RGB || is_cmyk) &&
      stored >= colors && (bits == 16 || (is_float ? bits == 32 || bits == 64 : bits == 8));
  std::uint16_t extra_count = 0;
  const std::uint16_t* extras = nullptr;
  TIFFGetFieldDefaulted(file.get(), TIFFTAG_EXTRASAMPLES, &extra_count, &extras);
  const int extra = extra_count > 0 ? extras[0] : EXTRASAMPLE_UNSPECIFIED;
  const bool has_alpha = extra != EXTRASAMPLE_UNSPECIFIED && stored > colors;

  Raster raster({.width = static_cast<int>(width),
                 .height = static_cast<int>(height),
                 .channels = (is_plain ? colors : 3) + (has_alpha ? 1 : 0),
                 .premultiplied = has_alpha && (!is_plain || extra == EXTRASAMPLE_ASSOCALPHA),
                 .format = "TIFF",
                 .is_cmyk = is_cmyk});
  if (is_plain && bits > 8) raster.sample = is_float ? Raster::Sample::f32 : Raster::Sample::u16;
  raster.min_file_bytes =
      raster.pixel_count() * bits / 8 / max_compression_ratio(file.field(TIFFTAG_COMPRESSION));
  read_tiff_tags(file, bytes, raster);
  if (extent == Extent::header) return raster;
  require_plausible(raster, name, bytes.size());
  raster.allocate();
  if (!(is_plain ? read_samples(file, raster) : read_as_rgba(file, raster)) || file.lost_pixels()) {
    fail_damaged(name, "TIFF", file.error());
  }
  return raster;
}

Bytes encode_tiff(const Raster& raster, bool is_srgb) {
  const MemoryTiff file({}, "w");
  TIFF* tiff = file.get();
  if (tiff == nullptr) throw std::bad_alloc();
  TIFFSetField(tiff, TIFFTAG_IMAGEWIDTH, raster.width);
  TIFFSetField(tiff, TIFFTAG_IMAGELENGTH, raster.height);
  TIFFSetField(tiff, TIFFTAG_SAMPLESPERPIXEL, raster.channels);
  TIFFSetField(tiff, TIFFTAG_BITSPERSAMPLE, static_cast<int>(8 * raster.sample_bytes()));
  TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC,
               raster.channels < 3 ? PHOTOMETRIC_MINISBLACK : PHOTOMETRIC_RGB);
  TIFFSetField(tiff, TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG);
  TIFFSetField(tiff, TIFFTAG_COMPRESSION, COMPRESSION_ADOBE_DEFLATE);
  TIFFSetField(tiff, TIFFTAG_PREDICTOR, PREDICTOR_HORIZONTAL);
  TIFFSetField(tiff, TIFFTAG_ROWSPERSTRIP, 64);
  const std::uint16_t alpha = EXTRASAMPLE_UNASSALPHA;
  if (raster.has_alpha()) TIFFSetField(tiff, TIFFTAG_EXTRASAMPLES, 1, &alpha);
  if (is_srgb) {
    const Bytes& icc = srgb_icc_profile(raster.channels < 3);
    TIFFSetField(tiff, TIFFTAG_ICCPROFILE, static_cast<std::uint32_t>(icc.size()), icc.data());
  }
  Bytes row;  // the predictor overwrites what it is given
  bool done = true;
  for (int y = 0; done && y < raster.height; ++y) {
    row.assign(raster.row(y), raster.row(y + 1));
    done = TIFFWriteScanline(tiff, row.data(), y) == 1;
  }
  if (!done || TIFFFlush(tiff) != 1)
    throw RequestError("TIFF", file.error(), "Write a PNG instead");
  return file.output();
}

}  // namespace trama::codecs
