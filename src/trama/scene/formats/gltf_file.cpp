// Reads glTF's accessors, dense and sparse, and checks that they lie within their buffers.
#include "trama/scene/formats/gltf_file.h"

#include <limits>

namespace trama::gltf {
namespace {

const tinygltf::Value absent;
const tinygltf::Value::Array no_elements;

template <typename Stored>
double load(const std::uint8_t* at, bool normalized) {
  Stored value;
  std::memcpy(&value, at, sizeof value);
  if (!normalized) return value;
  return std::max(static_cast<double>(value) / std::numeric_limits<Stored>::max(), -1.0);
}

/// A run of elements in a buffer, checked to lie within it.
class Elements {
 public:
  Elements(const Model& model, const tinygltf::Model& file, int view_index, std::size_t offset,
           std::size_t count, int component_type, int components)
      : type_(component_type), size_(tinygltf::GetComponentSizeInBytes(component_type)) {
    if (size_ <= 0 || size_ > 4) fail_as_damaged(model, "an accessor has an unknown type");
    const auto& view = entry(model, file.bufferViews, view_index, "buffer view");
    const auto& data = entry(model, file.buffers, view.buffer, "buffer").data;
    const std::size_t element = static_cast<std::size_t>(size_) * components;
    stride_ = std::max(view.byteStride, element);
    const bool fits = view.byteOffset <= data.size() &&
                      view.byteLength <= data.size() - view.byteOffset &&
                      offset <= view.byteLength && element <= view.byteLength - offset &&
                      count - 1 <= (view.byteLength - offset - element) / stride_;
    if (count > 0 && !fits)
      fail_as_damaged(model, "an accessor claims more data than its buffer holds");
    if (count > 0) first_ = data.data() + view.byteOffset + offset;
  }

  double at(std::size_t element, int component, bool normalized) const {
    const std::uint8_t* place = first_ + element * stride_ + component * size_;
    switch (type_) {
      case TINYGLTF_COMPONENT_TYPE_BYTE:
        return load<std::int8_t>(place, normalized);
      case TINYGLTF_COMPONENT_TYPE_UNSIGNED_BYTE:
        return load<std::uint8_t>(place, normalized);
      case TINYGLTF_COMPONENT_TYPE_SHORT:
        return load<std::int16_t>(place, normalized);
      case TINYGLTF_COMPONENT_TYPE_UNSIGNED_SHORT:
        return load<std::uint16_t>(place, normalized);
      case TINYGLTF_COMPONENT_TYPE_FLOAT:
        return load<float>(place, false);
      default:
        // Of the types that pass the constructor, only 32-bit integers remain.
        return load<std::uint32_t>(place, normalized);
    }
  }

 private:
  int type_;
  int size_;
  std::size_t stride_ = 0;
  const std::uint8_t* first_ = nullptr;
};

template <typename T>
std::vector<T> read_accessor(const Model& model, const tinygltf::Model& file, int index,
                             int width) {
  const auto& accessor = entry(model, file.accessors, index, "accessor");
  const int components = tinygltf::GetNumComponentsInType(accessor.type);
  if (components < width) fail_as_damaged(model, "an accessor has too few numbers in each element");
  if (std::is_integral_v<T> && accessor.componentType == TINYGLTF_COMPONENT_TYPE_FLOAT) {
    fail_as_damaged(model, "its indices are not whole numbers");
  }
  std::vector<T> values;
  const auto copy = [&](const Elements& from, std::size_t element, std::size_t to) {
    for (int c = 0; c < width; ++c) {
      const double value = from.at(element, c, accessor.normalized);
      values[to * width + c] = static_cast<T>(std::is_integral_v<T> ? std::abs(value) : value);
    }
  };
  if (accessor.bufferView >= 0) {
    const Elements dense(model, file, accessor.bufferView, accessor.byteOffset, accessor.count,
                         accessor.componentType, components);
    values.resize(accessor.count * width);
    for (std::size_t i = 0; i < accessor.count; ++i) copy(dense, i, i);
  } else {
    // An accessor without a buffer view is all zeros, and could claim any count. In a sound file,
    // another attribute holds at least a byte for each of its elements.
    std::size_t bytes = 0;
    for (const tinygltf::Buffer& buffer : file.buffers) bytes += buffer.data.size();
    if (accessor.count > bytes)
      fail_as_damaged(model, "an accessor claims more data than it holds");
    values.resize(accessor.count * width);
  }
  if (!accessor.sparse.isSparse || accessor.sparse.count <= 0) return values;
  const auto& sparse = accessor.sparse;
  const Elements places(model, file, sparse.indices.bufferView, sparse.indices.byteOffset,
                        sparse.count, sparse.indices.componentType, 1);
  const Elements changes(model, file, sparse.values.bufferView, sparse.values.byteOffset,
                         sparse.count, accessor.componentType, components);
  for (int i = 0; i < sparse.count; ++i) {
    const double place = places.at(i, 0, false);
    const bool is_within = place >= 0 && place < accessor.count;
    if (!is_within) {
      fail_as_damaged(model, "a sparse accessor points past its end");
    }
    copy(changes, i, static_cast<std::size_t>(place));
  }
  return values;
}

}  // namespace

const tinygltf::Value& member(const tinygltf::Value& object, const std::string& key) {
  return object.Has(key) ? object.Get(key) : absent;
}

const tinygltf::Value& member(const tinygltf::ExtensionMap& extensions, const std::string& name) {
  const auto found = extensions.find(name);
  return found == extensions.end() ? absent : found->second;
}

const tinygltf::Value::Array& elements(const tinygltf::Value& array) {
  return array.IsArray() ? array.Get<tinygltf::Value::Array>() : no_elements;
}

int index_of(const tinygltf::Value& value) { return value.IsInt() ? value.GetNumberAsInt() : -1; }

std::vector<float> read_floats(const Model& model, const tinygltf::Model& file, int accessor,
                               int width) {
  return read_accessor<float>(model, file, accessor, width);
}

std::vector<std::uint32_t> read_indices(const Model& model, const tinygltf::Model& file,
                                        int accessor) {
  return read_accessor<std::uint32_t>(model, file, accessor, 1);
}

}  // namespace trama::gltf
