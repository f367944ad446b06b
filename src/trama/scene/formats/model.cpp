#include "trama/scene/formats/model.h"

#include <fmt/core.h>

#include "trama/core/error.h"
#include "trama/core/file.h"
#include "trama/core/text/charset.h"
#include "trama/scene/formats/readers.h"

namespace trama {
namespace {

constexpr std::array<std::string_view, 6> extensions{".gltf", ".glb", ".obj",
                                                     ".ply",  ".stl", ".fbx"};

/// The extension that the file's first bytes call for, or else its own.
std::string true_extension(const std::string& path) {
  const Bytes head = InputFile(path).head(32);
  if (head.empty()) throw FormatError(path, "the file is empty", "Export the model again");
  const std::string_view text = text_of(head);
  if (text.starts_with("glTF")) return ".glb";
  if (text.starts_with("Kaydara FBX")) return ".fbx";
  if (text.starts_with("ply\n") || text.starts_with("ply\r")) return ".ply";
  if (!is_model_file(path)) {
    throw FormatError(path, "this is not a model that trama reads",
                      "Export it as glTF, GLB, OBJ, PLY, STL or FBX");
  }
  return file_extension(path);
}

}  // namespace

void fail_as_damaged(const Model& model, const std::string& cause) {
  throw FormatError(model.path, fmt::format("the model is damaged: {}", cause),
                    "Export it again from the program that made it");
}

void require_node_depth(const Model& model, int depth) {
  if (depth <= limits::nesting) return;
  throw LimitError(
      model.path,
      fmt::format("its nodes are nested more than {} deep, or form a cycle", limits::nesting),
      "Flatten the hierarchy, and export the model again");
}

void require_node_count(const Model& model, std::size_t count) {
  constexpr std::size_t max_nodes = 1'000'000;
  if (count <= max_nodes) return;
  throw LimitError(model.path, fmt::format("it places more than {} nodes", format_count(max_nodes)),
                   "Merge its objects, and export the model again");
}

bool is_model_file(const std::string& path) {
  return std::ranges::count(extensions, file_extension(path)) > 0;
}

Model read_model(const std::string& path, const Progress& progress) {
  Model model{.path = path};
  const std::string extension = true_extension(path);
  const bool is_gltf = extension == ".gltf" || extension == ".glb";
  if (!is_gltf || !read_gltf(model, progress)) read_with_assimp(model, extension, progress);

  for (Mesh& mesh : model.meshes) {
    mesh.name = as_utf8(mesh.name);
    drop_degenerate_triangles(mesh);
  }
  for (ModelMaterial& material : model.materials) material.name = as_utf8(material.name);
  std::erase_if(model.meshes, [](const Mesh& mesh) { return mesh.triangles.empty(); });
  if (model.meshes.empty()) {
    throw FormatError(path,
                      "it holds nothing to draw: no face with an area, at most points and lines",
                      "Export the model as a mesh of faces");
  }
  return model;
}

PlacedMeshes place_model(const Model& model, std::string name, const Transform& transform) {
  PlacedMeshes placed{std::move(name), model.meshes, {}, transform};
  for (const ModelMaterial& material : model.materials) placed.slot_names.push_back(material.name);
  return placed;
}

}  // namespace trama
