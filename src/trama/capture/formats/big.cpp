// UTIA's BIG 2.x, the format of MAM2014: chunks of an id, a length and a payload, in any order.
#include <fmt/core.h>

#include <map>

#include "trama/capture/files/file_cursor.h"
#include "trama/capture/formats/formats.h"
#include "trama/capture/formats/raw_images.h"
#include "trama/core/error.h"
#include "trama/core/text/charset.h"

namespace trama::formats {
namespace {

enum class Chunk : std::int64_t {
  width = 1,
  height = 2,
  channels = 3,
  images = 4,
  sample_type = 5,
  pixels = 6,
  image_types = 7,
  color_space = 8,
  pixels_per_mm = 9,
  dots_per_inch = 10,
  nominal_angles = 14,
  measured_angles = 15,
  name = 18,
  tiles = 20,
};

class Chunks {
 public:
  explicit Chunks(const InputFile& file) : file_(file) {
    FileCursor cursor(file);
    for (int count = 0; cursor.remaining() > 0; ++count) {
      if (count == 10'000) cursor.fail("it has thousands of chunks");
      const auto id = cursor.read<Chunk>();
      const auto size = cursor.read<std::uint64_t>();
      places_[id] = {cursor.skip(size), size};
    }
  }

  std::uint64_t size(Chunk id) const { return places_.contains(id) ? places_.at(id).second : 0; }

  /// A cursor at a chunk's payload, which must have at least `min_bytes`.
  FileCursor open(Chunk id, std::uint64_t min_bytes) const {
    if (size(id) < std::max<std::uint64_t>(min_bytes, 1)) {
      FileCursor(file_).fail(fmt::format("chunk {} is missing or too short", static_cast<int>(id)));
    }
    return FileCursor(file_, places_.at(id).first);
  }

  template <typename T = std::int64_t>
  T number(Chunk id) const {
    return open(id, sizeof(T)).template read<T>();
  }
  template <typename T>
  T number_or(Chunk id, T otherwise) const {
    return size(id) == 0 ? otherwise : number<T>(id);
  }

 private:
  const InputFile& file_;
  std::map<Chunk, std::pair<std::uint64_t, std::uint64_t>> places_;
};

/// The first tile of each of `count` entries. The entries are images or, as one writer counts,
/// tiles.
std::vector<RawImages::Place> locate_images(const Chunks& chunks, std::size_t count,
                                            std::uint64_t samples, std::size_t tiles) {
  const std::int64_t type = chunks.number(Chunk::sample_type);
  const Bytes sizes = type == -1 ? chunks.open(Chunk::image_types, count).take(count)
                                 : Bytes(count, type == 2 || type == 4 ? type : 0);
  const FileCursor pixels = chunks.open(Chunk::pixels, 1);
  std::uint64_t one_tile_each = 0;
  for (const std::uint8_t size : sizes) {
    if (size != 2 && size != 4) pixels.fail("its samples are neither half nor single floats");
    one_tile_each += samples * size;
  }
  const std::uint64_t held = chunks.size(Chunk::pixels) / one_tile_each;
  if (held == 0)
    pixels.fail(fmt::format("it claims {} of pixels, but has {}", format_bytes(one_tile_each),
                            format_bytes(chunks.size(Chunk::pixels))));
  const bool counts_tiles = held < tiles;
  std::vector<RawImages::Place> places;
  std::uint64_t offset = pixels.position();
  for (std::size_t i = 0; i < count; ++i) {
    if (!counts_tiles || i % tiles == 0)
      places.push_back({offset, sizes[i] == 2 ? Scalar::f16 : Scalar::f32});
    offset += samples * sizes[i] * (counts_tiles ? 1 : tiles);
  }
  return places;
}

/// The angles of `images` images, of which the file may list each once or once for every tile.
std::vector<DirectionPair> read_angles(const Chunks& chunks, std::size_t count, std::size_t images,
                                       std::size_t tiles) {
  for (const Chunk id : {Chunk::nominal_angles, Chunk::measured_angles}) {
    if (chunks.size(id) == 0) continue;
    const Bytes bytes =
        chunks.open(id, count * sizeof(DirectionPair)).take(count, sizeof(DirectionPair));
    if (std::ranges::all_of(bytes, [](std::uint8_t byte) { return byte == 0; }) && images > 1)
      continue;
    std::vector<DirectionPair> pairs = ByteReader(bytes, "").read_array<DirectionPair>(count);
    for (std::size_t i = 0; images < count && i < images; ++i) pairs[i] = pairs[i * tiles];
    pairs.resize(images);
    return pairs;
  }
  return {};
}

Conventions read_conventions(const Chunks& chunks, int width) {
  Conventions conventions;
  const auto space = chunks.number_or<std::int64_t>(Chunk::color_space, -1);
  if (space == 1) conventions.encoding = {{Encoding::Curve::srgb}, "stated by the file"};
  if (space >= 1 && space <= 3)
    conventions.channels = {space == 3 ? Channels::xyz : Channels::rgb, "stated by the file"};
  if (space == 3) conventions.scale = {0.01F, "white is assumed to be 100, as in UTIA's renderer"};
  float pixels_per_mm = chunks.number_or(Chunk::pixels_per_mm, 0.0F);
  if (!(pixels_per_mm > 0)) pixels_per_mm = chunks.number_or(Chunk::dots_per_inch, 0.0F) / 25.4F;
  if (pixels_per_mm > 1e-6F && pixels_per_mm < 1e6F)
    conventions.width_mm.value = width / pixels_per_mm;
  return conventions;
}

}  // namespace

bool is_big(ByteView head) {
  if (head.size() < 16) return false;
  const auto [id, size] = ByteReader(head, "").read<std::array<std::int64_t, 2>>();
  return id >= 1 && id <= 20 && size == 8;
}

Source open_big(const std::string& path) {
  const auto file = std::make_shared<const InputFile>(path);
  const Chunks chunks(*file);
  const std::int64_t width = chunks.number(Chunk::width);
  const std::int64_t height = chunks.number(Chunk::height);
  const std::int64_t count = chunks.number(Chunk::images);
  require_capture_shape(path, width, height, count);
  const std::int64_t channels = chunks.number(Chunk::channels);
  if (channels < 1 || channels > 4) {
    throw FormatError(path,
                      fmt::format("has {} channels, and does not say what they are", channels),
                      "Use its RGB or XYZ version");
  }
  const std::size_t tiles =
      std::max<std::int64_t>(chunks.number_or<std::int64_t>(Chunk::tiles, 1), 1);

  RawImages images{
      locate_images(chunks, count, width * height * channels, tiles),
      static_cast<std::size_t>(channels),
      [file](std::uint64_t offset, std::span<std::uint8_t> to) { file->read(offset, to); }};
  CaptureSource::Description description{
      .format = "BIG 2 (UTIA)",
      .width = static_cast<int>(width),
      .height = static_cast<int>(height),
      .pairs = read_angles(chunks, count, images.places.size(), tiles),
      .conventions = read_conventions(chunks, static_cast<int>(width))};
  if (const std::uint64_t size = std::min<std::uint64_t>(chunks.size(Chunk::name), 200); size > 0) {
    const Bytes name = chunks.open(Chunk::name, size).take(size);
    description.findings.push_back(
        {"name", as_utf8(text_of(name).substr(0, text_of(name).find('\0')))});
  }
  if (tiles > 1)
    description.findings.push_back({"tiles", fmt::format("{}, of which the first is used", tiles)});
  if (description.pairs.empty()) {
    const std::vector<Direction> bonn = bonn_directions();
    if (images.places.size() != bonn.size() * bonn.size()) {
      throw FormatError(
          path, fmt::format("does not give the directions of its {} images", images.places.size()),
          "Export the images, and list them in a CSV file");
    }
    for (const Direction view : bonn) {
      for (const Direction light : bonn) description.pairs.push_back({light, view});
    }
    description.findings.push_back(
        {"angles", "not in the file, so assumed to be those of MAM2014"});
  }
  return open_raw_images(std::move(description), std::move(images));
}

}  // namespace trama::formats
