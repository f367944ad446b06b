#pragma once

#include <algorithm>
#include <string>

#include "trama/core/bytes.h"
#include "trama/image/image.h"

namespace trama::web {

/// The item's place in the list, to which it is added unless an equal one is there.
template <typename List, typename Item>
int intern(List& list, Item item) {
  const auto place = std::find(list.begin(), list.end(), item) - list.begin();
  if (place == std::ssize(list)) list.push_back(std::move(item));
  return static_cast<int>(place);
}

/// The page's data block: numbered runs of bytes, of which equal ones are kept once.
/// web/decode/content.js reads it.
class Blobs {
 public:
  int add(Bytes bytes) { return intern(blobs_, std::move(bytes)); }
  int add(ByteView bytes) { return add(Bytes(bytes.begin(), bytes.end())); }

  /// In base 85, with no character that could end an element, and in lines that mail takes.
  std::string text() const;

 private:
  std::vector<Bytes> blobs_;
};

/// One Zstandard frame.
Bytes compress(ByteView bytes);
/// Compresses the first or second differences of numbers that change smoothly.
Bytes pack_integers(std::span<const std::int32_t> values);
/// Appends an image of three channels, as logarithms in steps of `step` octaves.
/// Returns it as it will be read.
Image write_logarithms(ByteWriter& to, Image image, float step);

}  // namespace trama::web
