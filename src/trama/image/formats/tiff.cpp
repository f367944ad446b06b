// TIFF through libtiff: the first image of a file, in strips or tiles, interleaved or in planes.
#include <tiffio.h>

#include <array>

#include "trama/core/error.h"
#include "trama/core/half.h"
#include "trama/core/limits.h"
#include "trama/image/formats/codecs.h"

namespace trama::codecs {
namespace {

/// A TIFF file in memory: `input` to read, or `output()` to write.
class MemoryTiff {
 public:
  MemoryTiff(ByteView input, const char* mode) : content_(input) {
    TIFFOpenOptions* options = TIFFOpenOptionsAlloc();
    TIFFOpenOptionsSetMaxSingleMemAlloc(options, limits::decompressed_bytes);
    TIFFOpenOptionsSetErrorHandlerExtR(options, note_error, this);
    TIFFOpenOptionsSetWarningHandlerExtR(
        options, [](TIFF*, void*, const char*, const char*, va_list) { return 1; }, nullptr);
    tiff_ = TIFFClientOpenExt(
        "image", mode, this, read, write, seek, [](thandle_t) { return 0; },
        [](thandle_t file) -> toff_t { return self(file).content_.size(); }, nullptr, nullptr,
        options);
    TIFFOpenOptionsFree(options);
  }
  ~MemoryTiff() {
    if (tiff_ != nullptr) TIFFClose(tiff_);
  }
  MemoryTiff(const MemoryTiff&) = delete;
  MemoryTiff& operator=(const MemoryTiff&) = delete;

  TIFF* get() const { return tiff_; }
  const std::string& error() const { return error_; }
  const Bytes& output() const { return output_; }

  template <typename T = std::uint16_t>
  T field(ttag_t tag) const {
    T value = 0;
    TIFFGetFieldDefaulted(tiff_, tag, &value);
    return value;
  }

 private:
  static MemoryTiff& self(void* file) { return *static_cast<MemoryTiff*>(file); }

  static int note_error(TIFF*, void* file, const char*, const char* format, va_list values) {
    std::array<char, 256> text{};
    std::vsnprintf(text.data(), text.size(), format, values);
    self(file).error_ = text.data();
    return 1;
  }

  static tmsize_t read(thandle_t file, void* to, tmsize_t count) {
    MemoryTiff& tiff = self(file);
    if (tiff.position_ >= tiff.content_.size()) return 0;
    const auto size = std::min<std::size_t>(count, tiff.content_.size() - tiff.position_);
    std::memcpy(to, &tiff.content_[tiff.position_], size);
    tiff.position_ += size;
    return static_cast<tmsize_t>(size);
  }

  static tmsize_t write(thandle_t file, void* from, tmsize_t count) {
    MemoryTiff& tiff = self(file);
    tiff.output_.resize(std::max<std::size_t>(tiff.output_.size(), tiff.position_ + count));
    std::memcpy(tiff.output_.data() + tiff.position_, from, count);
    tiff.content_ = tiff.output_;
    tiff.position_ += count;
    return count;
  }

  static toff_t seek(thandle_t file, toff_t offset, int from) {
    MemoryTiff& tiff = self(file);
    const toff_t base = from == SEEK_SET   ? 0
                        : from == SEEK_CUR ? tiff.position_
                                           : tiff.content_.size();
    return tiff.position_ = base + offset;
  }

  ByteView content_;
  Bytes output_;
  toff_t position_ = 0;
  std::string error_ = "its layout is not valid";
  TIFF* tiff_ = nullptr;
};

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

/// Reads grey or RGB samples of whole bytes, at their full depth.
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

Orientation orientation_of(int tag) {
  return {.transpose = tag >= ORIENTATION_LEFTTOP,
          .flip_x = tag % 4 == 2 || tag % 4 == 3,
          .flip_y = tag != 0 && (tag % 4 == 3 || tag % 4 == 0)};
}

}  // namespace

Raster decode_tiff(ByteView bytes, const std::string& name, Extent extent) {
  const MemoryTiff file(bytes, "rm");
  if (file.get() == nullptr) fail_damaged(name, "TIFF", file.error());
  const auto width = file.field<std::uint32_t>(TIFFTAG_IMAGEWIDTH);
  const auto height = file.field<std::uint32_t>(TIFFTAG_IMAGELENGTH);
  require_image_size(name, width, height);

  const int bits = file.field(TIFFTAG_BITSPERSAMPLE);
  const int stored = file.field(TIFFTAG_SAMPLESPERPIXEL);
  const int photometric = file.field(TIFFTAG_PHOTOMETRIC);
  const int colors = photometric == PHOTOMETRIC_MINISBLACK && stored < 3 ? 1 : 3;
  if (file.field(TIFFTAG_SAMPLEFORMAT) == SAMPLEFORMAT_INT) {
    throw FormatError(name, "is a TIFF of signed integers, which have no agreed black and white",
                      "Save it with unsigned integers or floats");
  }
  const bool is_float = file.field(TIFFTAG_SAMPLEFORMAT) == SAMPLEFORMAT_IEEEFP;
  const bool is_plain = (photometric == PHOTOMETRIC_MINISBLACK || photometric == PHOTOMETRIC_RGB) &&
                        stored >= colors &&
                        (bits == 16 || (is_float ? bits == 32 || bits == 64 : bits == 8));
  std::uint16_t extra_count = 0;
  const std::uint16_t* extras = nullptr;
  TIFFGetFieldDefaulted(file.get(), TIFFTAG_EXTRASAMPLES, &extra_count, &extras);
  const int extra = extra_count > 0 ? extras[0] : EXTRASAMPLE_UNSPECIFIED;
  const bool has_alpha = extra != EXTRASAMPLE_UNSPECIFIED && stored > colors;

  Raster raster({.width = static_cast<int>(width),
                 .height = static_cast<int>(height),
                 .channels = (is_plain ? colors : 3) + (has_alpha ? 1 : 0),
                 .premultiplied = has_alpha && (!is_plain || extra == EXTRASAMPLE_ASSOCALPHA),
                 .format = "TIFF"});
  if (is_plain && bits > 8) raster.sample = is_float ? Raster::Sample::f32 : Raster::Sample::u16;
  raster.min_file_bytes =
      raster.pixel_count() * bits / 8 / max_compression_ratio(file.field(TIFFTAG_COMPRESSION));
  const Orientation orientation = orientation_of(file.field(TIFFTAG_ORIENTATION));
  if (extent == Extent::header) {
    if (orientation.transpose) std::swap(raster.width, raster.height);
    return raster;
  }
  require_plausible(raster, name, bytes.size());
  raster.allocate();
  if (!(is_plain ? read_samples(file, raster) : read_as_rgba(file, raster))) {
    fail_damaged(name, "TIFF", file.error());
  }
  return reoriented(std::move(raster), orientation);
}

Bytes encode_tiff(const Raster& raster) {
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
