// JPEG, baseline and progressive, through libjpeg-turbo.
#include <cstdio>
#include <cstdlib>

#include "trama/core/error.h"
#include "trama/image/formats/codecs.h"

// These need <cstdio> before them.
#include <jerror.h>
#include <jpeglib.h>

namespace trama::codecs {
namespace {

struct Errors : jpeg_error_mgr {
  Errors() {
    jpeg_std_error(this);
    error_exit = stop;
    emit_message = judge_warning;
  }

  [[noreturn]] static void stop(j_common_ptr codec) {
    auto& self = *static_cast<Errors*>(codec->err);
    self.format_message(codec, self.text);
    std::longjmp(self.jump, 1);
  }

  /// libjpeg only warns of lost data, and fills the gap with grey. That must not pass for a
  /// photograph.
  static void judge_warning(j_common_ptr codec, int level) {
    const int code = codec->err->msg_code;
    const bool is_padding = code == JWRN_EXTRANEOUS_DATA && codec->err->msg_parm.i[0] <= 16;
    const bool is_harmless = is_padding || code == JWRN_JFIF_MAJOR || code == JWRN_ADOBE_XFORM ||
                             code == JWRN_NOT_SEQUENTIAL;
    if (level < 0 && !is_harmless) stop(codec);
  }

  std::jmp_buf jump{};
  char text[JMSG_LENGTH_MAX]{};
};

/// Each scan costs a pass over the image, and a real file has about ten.
constexpr int max_scans = 256;

void limit_scans(j_common_ptr codec) {
  if (reinterpret_cast<j_decompress_ptr>(codec)->input_scan_number > max_scans) {
    ERREXIT(codec, JERR_BAD_SCAN_SCRIPT);
  }
}

template <typename Codec>
struct Session : Codec {
  Session() : Codec{} { this->err = &errors; }
  ~Session() { jpeg_destroy(reinterpret_cast<j_common_ptr>(static_cast<Codec*>(this))); }
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;

  Errors errors;
};

/// Photoshop, which writes nearly all such files, stores the inks inverted.
void rgb_from_inks(const Bytes& inks, std::uint8_t* rgb) {
  for (std::size_t x = 0; x < inks.size() / 4; ++x) {
    for (int c = 0; c < 3; ++c) rgb[3 * x + c] = (inks[4 * x + c] * inks[4 * x + 3] + 127) / 255;
  }
}

}  // namespace

Raster decode_jpeg(ByteView bytes, const std::string& name, Extent extent) {
  Session<jpeg_decompress_struct> jpeg;
  const auto run = [&](const auto& calls) {
    if (!finishes(jpeg.errors.jump, calls)) fail_damaged(name, "JPEG", jpeg.errors.text);
  };
  run([&] {
    jpeg_create_decompress(&jpeg);
    jpeg_mem_src(&jpeg, bytes.data(), bytes.size());
    jpeg_read_header(&jpeg, TRUE);
  });
  require_image_size(name, jpeg.image_width, jpeg.image_height);
  Raster raster({.width = static_cast<int>(jpeg.image_width),
                 .height = static_cast<int>(jpeg.image_height),
                 .channels = jpeg.num_components == 1 ? 1 : 3,
                 .format = "JPEG"});
  // A block of 64 pixels takes at least one bit, and this bound is half of that.
  raster.min_file_bytes = raster.pixel_count() / 1024;
  if (extent == Extent::header) return raster;
  require_plausible(raster, name, bytes.size());

  raster.allocate();
  Bytes inks(jpeg.num_components == 4 ? 4 * raster.width : 0);
  jpeg.out_color_space = !inks.empty() ? JCS_CMYK : raster.channels == 1 ? JCS_GRAYSCALE : JCS_RGB;
  jpeg_progress_mgr monitor{.progress_monitor = limit_scans};
  jpeg.progress = &monitor;
  run([&] {
    jpeg_start_decompress(&jpeg);
    for (int y = 0; y < raster.height; ++y) {
      JSAMPROW row = inks.empty() ? raster.row(y) : inks.data();
      jpeg_read_scanlines(&jpeg, &row, 1);
      rgb_from_inks(inks, raster.row(y));
    }
  });
  return raster;
}

Bytes encode_jpeg(const Raster& raster, int quality) {
  Session<jpeg_compress_struct> jpeg;
  unsigned char* buffer = nullptr;
  unsigned long size = 0;
  const bool done = finishes(jpeg.errors.jump, [&] {
    jpeg_create_compress(&jpeg);
    jpeg_mem_dest(&jpeg, &buffer, &size);
    jpeg.image_width = raster.width;
    jpeg.image_height = raster.height;
    jpeg.input_components = raster.channels;
    jpeg.in_color_space = raster.channels == 1   ? JCS_GRAYSCALE
                          : raster.channels == 3 ? JCS_RGB
                                                 : JCS_EXT_RGBX;
    jpeg_set_defaults(&jpeg);
    jpeg_set_quality(&jpeg, quality, TRUE);
    jpeg.optimize_coding = TRUE;
    // At a high quality, halved chroma would be the largest error: yarns are a pixel or two wide.
    if (quality >= 90) jpeg.comp_info[0].h_samp_factor = jpeg.comp_info[0].v_samp_factor = 1;
    jpeg_start_compress(&jpeg, TRUE);
    for (int y = 0; y < raster.height; ++y) {
      JSAMPROW row = raster.row(y);
      jpeg_write_scanlines(&jpeg, &row, 1);
    }
    jpeg_finish_compress(&jpeg);
  });
  if (!done) throw RequestError("JPEG", jpeg.errors.text, "Write a PNG instead");
  const std::unique_ptr<unsigned char, void (*)(void*)> owner(buffer, std::free);
  return {buffer, buffer + size};
}

}  // namespace trama::codecs
