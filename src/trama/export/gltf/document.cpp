// Writes GLB, the binary container of the Khronos Group's glTF 2.0: a header, a chunk of JSON and a
// chunk of binary data, each padded to four bytes.
#include "trama/export/gltf/document.h"

#include <algorithm>

#include "trama/core/error.h"

namespace trama::gltf_export {
namespace {

// OpenGL's numbers.
constexpr int unsigned_int = 5125;
constexpr int floating = 5126;
constexpr int array_buffer = 34962;
constexpr int element_array_buffer = 34963;

/// Names come from users' files, and need not be valid UTF-8.
std::string as_text(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

template <typename T>
ByteView as_bytes(std::span<const T> values) {
  return {reinterpret_cast<const std::uint8_t*>(values.data()), values.size_bytes()};
}

}  // namespace

Document::Document() : root_{{"asset", {{"version", "2.0"}, {"generator", "trama"}}}} {}

int Document::add(const std::string& list, const Json& item) {
  const auto [place, is_new] = places_.try_emplace({list, as_text(item)}, root_[list].size());
  if (is_new) root_[list].push_back(item);
  return place->second;
}

Json& Document::extension(Json& owner, const std::string& name) {
  add("extensionsUsed", name);
  return owner["extensions"][name] = Json::object();
}

int Document::add_view(ByteView bytes, int target) {
  Json view{{"buffer", 0}, {"byteOffset", buffer_.size()}, {"byteLength", bytes.size()}};
  if (target != 0) view["target"] = target;
  buffer_.insert(buffer_.end(), bytes.begin(), bytes.end());
  buffer_.resize((buffer_.size() + 3) / 4 * 4);
  return add("bufferViews", view);
}

int Document::add_vectors(std::span<const float> values, int size) {
  std::vector<float> minima(values.begin(), values.begin() + size);
  std::vector<float> maxima = minima;
  for (std::size_t i = 0; i < values.size(); ++i) {
    minima[i % size] = std::min(minima[i % size], values[i]);
    maxima[i % size] = std::max(maxima[i % size], values[i]);
  }
  return add("accessors", {{"bufferView", add_view(as_bytes(values), array_buffer)},
                           {"componentType", floating},
                           {"count", values.size() / size},
                           {"type", "VEC" + std::to_string(size)},
                           {"min", minima},
                           {"max", maxima}});
}

int Document::add_indices(std::span<const std::uint32_t> indices) {
  return add("accessors", {{"bufferView", add_view(as_bytes(indices), element_array_buffer)},
                           {"componentType", unsigned_int},
                           {"count", indices.size()},
                           {"type", "SCALAR"}});
}

int Document::add_image(ByteView file) {
  auto view = std::ranges::find_if(image_views_, [&](int index) {
    const Json& stored = root_["bufferViews"][index];
    return std::ranges::equal(
        file, ByteView(buffer_).subspan(stored["byteOffset"], stored["byteLength"]));
  });
  if (view == image_views_.end()) view = image_views_.insert(view, add_view(file, 0));
  const bool is_png = text_of(file).starts_with("\x89PNG");
  return add("images", {{"bufferView", *view}, {"mimeType", is_png ? "image/png" : "image/jpeg"}});
}

Bytes Document::to_glb() const {
  Json root = root_;
  root["buffers"].push_back({{"byteLength", buffer_.size()}});
  std::string text = as_text(root);
  text.resize((text.size() + 3) / 4 * 4, ' ');
  const std::uint64_t size = 12 + 8 + text.size() + 8 + buffer_.size();
  if (size > 0xFFFFFFFF) {
    throw LimitError("",
                     "the model would take " + format_bytes(size) + ", and a .glb file holds 4 GB",
                     "Export fewer objects or colourways");
  }
  ByteWriter file;
  file.append(bytes_of("glTF"));
  file.write_count(2);
  file.write_count(size);
  file.write_count(text.size());
  file.append(bytes_of("JSON"));
  file.append(bytes_of(text));
  file.write_count(buffer_.size());
  file.append(bytes_of("BIN"));
  file.write(std::uint8_t{0});
  file.append(buffer_);
  return file.release();
}

}  // namespace trama::gltf_export
