#pragma once

#include <tiffio.h>

#include <array>

#include "trama/core/limits.h"
#include "trama/image/raster.h"

namespace trama::codecs {

/// A TIFF file in memory: `input` to read, or `output()` to write.
class MemoryTiff {
 public:
  MemoryTiff(ByteView input, const char* mode) : content_(input) {
    TIFFOpenOptions* options = TIFFOpenOptionsAlloc();
    TIFFOpenOptionsSetMaxSingleMemAlloc(options, limits::decompressed_bytes);
    TIFFOpenOptionsSetErrorHandlerExtR(options, note_error, this);
    TIFFOpenOptionsSetWarningHandlerExtR(options, note_warning, this);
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
  /// Whether libjpeg has filled in for data that was lost.
  bool lost_pixels() const { return lost_pixels_; }
  const Bytes& output() const { return output_; }

  template <typename T = std::uint16_t>
  T field(ttag_t tag) const {
    T value{};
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

  static int note_warning(TIFF* tiff, void* file, const char* origin, const char* format,
                          va_list values) {
    const std::string_view module = origin != nullptr ? origin : "";
    if (module != "JPEGLib" && module != "LibJpeg") return 1;
    self(file).lost_pixels_ = true;
    return note_error(tiff, file, origin, format, values);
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
  bool lost_pixels_ = false;
  TIFF* tiff_ = nullptr;
};

/// Moves past previews to the first image of full size. Returns false if there is none.
bool select_picture(const MemoryTiff& file);
/// Reads the profile, the rotation, the resolution and EXIF. `bytes` are those of the file.
void read_tiff_tags(const MemoryTiff& file, ByteView bytes, RasterLayout& layout);

}  // namespace trama::codecs
