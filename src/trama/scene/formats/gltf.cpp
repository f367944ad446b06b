#include <fmt/core.h>

#include "trama/core/error.h"
#include "trama/core/file.h"
#include "trama/core/text/charset.h"
#include "trama/core/text/text.h"
#include "trama/core/text/text_paths.h"
#include "trama/scene/formats/gltf_file.h"

namespace trama {
namespace {

using gltf::entry;
using gltf::member;

/// The parser recurses into arrays and objects, and has no limit of its own.
void require_json_depth(const Model& model, std::string_view json) {
  int depth = 0;
  bool in_string = false;
  for (std::size_t i = 0; i < json.size(); ++i) {
    const char c = json[i];
    if (c == '"') in_string = !in_string;
    if (in_string) {
      if (c == '\\') ++i;
    } else if (c == '[' || c == '{') {
      require_node_depth(model, ++depth);
    } else if (c == ']' || c == '}') {
      --depth;
    }
  }
}

bool keep_undecoded(tinygltf::Image* image, int /*index*/, std::string* /*error*/,
                    std::string* /*warning*/, int /*width*/, int /*height*/,
                    const unsigned char* bytes, int size, void* /*user*/) {
  // The parser does not check the range of an image in a buffer, so that is read later.
  if (image->bufferView < 0 && image->uri.empty()) image->image.assign(bytes, bytes + size);
  return true;
}

/// Lets the parser find buffers as every other file that a user names is found, and keeps it from
/// reading the images, which may never be needed.
tinygltf::FsCallbacks buffer_files(FileFinder& finder) {
  tinygltf::FsCallbacks files{};
  files.user_data = &finder;
  files.ExpandFilePath = [](const std::string& name, void* user) {
    return static_cast<FileFinder*>(user)->find(name).value_or("");
  };
  files.FileExists = [](const std::string& path, void*) {
    const std::string type = file_extension(path);
    return !path.empty() && type != ".png" && type != ".jpg" && type != ".jpeg";
  };
  files.ReadWholeFile = [](Bytes* bytes, std::string* problem, const std::string& path, void*) {
    try {
      *bytes = read_file(path);
    } catch (const Error& error) {
      *problem = error.cause();
      return false;
    }
    return true;
  };
  files.WriteWholeFile = &tinygltf::WriteWholeFile;
  // Newer versions of the parser ask for this one too.
  [](auto& callbacks) {
    if constexpr (requires { callbacks.GetFileSizeInBytes; }) {
      callbacks.GetFileSizeInBytes = [](std::size_t* size, std::string*, const std::string& path,
                                        void*) {
        *size = InputFile(path).size();
        return true;
      };
    }
  }(files);
  return files;
}

/// Nothing for a file whose meshes are compressed with Draco.
std::optional<tinygltf::Model> parse(const Model& model) {
  const Bytes bytes = read_file(model.path);
  const bool is_binary = text_of(bytes).starts_with("glTF");
  const std::string text = is_binary ? "" : decode_text(bytes, model.path);
  std::string_view json = text;
  if (is_binary) {
    ByteReader header(bytes, model.path);
    header.take(12);
    const auto length = header.read<std::uint32_t>();
    header.take(4);
    json = text_of(header.take(length));
  }
  require_json_depth(model, json);
  if (json.find("\"KHR_draco_mesh_compression\"") != std::string_view::npos) return {};
  if (json.find("_meshopt_compression\"") != std::string_view::npos) {
    throw FormatError(model.path,
                      "its meshes are compressed with meshopt, which trama does not read",
                      "Export it without mesh compression");
  }

  FileFinder finder(folder_of(model.path));
  tinygltf::TinyGLTF parser;
  parser.SetImageLoader(keep_undecoded, nullptr);
  parser.SetFsCallbacks(buffer_files(finder));
  tinygltf::Model file;
  std::string problem;
  std::string warning;
  const bool parsed =
      is_binary
          ? parser.LoadBinaryFromMemory(&file, &problem, &warning, bytes.data(), bytes.size())
          : parser.LoadASCIIFromString(&file, &problem, &warning, text.data(), text.size(), "");
  if (file.asset.version.starts_with("1.")) {
    throw FormatError(model.path, "it is glTF 1, which trama does not read", "Export it as glTF 2");
  }
  if (parsed) return file;
  std::string cause(trim(split(trim(problem), '\n').front()).substr(0, 200));
  if (cause.ends_with('.')) cause.pop_back();
  if (const std::string_view missing = "File not found : "; cause.starts_with(missing)) {
    throw FileError(model.path,
                    fmt::format("its buffer \"{}\" is missing", cause.substr(missing.size())),
                    "Put that file beside the model");
  }
  fail_as_damaged(model, as_utf8(cause));
}

/// `turn` is a quaternion: x, y, z, w.
Transform transform_of(Vec3 position, std::array<float, 4> turn, Vec3 scale) {
  const Vec3 axis{turn[0], turn[1], turn[2]};
  const float size = dot(axis, axis) + square(turn[3]);
  const auto turned = [&](Vec3 v) {
    return size > 0 ? v + cross(axis, cross(axis, v) + v * turn[3]) * (2 / size) : v;
  };
  return {turned({scale.x, 0, 0}), turned({0, scale.y, 0}), turned({0, 0, scale.z}), position};
}

template <typename Number>
Vec3 vec3_at(const std::vector<Number>& values, std::size_t first, Vec3 otherwise = {}) {
  if (first + 3 > values.size()) return otherwise;
  return {static_cast<float>(values[first]), static_cast<float>(values[first + 1]),
          static_cast<float>(values[first + 2])};
}

template <typename Number>
std::array<float, 4> quaternion_at(const std::vector<Number>& values, std::size_t first) {
  if (first + 4 > values.size()) return {0, 0, 0, 1};
  const Vec3 axis = vec3_at(values, first);
  return {axis.x, axis.y, axis.z, static_cast<float>(values[first + 3])};
}

Transform transform_of(const tinygltf::Node& node) {
  const std::vector<double>& m = node.matrix;
  if (m.size() == 16) return {vec3_at(m, 0), vec3_at(m, 4), vec3_at(m, 8), vec3_at(m, 12)};
  return transform_of(vec3_at(node.translation, 0), quaternion_at(node.rotation, 0),
                      vec3_at(node.scale, 0, {1, 1, 1}));
}

/// A mesh of the file at one of its places.
struct Placing {
  const tinygltf::Node* node;
  Transform transform;
};

class NodeWalker {
 public:
  NodeWalker(const Model& model, const tinygltf::Model& file) : model_(model), file_(file) {}

