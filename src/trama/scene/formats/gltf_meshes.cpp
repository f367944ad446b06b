// Reads glTF's primitives as meshes: attributes, morph targets, and lists, strips or fans of
// triangles.
#include <numeric>

#include "trama/scene/formats/gltf_file.h"

namespace trama::gltf {
namespace {

using Attributes = std::map<std::string, int>;

/// Empty if the attribute is absent.
template <typename Vector>
std::vector<Vector> read_attribute(const Model& model, const tinygltf::Model& file,
                                   const Attributes& attributes, const std::string& name) {
  const auto found = attributes.find(name);
  if (found == attributes.end()) return {};
  constexpr int width = sizeof(Vector) / sizeof(float);
  const std::vector<float> numbers = read_floats(model, file, found->second, width);
  std::vector<Vector> vectors(numbers.size() / width);
  for (std::size_t i = 0; i < vectors.size(); ++i) {
    vectors[i].x = numbers[width * i];
    vectors[i].y = numbers[width * i + 1];
    if constexpr (width == 3) vectors[i].z = numbers[width * i + 2];
  }
  return vectors;
}

void morph(std::vector<Vec3>& values, const std::vector<Vec3>& changes, double weight) {
  for (std::size_t i = 0; i < std::min(values.size(), changes.size()); ++i) {
    values[i] += changes[i] * static_cast<float>(weight);
  }
}

std::vector<Corners> triangles_of(const std::vector<std::uint32_t>& at, int mode) {
  std::vector<Corners> triangles;
  const bool is_joined = mode == TINYGLTF_MODE_TRIANGLE_STRIP || mode == TINYGLTF_MODE_TRIANGLE_FAN;
  for (std::size_t i = 0; i + 2 < at.size(); i += is_joined ? 1 : 3) {
    if (mode == TINYGLTF_MODE_TRIANGLE_FAN) {
      triangles.push_back({at[0], at[i + 1], at[i + 2]});
    } else if (is_joined && i % 2 == 1) {
      triangles.push_back({at[i], at[i + 2], at[i + 1]});
    } else {
      triangles.push_back({at[i], at[i + 1], at[i + 2]});
    }
  }
  return triangles;
}

void note_variants(Model& model, const tinygltf::Primitive& primitive, std::uint32_t slot) {
  const auto& mappings = member(member(primitive.extensions, "KHR_materials_variants"), "mappings");
  for (const tinygltf::Value& mapping : elements(mappings)) {
    const int material = index_of(member(mapping, "material"));
    entry(model, model.materials, material, "material");
    for (const tinygltf::Value& variant : elements(member(mapping, "variants"))) {
      entry(model, model.variants, index_of(variant), "variant");
      model.variants[index_of(variant)].materials[slot] = material;
    }
  }
}

}  // namespace

std::uint64_t triangle_count(const Model& model, const tinygltf::Model& file,
                             const tinygltf::Primitive& primitive) {
  const auto positions = primitive.attributes.find("POSITION");
  if (positions == primitive.attributes.end()) return 0;
  const int accessor = primitive.indices >= 0 ? primitive.indices : positions->second;
  const std::uint64_t count = entry(model, file.accessors, accessor, "accessor").count;
  if (primitive.mode == TINYGLTF_MODE_TRIANGLES) return count / 3;
  return primitive.mode > TINYGLTF_MODE_TRIANGLES && count > 2 ? count - 2 : 0;
}

Mesh read_primitive(Model& model, const tinygltf::Model& file, const tinygltf::Primitive& primitive,
                    const std::vector<double>& weights) {
  Mesh mesh;
  if (primitive.material >= 0) entry(model, file.materials, primitive.material, "material");
  mesh.slot = primitive.material >= 0 ? primitive.material : file.materials.size();
  note_variants(model, primitive, mesh.slot);

  mesh.positions = read_attribute<Vec3>(model, file, primitive.attributes, "POSITION");
  mesh.normals = read_attribute<Vec3>(model, file, primitive.attributes, "NORMAL");
  mesh.uvs = read_attribute<Vec2>(model, file, primitive.attributes, "TEXCOORD_0");
  mesh.second_uvs = read_attribute<Vec2>(model, file, primitive.attributes, "TEXCOORD_1");
  mesh.colors = read_attribute<Vec3>(model, file, primitive.attributes, "COLOR_0");
  for (const std::size_t count :
       {mesh.normals.size(), mesh.uvs.size(), mesh.second_uvs.size(), mesh.colors.size()}) {
    if (count != 0 && count != mesh.positions.size()) {
      fail_as_damaged(model, "the attributes of a mesh differ in length");
    }
  }
  for (std::size_t i = 0; i < std::min(weights.size(), primitive.targets.size()); ++i) {
    if (weights[i] == 0) continue;
    const Attributes& target = primitive.targets[i];
    morph(mesh.positions, read_attribute<Vec3>(model, file, target, "POSITION"), weights[i]);
    morph(mesh.normals, read_attribute<Vec3>(model, file, target, "NORMAL"), weights[i]);
  }

  std::vector<std::uint32_t> indices(mesh.positions.size());
  std::iota(indices.begin(), indices.end(), 0);
  if (primitive.indices >= 0) indices = read_indices(model, file, primitive.indices);
  if (std::ranges::any_of(indices, [&](std::uint32_t i) { return i >= mesh.positions.size(); })) {
    fail_as_damaged(model, "a triangle names a vertex that its mesh does not have");
  }
  mesh.triangles = triangles_of(indices, primitive.mode);
  return mesh;
}

}  // namespace trama::gltf
