// Radiance pictures (.hdr): RGBE or XYZE, flat or run-length coded, in any of the eight
// orientations that the resolution line can state.
#include <fmt/core.h>

#include <array>

#include "trama/core/text/charset.h"
#include "trama/core/text/text.h"
#include "trama/image/formats/codecs.h"

namespace trama::codecs {
namespace {

using Pixel = std::array<std::uint8_t, 4>;

struct Header {
  bool is_xyz = false;
  /// The pixels were multiplied by this after they were measured.
  double exposure = 1;
  int line_count = 0;
  int line_length = 0;
  Orientation orientation;
};

std::string read_line(ByteReader& reader) {
  std::string line;
  for (char letter = 0; (letter = reader.read<char>()) != '\n';) line += letter;
  return std::string(trim(line));
}

/// "-Y 480 +X 640" is the usual form. The first axis steps between scan lines, and Y points up.
void parse_resolution(const std::string& line, const ByteReader& reader, Header& header) {
  std::vector<std::string_view> words = split(line, ' ');
  std::erase(words, "");
  words.resize(4);
  const bool by_columns = words[0].ends_with('X');
  const std::string_view x = words[by_columns ? 0 : 2];
  const std::string_view y = words[by_columns ? 2 : 0];
  const auto count = [](std::string_view word) {
    return static_cast<std::int64_t>(std::clamp(parse_number(word).value_or(0), 0.0, 1e15));
  };
  if ((x != "+X" && x != "-X") || (y != "+Y" && y != "-Y")) {
    reader.fail(fmt::format("its resolution line is \"{}\"", as_utf8(line.substr(0, 40))));
  }
  require_image_size(reader.name(), count(words[3]), count(words[1]));
  header.line_count = static_cast<int>(count(words[1]));
  header.line_length = static_cast<int>(count(words[3]));
  header.orientation = {by_columns, x == "-X", y == "+Y"};
}

Header read_header(ByteReader& reader) {
  Header header;
  for (std::string line = read_line(reader); !line.empty(); line = read_line(reader)) {
    if (line.starts_with("FORMAT=")) header.is_xyz = line.ends_with("xyze");
    if (line.starts_with("EXPOSURE=")) header.exposure *= parse_number(line.substr(9)).value_or(1);
  }
  const bool is_plausible = header.exposure > 1e-20 && header.exposure < 1e20;
  if (!is_plausible) header.exposure = 1;
  parse_resolution(read_line(reader), reader, header);
  return header;
}

void read_channel_runs(ByteReader& reader, std::span<Pixel> line) {
  for (int c = 0; c < 4; ++c) {
    for (std::size_t x = 0; x < line.size();) {
      const auto code = reader.read<std::uint8_t>();
      const bool is_run = code > 128;
      const std::size_t count = is_run ? code - 128 : code;
      if (count == 0 || count > line.size() - x) reader.fail("a run passes the end of its row");
      const ByteView values = reader.take(is_run ? 1 : count);
      for (std::size_t i = 0; i < count; ++i) line[x++][c] = values[is_run ? 0 : i];
    }
  }
}

void read_scan_line(ByteReader& reader, std::span<Pixel> line) {
  int shift = 0;
  for (std::size_t x = 0; x < line.size();) {
    const auto pixel = reader.read<Pixel>();
    if (x == 0 && line.size() >= 8 && pixel[0] == 2 && pixel[1] == 2 && pixel[2] < 128) {
      if (pixel[2] * 256U + pixel[3] != line.size()) reader.fail("a row has the wrong length");
      return read_channel_runs(reader, line);
    }
    // In the older coding, (1, 1, 1, n) repeats the last pixel, and successive n are digits.
    const bool repeats = x > 0 && pixel[0] == 1 && pixel[1] == 1 && pixel[2] == 1;
    const std::size_t count = repeats ? std::size_t{pixel[3]} << shift : 1;
    if (count > line.size() - x || shift > 16) reader.fail("a run passes the end of its row");
    std::fill_n(line.begin() + x, count, repeats ? line[x - 1] : pixel);
    x += count;
    shift = repeats ? shift + 8 : 0;
  }
}

Pixel pixel_of(Rgb color) {
  color = min(max(color, Rgb{}), grey(1e38F));
  if (max_component(color) < 1e-32F) return {};
  int exponent = 0;
  std::frexp(max_component(color), &exponent);
  Pixel pixel{0, 0, 0, static_cast<std::uint8_t>(exponent + 128)};
  for (int c = 0; c < 3; ++c) {
    pixel[c] = std::min(255L, std::lround(std::ldexp(color[c], 8 - exponent)));
  }
  return pixel;
}

}  // namespace

Raster decode_radiance(ByteView bytes, const std::string& name, Extent extent) {
  ByteReader reader(bytes, name);
  const Header header = read_header(reader);
  Raster raster({.width = header.line_length,
                 .height = header.line_count,
                 .channels = 3,
                 .sample = Raster::Sample::f32,
                 .known_primaries = header.is_xyz,
                 .format = "Radiance HDR"});
  // The newer coding packs 127 pixels into 8 bytes at best. The older one has no such bound, but
  // no real picture comes near this.
  raster.min_file_bytes = raster.pixel_count() / 256;
  if (extent == Extent::header) {
    if (header.orientation.transpose) std::swap(raster.width, raster.height);
    return raster;
  }
  require_plausible(raster, name, bytes.size());
  std::array<float, 256> scales{};
  for (int exponent = 1; exponent < 256; ++exponent) {
    scales[exponent] = std::min(std::ldexp(1 / header.exposure, exponent - 136), 1e35);
  }
  raster.allocate();
  float* to = raster.samples<float>().data();
  std::vector<Pixel> line(raster.width);
  for (int y = 0; y < raster.height; ++y) {
    read_scan_line(reader, line);
    for (const Pixel& pixel : line) {
      const float scale = scales[pixel[3]];
      Rgb color{pixel[0] * scale, pixel[1] * scale, pixel[2] * scale};
      if (header.is_xyz) color = rgb_from_xyz(color);
      for (int c = 0; c < 3; ++c) *to++ = color[c];
    }
  }
  return reoriented(std::move(raster), header.orientation);
}

Bytes encode_radiance(const Raster& raster) {
  ByteWriter file;
  file.append(bytes_of(fmt::format("#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y {} +X {}\n",
                                   raster.height, raster.width)));
  // Flat pixels are never mistaken for runs: the largest of their mantissas is at least 128.
  for (std::size_t i = 0; i < raster.pixel_count(); ++i) {
    const float* value = &raster.samples<float>()[i * raster.channels];
    file.write(pixel_of(raster.channels < 3 ? grey(*value) : Rgb{value[0], value[1], value[2]}));
  }
  return file.release();
}

}  // namespace trama::codecs
