#pragma once

#include <map>
#include <nlohmann/json.hpp>
#include <span>

#include "trama/core/bytes.h"

namespace trama::gltf_export {

using Json = nlohmann::json;

/// The JSON and the buffer of a glTF file that is being written.
class Document {
 public:
  Document();

  Json& root() { return root_; }
  /// The item's place in a list of the root. An equal item that is already there is used again.
  int add(const std::string& list, const Json& item);
  /// `owner`'s object for an extension, which the file then declares.
  Json& extension(Json& owner, const std::string& name);

  /// An accessor of vectors with 2, 3 or 4 numbers each.
  int add_vectors(std::span<const float> values, int size);
  int add_indices(std::span<const std::uint32_t> indices);
  /// A PNG or JPEG file. Equal files are stored once.
  int add_image(ByteView file);

  Bytes to_glb() const;

 private:
  int add_view(ByteView bytes, int target);

  Json root_;
  Bytes buffer_;
  std::map<std::pair<std::string, std::string>, int> places_;
  std::vector<int> image_views_;
};

}  // namespace trama::gltf_export
