// Reads glTF 2.0, the Khronos Group's format: walks the node hierarchy, and gives each instance of
// a mesh its own transformed copy.
#include <fmt/core.h>

#include "trama/scene/formats/gltf_file.h"

namespace trama {
namespace {

using gltf::entry;
using gltf::member;

/// glTF's translation, rotation and scale. `rotation` is a quaternion of any length: x, y, z, w.
Transform transform_of(Vec3 position, std::array<float, 4> rotation, Vec3 scale) {
  const Vec3 axis{rotation[0], rotation[1], rotation[2]};
  const float size = dot(axis, axis) + square(rotation[3]);
  const auto turned = [&](Vec3 v) {
    return size > 0 ? v + cross(axis, cross(axis, v) + v * rotation[3]) * (2 / size) : v;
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

/// One appearance of a node's mesh, with its transform into the model's space.
struct MeshInstance {
  const tinygltf::Node* node;
  Transform transform;
};

class NodeWalker {
 public:
  NodeWalker(const Model& model, const tinygltf::Model& file) : model_(model), file_(file) {}

  std::vector<MeshInstance> walk() {
    if (!file_.scenes.empty()) {
      const auto& scene = entry(model_, file_.scenes, std::max(file_.defaultScene, 0), "scene");
      for (const int node : scene.nodes) visit(node, {}, 1);
      return instances_;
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
    return instances_;
  }

 private:
  void visit(int index, const Transform& parent, int depth) {
    require_node_depth(model_, depth);
    require_node_count(model_, ++visited_);
    const tinygltf::Node& node = entry(model_, file_.nodes, index, "node");
    const Transform world = parent * transform_of(node);
    if (node.mesh >= 0) {
      // A skinned mesh is shown as it was bound, which its node does not move.
      for (const Transform& own : gpu_instances(node)) {
        require_node_count(model_, ++visited_);
        instances_.push_back({&node, node.skin >= 0 ? own : world * own});
      }
    }
    for (const int child : node.children) visit(child, world, depth + 1);
  }

  std::vector<Transform> gpu_instances(const tinygltf::Node& node) const {
    const auto& lists = member(member(node.extensions, "EXT_mesh_gpu_instancing"), "attributes");
    const auto read = [&](const char* key, int width) {
      const int accessor = gltf::index_of(member(lists, key));
      return accessor < 0 ? std::vector<float>()
                          : gltf::read_floats(model_, file_, accessor, width);
    };
    const auto positions = read("TRANSLATION", 3);
    const auto rotations = read("ROTATION", 4);
    const auto scales = read("SCALE", 3);
    std::vector<Transform> all(
        std::max({positions.size() / 3, rotations.size() / 4, scales.size() / 3, std::size_t{1}}));
    for (std::size_t i = 0; i < all.size(); ++i) {
      all[i] = transform_of(vec3_at(positions, 3 * i), quaternion_at(rotations, 4 * i),
                            vec3_at(scales, 3 * i, {1, 1, 1}));
    }
    return all;
  }

  const Model& model_;
  const tinygltf::Model& file_;
  std::size_t visited_ = 0;
  std::vector<MeshInstance> instances_;
};

}  // namespace

bool read_gltf(Model& model, const Progress& progress) {
  std::optional<tinygltf::Model> file = gltf::parse(model);
  if (!file) return false;
  model.format = "glTF";
  model.has_units = true;
  gltf::read_materials(*file, model);

  const std::vector<MeshInstance> instances = NodeWalker(model, *file).walk();
  std::uint64_t triangles = 0;
  for (const MeshInstance& instance : instances) {
    for (const auto& primitive :
         entry(model, file->meshes, instance.node->mesh, "mesh").primitives) {
      triangles += gltf::triangle_count(model, *file, primitive);
      require_triangle_count(model.path, triangles);
    }
  }
  for (const MeshInstance& instance : instances) {
    progress.throw_if_cancelled();
    const tinygltf::Node& node = *instance.node;
    const tinygltf::Mesh& source = file->meshes[node.mesh];
    for (const auto& primitive : source.primitives) {
      if (gltf::triangle_count(model, *file, primitive) == 0) continue;
      Mesh mesh = gltf::read_primitive(model, *file, primitive,
                                       node.weights.empty() ? source.weights : node.weights);
      // The node's name is the one that modelling programs show.
      mesh.name = node.name.empty() ? source.name : node.name;
      if (mesh.name.empty()) mesh.name = fmt::format("mesh{}", node.mesh);
      transform_mesh(mesh, instance.transform);
      model.meshes.push_back(std::move(mesh));
    }
  }
  return true;
}

}  // namespace trama
