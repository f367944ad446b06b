// PNG. libpng reads it. Writing goes straight through libdeflate, which is several times faster
// than libpng's zlib, and is much of the time to a first picture.
#include <libdeflate.h>
#include <png.h>

#include <array>

#include "trama/image/formats/codecs.h"
#include "trama/image/formats/tags.h"

namespace trama::codecs {
namespace {

struct Reader {
  explicit Reader(ByteView bytes) : rest(bytes) {
    if (info == nullptr) throw std::bad_alloc();
    png_set_read_fn(png, this, supply);
  }
  ~Reader() { png_destroy_read_struct(&png, &info, nullptr); }
  Reader(const Reader&) = delete;
  Reader& operator=(const Reader&) = delete;

  static void stop(png_structp codec, const char* message) {
    auto& self = *static_cast<Reader*>(png_get_error_ptr(codec));
    self.error = message;
    std::longjmp(self.jump, 1);
  }

  static void supply(png_structp codec, png_bytep to, std::size_t count) {
    ByteView& bytes = static_cast<Reader*>(png_get_io_ptr(codec))->rest;
    if (count > bytes.size()) png_error(codec, "it is cut short");
    std::memcpy(to, bytes.data(), count);
    bytes = bytes.subspan(count);
  }

  ByteView rest;
  std::string error;
  std::jmp_buf jump{};
  png_structp png =
      png_create_read_struct(PNG_LIBPNG_VER_STRING, this, stop, [](png_structp, const char*) {});
  png_infop info = png_create_info_struct(png);
};

void write_big_endian(ByteWriter& file, std::size_t value) {
  file.write(__builtin_bswap32(static_cast<std::uint32_t>(value)));
}

void write_chunk(ByteWriter& file, std::string_view tag, ByteView payload) {
  write_big_endian(file, payload.size());
  const std::size_t start = file.bytes().size();
  file.append(bytes_of(tag));
  file.append(payload);
  write_big_endian(file, libdeflate_crc32(0, &file.bytes()[start], tag.size() + payload.size()));
}

/// Every row under the "average" filter: on photographs it is as good as Paeth's, and cheaper.
Bytes filter_rows(const Raster& raster) {
  const std::size_t size = raster.row_bytes();
  const std::size_t step = raster.pixel_bytes();
  const std::size_t swap = raster.sample_bytes() - 1;  // the file is big-endian
  const Bytes blank(size);
  Bytes filtered((size + 1) * raster.height);
  for (int y = 0; y < raster.height; ++y) {
    const std::uint8_t* row = raster.row(y);
    const std::uint8_t* above = y > 0 ? raster.row(y - 1) : blank.data();
    std::uint8_t* to = &filtered[(size + 1) * y];
    *to++ = PNG_FILTER_VALUE_AVG;
    for (std::size_t i = 0; i < step; ++i) to[i ^ swap] = row[i] - above[i] / 2;
    for (std::size_t i = step; i < size; ++i)
      to[i ^ swap] = row[i] - (row[i - step] + above[i]) / 2;
  }
  return filtered;
}

}  // namespace

Raster decode_png(ByteView bytes, const std::string& name, Extent extent) {
  Reader reader(bytes);
  png_structp png = reader.png;
  png_infop info = reader.info;
  const auto run = [&](const auto& calls) {
    if (!finishes(reader.jump, calls)) fail_damaged(name, "PNG", reader.error);
  };
  run([&] {
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, nullptr, -1);  // all but the pixels
    png_read_info(png, info);
  });
  const std::int64_t height = png_get_image_height(png, info);
  require_image_size(name, png_get_image_width(png, info), height);
  const std::uint64_t min_file_bytes = png_get_rowbytes(png, info) * height / max_deflate_ratio;
  int passes = 1;
  run([&] {
    png_set_expand(png);
    png_set_swap(png);
    passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
  });
  Raster raster(
      {.width = static_cast<int>(png_get_image_width(png, info)),
       .height = static_cast<int>(height),
       .channels = png_get_channels(png, info),
       .sample = png_get_bit_depth(png, info) == 16 ? Raster::Sample::u16 : Raster::Sample::u8,
       .format = "PNG",
       .min_file_bytes = min_file_bytes});
  read_png_tags(bytes, raster);
  if (extent == Extent::header) return raster;
  require_plausible(raster, name, bytes.size());

  raster.allocate();
  run([&] {
    for (int pass = 0; pass < passes; ++pass) {
      for (int y = 0; y < raster.height; ++y) png_read_row(png, raster.row(y), nullptr);
    }
  });
  return raster;
}

Bytes encode_png(const Raster& raster, bool is_srgb) {
  const Bytes filtered = filter_rows(raster);
  const std::unique_ptr<libdeflate_compressor, decltype(&libdeflate_free_compressor)> compressor(
      libdeflate_alloc_compressor(1), libdeflate_free_compressor);
  if (!compressor) throw std::bad_alloc();
  Bytes packed(libdeflate_zlib_compress_bound(compressor.get(), filtered.size()));
  packed.resize(libdeflate_zlib_compress(compressor.get(), filtered.data(), filtered.size(),
                                         packed.data(), packed.size()));

  constexpr std::array<std::uint8_t, 4> color_types{PNG_COLOR_TYPE_GRAY, PNG_COLOR_TYPE_GRAY_ALPHA,
                                                    PNG_COLOR_TYPE_RGB, PNG_COLOR_TYPE_RGB_ALPHA};
  ByteWriter header;
  write_big_endian(header, raster.width);
  write_big_endian(header, raster.height);
  const auto depth = static_cast<std::uint8_t>(8 * raster.sample_bytes());
  header.write(std::array<std::uint8_t, 5>{depth, color_types[raster.channels - 1]});

  ByteWriter file;
  file.append(bytes_of("\x89PNG\r\n\x1A\n"));
  write_chunk(file, "IHDR", header.bytes());
  if (is_srgb) write_chunk(file, "sRGB", std::array<std::uint8_t, 1>{PNG_sRGB_INTENT_PERCEPTUAL});
  write_chunk(file, "IDAT", packed);
  write_chunk(file, "IEND", {});
  return file.release();
}

}  // namespace trama::codecs
