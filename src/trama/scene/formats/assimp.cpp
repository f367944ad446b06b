#include <assimp/config.h>
#include <assimp/postprocess.h>
#include <assimp/scene.h>
#include <fmt/core.h>

#include <assimp/Importer.hpp>

#include "trama/core/file.h"
#include "trama/core/text/charset.h"
#include "trama/core/text/text.h"
#include "trama/scene/formats/assimp_files.h"
#include "trama/scene/formats/readers.h"

namespace trama {
namespace {

using Channel = Texture::Channel;

Vec3 vec3_of(const aiVector3D& v) { return {v.x, v.y, v.z}; }

Transform transform_of(const aiMatrix4x4& m) {
  return {{m.a1, m.b1, m.c1}, {m.a2, m.b2, m.c2}, {m.a3, m.b3, m.c3}, {m.a4, m.b4, m.c4}};
}

class Converter {
 public:
  Converter(const aiScene& scene, const std::vector<std::string>& folders, Model& model)
      : scene_(scene), model_(model), finders_(folders.begin(), folders.end()) {}

  void convert() {
    visit(*scene_.mRootNode, {}, 1);
    for (const Placing& placing : placings_) {
      Mesh placed = mesh(*placing.mesh);
      placed.name = placing.name;
      placed.slot = slot(placing.mesh->mMaterialIndex);
      transform_mesh(placed, placing.transform);
      model_.meshes.push_back(std::move(placed));
    }
  }

 private:
  struct Placing {
    const aiMesh* mesh;
    std::string name;
    Transform transform;
  };

  void visit(const aiNode& node, const Transform& parent, int depth) {
    require_node_depth(model_, depth);
    require_node_count(model_, placings_.size());
    const Transform world = parent * transform_of(node.mTransformation);
    for (unsigned i = 0; i < node.mNumMeshes; ++i) {
      const aiMesh* source = scene_.mMeshes[node.mMeshes[i]];
      require_triangle_count(model_.path, triangles_ += source->mNumFaces);
      // Assimp's own names for what a file leaves unnamed are in angle brackets.
      const std::string name = node.mName.C_Str();
      placings_.push_back({source, name.empty() || name[0] == '<' ? "mesh" : name, world});
    }
    for (unsigned i = 0; i < node.mNumChildren; ++i) visit(*node.mChildren[i], world, depth + 1);
  }

  /// Slots are numbered by their first use, since Assimp adds materials of its own to a file's.
  std::uint32_t slot(unsigned material_index) {
    if (material_index >= scene_.mNumMaterials) fail_as_damaged(model_, "a mesh has no material");
    const auto [known, is_new] = slots_.emplace(material_index, model_.materials.size());
    source_ = scene_.mMaterials[material_index];
    if (is_new) model_.materials.push_back(material());
    return known->second;
  }

  Mesh mesh(const aiMesh& source) const {
    Mesh result;
    const auto uv = [&](int set, unsigned i) {
      return Vec2{source.mTextureCoords[set][i].x, 1 - source.mTextureCoords[set][i].y};
    };
    // STL has only the normals of its facets, which would show every one of them.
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
    // Some programs write colours as bytes.
    if (std::ranges::any_of(result.colors, [](Rgb color) { return max_component(color) > 4; })) {
      for (Rgb& color : result.colors) color = linear_from_srgb(srgb_from_linear(color) / 255);
    }
    for (unsigned i = 0; i < source.mNumFaces; ++i) {
      const aiFace& face = source.mFaces[i];
      if (face.mNumIndices != 3) continue;
      result.triangles.push_back({face.mIndices[0], face.mIndices[1], face.mIndices[2]});
    }
    return result;
  }

  float number(const char* key, unsigned type, unsigned index, float otherwise) const {
    source_->Get(key, type, index, otherwise);
    return std::isfinite(otherwise) ? otherwise : 0;
  }

  Rgb color(const char* key, unsigned type, unsigned index, float otherwise) const {
    aiColor3D found(otherwise);
    source_->Get(key, type, index, found);
    const Rgb rgb{found.r, found.g, found.b};
    return is_finite(rgb) ? max(rgb, {}) : grey(otherwise);
  }

  std::size_t image(const std::string& name) {
    const auto [known, is_new] = image_numbers_.emplace(name, model_.images.size());
    if (!is_new) return known->second;
    ModelImage image{.name = as_utf8(name)};
    // A height of zero marks the bytes of an image file.
    if (const aiTexture* held = scene_.GetEmbeddedTexture(name.c_str());
        held && held->mHeight == 0) {
      const auto* bytes = reinterpret_cast<const std::uint8_t*>(held->pcData);
      image.embedded.assign(bytes, bytes + held->mWidth);
    }
    for (FileFinder& finder : finders_) {
      if (image.embedded.empty() && image.path.empty())
        image.path = finder.find(image.name).value_or("");
    }
    model_.images.push_back(std::move(image));
    return known->second;
  }

