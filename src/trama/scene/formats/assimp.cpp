// Reads OBJ, PLY, STL, FBX and Draco-compressed glTF with Assimp, checks what it returns, and
// flattens the node hierarchy into meshes.
#include <assimp/config.h>
#include <assimp/postprocess.h>
#include <assimp/scene.h>
#include <fmt/core.h>

#include <assimp/Importer.hpp>

#include "trama/core/file.h"
#include "trama/core/text/charset.h"
#include "trama/core/text/text.h"
#include "trama/scene/formats/assimp_files.h"
#include "trama/scene/formats/assimp_materials.h"
#include "trama/scene/formats/readers.h"

namespace trama {
namespace {

/// Some programs write vertex colours as bytes. A mesh has those if any of its linear colours
/// exceeds this, which leaves room for true colours that are a little too bright.
constexpr int max_true_color = 4;

Vec3 vec3_of(const aiVector3D& v) { return {v.x, v.y, v.z}; }

Transform transform_of(const aiMatrix4x4& m) {
  return {{m.a1, m.b1, m.c1}, {m.a2, m.b2, m.c2}, {m.a3, m.b3, m.c3}, {m.a4, m.b4, m.c4}};
}

class Converter {
 public:
  Converter(const aiScene& scene, const std::vector<std::string>& folders, Model& model)
      : scene_(scene), model_(model), materials_(scene, folders, model) {}

  void convert() {
    visit(*scene_.mRootNode, {}, 1);
    for (const MeshInstance& instance : instances_) {
      Mesh placed = mesh(*instance.mesh);
      placed.name = instance.name;
      placed.slot = slot(instance.mesh->mMaterialIndex);
      transform_mesh(placed, instance.transform);
      model_.meshes.push_back(std::move(placed));
    }
  }

 private:
  struct MeshInstance {
    const aiMesh* mesh;
    std::string name;
    Transform transform;
  };

  void visit(const aiNode& node, const Transform& parent, int depth) {
    require_node_depth(model_, depth);
    require_node_count(model_, instances_.size());
    const Transform world = parent * transform_of(node.mTransformation);
    for (unsigned i = 0; i < node.mNumMeshes; ++i) {
      const aiMesh* source = scene_.mMeshes[node.mMeshes[i]];
      require_triangle_count(model_.path, triangles_ += source->mNumFaces);
      // Assimp's own names for what a file leaves unnamed are in angle brackets.
      const std::string name = node.mName.C_Str();
      instances_.push_back({source, name.empty() || name[0] == '<' ? "mesh" : name, world});
    }
    for (unsigned i = 0; i < node.mNumChildren; ++i) visit(*node.mChildren[i], world, depth + 1);
  }

  /// Slots are numbered by their first use, since Assimp adds materials of its own to a file's.
  std::uint32_t slot(unsigned material_index) {
    if (material_index >= scene_.mNumMaterials) fail_as_damaged(model_, "a mesh has no material");
    const auto [known, is_new] = slots_.emplace(material_index, model_.materials.size());
    if (is_new) model_.materials.push_back(materials_.read(*scene_.mMaterials[material_index]));
    return known->second;
  }

  Mesh mesh(const aiMesh& source) const {
    Mesh result;
    const auto uv = [&](int set, unsigned i) {
      return Vec2{source.mTextureCoords[set][i].x, 1 - source.mTextureCoords[set][i].y};
    };
    // STL has only face normals, which would make the mesh look flat-shaded.
    const bool has_normals = source.HasNormals() && model_.format != "STL";
    for (unsigned i = 0; i < source.mNumVertices; ++i) {
      result.positions.push_back(vec3_of(source.mVertices[i]));
      if (has_normals) result.normals.push_back(vec3_of(source.mNormals[i]));
      if (source.HasTextureCoords(0)) result.uvs.push_back(uv(0, i));
      if (source.HasTextureCoords(1)) result.second_uvs.push_back(uv(1, i));
      if (!source.HasVertexColors(0)) continue;
      const Rgb color{source.mColors[0][i].r, source.mColors[0][i].g, source.mColors[0][i].b};
      result.colors.push_back(model_.format == "glTF" ? color : linear_from_srgb(color));
    }
    if (std::ranges::any_of(result.colors,
                            [](Rgb color) { return max_component(color) > max_true_color; })) {
      for (Rgb& color : result.colors) color = linear_from_srgb(srgb_from_linear(color) / 255);
    }
    for (unsigned i = 0; i < source.mNumFaces; ++i) {
      const aiFace& face = source.mFaces[i];
      if (face.mNumIndices != 3) continue;
      result.triangles.push_back({face.mIndices[0], face.mIndices[1], face.mIndices[2]});
    }
    return result;
  }

  const aiScene& scene_;
  Model& model_;
  AssimpMaterials materials_;
  std::map<unsigned, std::uint32_t> slots_;
  std::vector<MeshInstance> instances_;
  std::uint64_t triangles_ = 0;
};

std::string format_of(const std::string& extension) {
  if (extension.starts_with(".gl")) return "glTF";
  return extension == ".obj"   ? "OBJ"
         : extension == ".ply" ? "PLY"
         : extension == ".stl" ? "STL"
                               : "FBX";
}

}  // namespace

void read_with_assimp(Model& model, const std::string& extension, const Progress& progress) {
  model.format = format_of(extension);
  model.has_units = model.format == "glTF" || model.format == "FBX";
  auto owned = std::make_unique<AssimpFiles>(model, extension);
  const AssimpFiles& files = *owned;
  if (!files.has_faces()) return;

  Assimp::Importer importer;
  importer.SetIOHandler(owned.release());
  importer.SetPropertyBool(AI_CONFIG_IMPORT_FBX_PRESERVE_PIVOTS, false);
  importer.SetPropertyBool(AI_CONFIG_IMPORT_FBX_READ_ANIMATIONS, false);
  const aiScene* scene = importer.ReadFile(files.model_name(), 0);
  progress.throw_if_cancelled();
  if (scene == nullptr || scene->mRootNode == nullptr) {
    std::string cause = as_utf8(trim(std::string_view(importer.GetErrorString()).substr(0, 200)));
    if (cause.ends_with('.')) cause.pop_back();
    fail_as_damaged(model, cause);
  }
  // Assimp's own check refuses sound files for flaws that do no harm, such as an empty mesh.
  for (const aiMesh* mesh : std::span(scene->mMeshes, scene->mNumMeshes)) {
    if (mesh->mNumFaces > 0 && mesh->mFaces == nullptr)
      fail_as_damaged(model, "its faces are missing");
    for (const aiFace& face : std::span(mesh->mFaces, mesh->mNumFaces)) {
      const std::span corners(face.mIndices, face.mNumIndices);
      if (corners.empty() || std::ranges::max(corners) >= mesh->mNumVertices) {
        fail_as_damaged(model,
                        "a face is cut short, or names a vertex that its mesh does not have");
      }
    }
  }
  scene = importer.ApplyPostProcessing(aiProcess_Triangulate | aiProcess_GlobalScale);
  if (scene == nullptr) fail_as_damaged(model, as_utf8(importer.GetErrorString()));
  if (!files.missing_library().empty()) {
    progress.warn(
        fmt::format("{}: its materials' file \"{}\" is missing. The model is shown in grey.",
                    model.path, files.missing_library()));
  }
  Converter(*scene, files.folders(), model).convert();
}

}  // namespace trama
