// Finds a HEIF item's rotation and mirroring, which libheif applies but before 1.16 does not tell.
// The boxes are those of ISO/IEC 23008-12.
#include "trama/image/formats/tags.h"

namespace trama::codecs {
namespace {

struct HeifBox {
  std::string_view type;
  ByteView content;
};

/// The boxes that follow one another in `bytes`, up to the first that does not fit.
std::vector<HeifBox> boxes_in(ByteView bytes) {
  constexpr std::size_t max_boxes = 1 << 15;  // as many as a property's index can reach
  std::vector<HeifBox> boxes;
  while (bytes.size() >= 8 && boxes.size() < max_boxes) {
    std::uint64_t size = big_endian_at(bytes, 0);
    const std::size_t header = size == 1 ? 16 : 8;
    if (size == 1) size = std::uint64_t{big_endian_at(bytes, 8)} << 32 | big_endian_at(bytes, 12);
    if (size == 0) size = bytes.size();
    if (size < header || size > bytes.size()) break;
    boxes.push_back({text_of(bytes.subspan(4, 4)), bytes.subspan(header, size - header)});
    bytes = bytes.subspan(size);
  }
  return boxes;
}

ByteView content_of(ByteView bytes, std::string_view type) {
  for (const HeifBox& box : boxes_in(bytes)) {
    if (box.type == type) return box.content;
  }
  return {};
}

/// The places, from 1, of an item's properties, in the order in which they apply.
std::vector<std::size_t> properties_of(ByteView associations, std::uint32_t id) {
  const std::size_t id_size = big_endian_at(associations, 0, 1) == 0 ? 2 : 4;
  const std::size_t index_size = (big_endian_at(associations, 0) & 1) == 0 ? 1 : 2;
  const std::uint32_t index_mask = index_size == 1 ? 0x7F : 0x7FFF;
  std::vector<std::size_t> places;
  for (std::size_t at = 8; at < associations.size();) {
    const bool is_wanted = big_endian_at(associations, at, id_size) == id;
    const std::size_t count = big_endian_at(associations, at + id_size, 1);
    at += id_size + 1;
    for (std::size_t i = 0; i < count; ++i, at += index_size) {
      if (is_wanted) places.push_back(big_endian_at(associations, at, index_size) & index_mask);
    }
    if (is_wanted) break;
  }
  return places;
}

}  // namespace

Orientation heif_orientation(ByteView file, std::uint32_t id) {
  const ByteView meta = content_of(file, "meta");
  if (meta.size() < 4) return {};
  const ByteView item_properties = content_of(meta.subspan(4), "iprp");
  const std::vector<HeifBox> properties = boxes_in(content_of(item_properties, "ipco"));
  Orientation turn;
  for (const std::size_t place : properties_of(content_of(item_properties, "ipma"), id)) {
    if (place == 0 || place > properties.size()) continue;
    const auto& [type, content] = properties[place - 1];
    const std::uint32_t value = big_endian_at(content, 0, 1);
    if (type == "imir") ((value & 1) != 0 ? turn.flip_x : turn.flip_y) ^= true;
    for (std::uint32_t quarter = 0; type == "irot" && quarter < (value & 3); ++quarter) {
      turn = {!turn.transpose, turn.flip_y, !turn.flip_x};  // counter-clockwise
    }
  }
  return turn;
}

}  // namespace trama::codecs