  std::optional<ModelTexture> texture(aiTextureType type) {
    aiString name;
    if (source_->GetTexture(type, 0, &name) != aiReturn_SUCCESS || name.length == 0) return {};
    ModelTexture found{.image = image(name.C_Str())};
    int mode = aiTextureMapMode_Wrap;
    source_->Get(AI_MATKEY_MAPPINGMODE_U(type, 0), mode);
    if (mode == aiTextureMapMode_Clamp) found.wrap_u = found.wrap_v = Wrap::clamp;
    if (aiUVTransform moved;
        source_->Get(AI_MATKEY_UVTRANSFORM(type, 0), moved) == aiReturn_SUCCESS) {
      // The file's v runs upwards.
      found.transform.scale = {moved.mScaling.x, moved.mScaling.y};
      found.transform.offset = {moved.mTranslation.x, 1 - moved.mScaling.y - moved.mTranslation.y};
    }
    return found;
  }

  /// A texture takes the place of the constant: exporters leave any value there.
  ModelInput input(aiTextureType type, Rgb constant, Channel channel = Channel::all) {
    const std::optional<ModelTexture> map = texture(type);
    return {map ? grey(1) : constant, map, channel};
  }

  /// Phong's terms, as the nearest metallic-roughness material.
  void read_gloss(ModelMaterial& result) const {
    const Rgb specular = color(AI_MATKEY_COLOR_SPECULAR, 0);
    const float exponent = number(AI_MATKEY_SHININESS, 0);
    // Walter et al. 2007 match an exponent with alpha = sqrt(2 / (exponent + 2)).
    result.roughness = std::pow(2 / (std::max(exponent, 0.0F) + 2), 0.25F);
    result.specular = saturate(2 * max_component(specular));
    if (!result.color.texture &&
        max_component(result.color.factor) < 0.02F * max_component(specular)) {
      result.color = specular;
      result.metalness = 1.0F;
    }
  }

  ModelMaterial material() {
    ModelMaterial result{.name = source_->GetName().C_Str()};
    result.color = input(aiTextureType_DIFFUSE, color(AI_MATKEY_COLOR_DIFFUSE, 0.6F));
    if (result.name.empty() || result.name == AI_DEFAULT_MATERIAL_NAME) {
      if (!result.color.texture) return {.name = "default", .is_default = true};
      result.name = "default";
    }
    read_gloss(result);
    // Assimp reports zeros for these two where an OBJ file has neither.
    const float roughness = number(AI_MATKEY_ROUGHNESS_FACTOR, 0);
    const float metalness = number(AI_MATKEY_METALLIC_FACTOR, 0);
    if (roughness > 0) result.specular = 1.0F;
    const bool is_packed = model_.format == "glTF";
    result.roughness = input(aiTextureType_DIFFUSE_ROUGHNESS,
                             roughness > 0 ? grey(roughness) : result.roughness.factor,
                             is_packed ? Channel::green : Channel::red);
    result.metalness = input(aiTextureType_METALNESS, max(grey(metalness), result.metalness.factor),
                             is_packed ? Channel::blue : Channel::red);
    result.emission = input(aiTextureType_EMISSIVE, color(AI_MATKEY_COLOR_EMISSIVE, 0));
    // No one means a model to be wholly invisible: exporters differ on what `Tr 1` says.
    const float opacity = number(AI_MATKEY_OPACITY, 1);
    result.opacity = input(aiTextureType_OPACITY, grey(opacity > 0 ? opacity : 1), Channel::red);
    if (result.opacity.texture && result.color.texture &&
        result.opacity.texture->image == result.color.texture->image) {
      result.opacity.channel = Channel::alpha;
    }
    result.normal.texture = texture(aiTextureType_NORMALS);
    if (!result.normal.texture) {
      result.bump = {grey(number(AI_MATKEY_BUMPSCALING, 1)), texture(aiTextureType_HEIGHT)};
    }
    return result;
  }

  const aiScene& scene_;
  Model& model_;
  std::vector<FileFinder> finders_;
  const aiMaterial* source_ = nullptr;
  std::map<unsigned, std::uint32_t> slots_;
  std::map<std::string, std::size_t> image_numbers_;
  std::vector<Placing> placings_;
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