  std::vector<Placing> walk() {
    if (!file_.scenes.empty()) {
      const auto& scene = entry(model_, file_.scenes, std::max(file_.defaultScene, 0), "scene");
      for (const int node : scene.nodes) visit(node, {}, 1);
      return placings_;
    }
    std::vector<bool> is_child(file_.nodes.size());
    for (const tinygltf::Node& node : file_.nodes) {
      for (const int child : node.children) {
        entry(model_, file_.nodes, child, "node");
        is_child[child] = true;
      }
    }
    for (std::size_t node = 0; node < is_child.size(); ++node) {
      if (!is_child[node]) visit(static_cast<int>(node), {}, 1);
    }
    return placings_;
  }

 private:
  void visit(int index, const Transform& parent, int depth) {
    require_node_depth(model_, depth);
    require_node_count(model_, ++visited_);
    const tinygltf::Node& node = entry(model_, file_.nodes, index, "node");
    const Transform world = parent * transform_of(node);
    if (node.mesh >= 0) {
      // A skinned mesh is shown as it was bound, which its node does not move.
      for (const Transform& own : instances(node)) {
        require_node_count(model_, ++visited_);
        placings_.push_back({&node, node.skin >= 0 ? own : world * own});
      }
    }
    for (const int child : node.children) visit(child, world, depth + 1);
  }

  std::vector<Transform> instances(const tinygltf::Node& node) const {
    const auto& lists = member(member(node.extensions, "EXT_mesh_gpu_instancing"), "attributes");
    const auto read = [&](const char* key, int width) {
      const int accessor = gltf::index_of(member(lists, key));
      return accessor < 0 ? std::vector<float>()
                          : gltf::read_floats(model_, file_, accessor, width);
    };
    const auto positions = read("TRANSLATION", 3);
    const auto turns = read("ROTATION", 4);
    const auto scales = read("SCALE", 3);
    std::vector<Transform> all(
        std::max({positions.size() / 3, turns.size() / 4, scales.size() / 3, std::size_t{1}}));
    for (std::size_t i = 0; i < all.size(); ++i) {
      all[i] = transform_of(vec3_at(positions, 3 * i), quaternion_at(turns, 4 * i),
                            vec3_at(scales, 3 * i, {1, 1, 1}));
    }
    return all;
  }

  const Model& model_;
  const tinygltf::Model& file_;
  std::size_t visited_ = 0;
  std::vector<Placing> placings_;
};

}  // namespace

bool read_gltf(Model& model, const Progress& progress) {
  std::optional<tinygltf::Model> file = parse(model);
  if (!file) return false;
  model.format = "glTF";
  model.has_units = true;
  gltf::read_materials(*file, model);

  const std::vector<Placing> placings = NodeWalker(model, *file).walk();
  std::uint64_t triangles = 0;
  for (const Placing& placing : placings) {
    for (const auto& primitive :
         entry(model, file->meshes, placing.node->mesh, "mesh").primitives) {
      triangles += gltf::triangle_count(model, *file, primitive);
      require_triangle_count(model.path, triangles);
    }
  }
  for (const Placing& placing : placings) {
    progress.throw_if_cancelled();
    const tinygltf::Node& node = *placing.node;
    const tinygltf::Mesh& source = file->meshes[node.mesh];
    for (const auto& primitive : source.primitives) {
      if (gltf::triangle_count(model, *file, primitive) == 0) continue;
      Mesh mesh = gltf::read_primitive(model, *file, primitive,
                                       node.weights.empty() ? source.weights : node.weights);
      // The node's name is the one that modelling programs show.
      mesh.name = node.name.empty() ? source.name : node.name;
      if (mesh.name.empty()) mesh.name = fmt::format("mesh{}", node.mesh);
      transform_mesh(mesh, placing.transform);
      model.meshes.push_back(std::move(mesh));
    }
  }
  return true;
}

}  // namespace trama
