#pragma once

#include <tiny_gltf.h>

#include <optional>
#include <string>
#include <vector>

#include "trama/scene/formats/readers.h"

// What the parts of the glTF reader share.
namespace trama::gltf {

/// An entry of one of the file's lists. `what` names its kind in the error for a bad index.
template <typename T>
const T& entry(const Model& model, const std::vector<T>& list, int index, const std::string& what) {
  if (index < 0 || static_cast<std::size_t>(index) >= list.size()) {
    fail_as_damaged(model, "it refers to " + what + " " + std::to_string(index) + ", and has none");
  }
  return list[index];
}

/// Parses the model's file and loads its buffers. Returns nothing if its meshes are compressed with
/// Draco.
std::optional<tinygltf::Model> parse(const Model& model);

/// These two return a null value if the key is missing.
const tinygltf::Value& member(const tinygltf::Value& object, const std::string& key);
const tinygltf::Value& member(const tinygltf::ExtensionMap& extensions, const std::string& name);
/// The entries of an array, and none for any other value.
const tinygltf::Value::Array& elements(const tinygltf::Value& array);
/// -1 for anything but a whole number.
int index_of(const tinygltf::Value& value);

/// The first `width` numbers of each element, dense, with normalised integers scaled.
std::vector<float> read_floats(const Model& model, const tinygltf::Model& file, int accessor,
                               int width);
std::vector<std::uint32_t> read_indices(const Model& model, const tinygltf::Model& file,
                                        int accessor);

/// Fills the model's images, materials and the names of its variants. The last material is for
/// primitives that name none. It takes the images' bytes from `file`.
void read_materials(tinygltf::Model& file, Model& model);

/// The number of triangles that the file claims, without reading any data. Points and lines have
/// none.
std::uint64_t triangle_count(const Model& model, const tinygltf::Model& file,
                             const tinygltf::Primitive& primitive);
/// Reads a primitive, applies its morph targets by `weights`, and notes its variants in the model.
Mesh read_primitive(Model& model, const tinygltf::Model& file, const tinygltf::Primitive& primitive,
                    const std::vector<double>& weights);

}  // namespace trama::gltf
