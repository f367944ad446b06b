// JPEG, baseline and progressive, through libjpeg-turbo.
#include <cstdio>
#include <cstdlib>
#include <map>

#include "trama/core/error.h"
#include "trama/image/color/color_profile.h"
#include "trama/image/formats/codecs.h"
#include "trama/image/formats/tags.h"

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
    if (self.ran_out) self.msg_code = JWRN_JPEG_EOF;
    self.format_message(codec, self.text);
    std::longjmp(self.jump, 1);
  }

  /// libjpeg only warns of lost data, and fills the gap with grey. That must not pass for a
  /// photograph.
  static void judge_warning(j_common_ptr codec, int level) {
    auto& self = *static_cast<Errors*>(codec->err);
    const int code = self.msg_code;
    // It reads ahead, so this may mean only that the end marker is missing. If it then needs data
    // that is not there, it warns again.
    if (code == JWRN_JPEG_EOF && self.may_run_out && !self.ran_out) {
      self.ran_out = true;
      return;
    }
    const bool is_padding = code == JWRN_EXTRANEOUS_DATA && codec->err->msg_parm.i[0] <= 16;
    const bool is_harmless = is_padding || code == JWRN_JFIF_MAJOR || code == JWRN_ADOBE_XFORM ||
                             code == JWRN_NOT_SEQUENTIAL;
    if (level < 0 && !is_harmless) stop(codec);
  }

  bool may_run_out = false;
  bool ran_out = false;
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

/// Whether every coefficient of every component has had its last scan.
bool has_all_scans(const jpeg_decompress_struct& jpeg) {
  for (int c = 0; c < jpeg.num_components; ++c) {
    if (jpeg.comp_info[c].quant_table == nullptr) return false;  // it is set by the first scan
    const auto is_whole = [](int missing_bits) { return missing_bits == 0; };
    if (jpeg.coef_bits != nullptr && !std::ranges::all_of(jpeg.coef_bits[c], is_whole))
      return false;
  }
  return true;
}

constexpr int exif_marker = JPEG_APP0 + 1;
constexpr int icc_marker = JPEG_APP0 + 2;

void read_jpeg_tags(const jpeg_decompress_struct& jpeg, RasterLayout& layout) {
  layout.metadata.dpi =
      dpi_from_resolution({1.0F * jpeg.X_density, 1.0F * jpeg.Y_density}, jpeg.density_unit + 1);
  // A profile comes in pieces, each after its number and their count.
  constexpr std::string_view icc_mark{"ICC_PROFILE\0", 12};
  std::map<int, ByteView> pieces;
  std::size_t piece_count = 0;
  ByteView exif;
  for (const auto* marker = jpeg.marker_list; marker != nullptr; marker = marker->next) {
    const ByteView data{marker->data, marker->data_length};
    if (marker->marker == exif_marker && exif.empty() && text_of(data).starts_with("Exif"))
      exif = data;
    if (marker->marker == icc_marker && text_of(data).starts_with(icc_mark) && data.size() > 14) {
      pieces.emplace(data[12], data.subspan(14));
      piece_count = data[13];
    }
  }
  if (!pieces.empty()) {
    ByteWriter icc;
    for (const auto& [number, piece] : pieces) icc.append(piece);
    adopt_icc_profile(pieces.size() < piece_count ? ByteView{} : icc.bytes(), layout);
  }
  if (!exif.empty()) read_exif(exif, layout);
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
    for (const int marker : {exif_marker, icc_marker}) jpeg_save_markers(&jpeg, marker, 0xFFFF);
    jpeg_read_header(&jpeg, TRUE);
  });
  require_image_size(name, jpeg.image_width, jpeg.image_height);
  Raster raster({.width = static_cast<int>(jpeg.image_width),
                 .height = static_cast<int>(jpeg.image_height),
                 .channels = jpeg.num_components == 1   ? 1
                             : jpeg.num_components == 4 ? 4
                                                        : 3,
                 .format = "JPEG",
                 .is_cmyk = jpeg.num_components == 4});
  read_jpeg_tags(jpeg, raster);
  // A block of 64 pixels takes at least one bit, and this bound is half of that.
  raster.min_file_bytes = raster.pixel_count() / 1024;
  if (extent == Extent::header) return raster;
  require_plausible(raster, name, bytes.size());

  raster.allocate();
  // The arithmetic decoder does not warn of missing data.
  jpeg.errors.may_run_out = jpeg.arith_code == FALSE;
  jpeg.out_color_space = raster.is_cmyk ? JCS_CMYK : raster.channels == 1 ? JCS_GRAYSCALE : JCS_RGB;
  jpeg_progress_mgr monitor{.progress_monitor = limit_scans};
  jpeg.progress = &monitor;
  run([&] {
    jpeg_start_decompress(&jpeg);
    if (jpeg.errors.ran_out && !has_all_scans(jpeg)) ERREXIT(&jpeg, JWRN_JPEG_EOF);
    for (int y = 0; y < raster.height; ++y) {
      JSAMPROW row = raster.row(y);
      jpeg_read_scanlines(&jpeg, &row, 1);
    }
  });
  if (raster.is_cmyk) {
    // Photoshop, which writes nearly all such files, stores the inks inverted.
    for (std::uint8_t& ink : raster.samples()) ink = 255 - ink;
  }
  return raster;
}

Bytes encode_jpeg(const Raster& raster, bool is_srgb, int quality) {
  const ByteView icc = is_srgb ? srgb_icc_profile(raster.channels < 3) : ByteView{};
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
    if (is_srgb) jpeg_write_icc_profile(&jpeg, icc.data(), icc.size());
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
