#pragma once

#include <assimp/scene.h>

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "trama/core/text/text_paths.h"
#include "trama/scene/formats/model.h"

namespace trama {

/// Reads the materials of a scene that Assimp has imported.
class AssimpMaterials {
 public:
  /// Image files are looked for in each of `folders`. `scene` and `model` must outlive this.
  AssimpMaterials(const aiScene& scene, const std::vector<std::string>& folders, Model& model)
      : scene_(scene), model_(model), finders_(folders.begin(), folders.end()) {}

  /// Converts a material, and adds its images to the model unless they are there already.
  ModelMaterial read(const aiMaterial& source);

 private:
  /// The first three arguments of these two are what an AI_MATKEY macro expands to.
  float number(const char* key, unsigned type, unsigned index, float otherwise) const;
  Rgb color(const char* key, unsigned type, unsigned index, float otherwise) const;
  std::size_t image(const std::string& name);
  std::optional<ModelTexture> texture(aiTextureType type);
  /// A texture replaces the constant and is not multiplied by it, as exporters leave any value
  /// there.
  ModelInput input(aiTextureType type, Rgb constant,
                   Texture::Channel channel = Texture::Channel::all);
  /// Sets the metallic-roughness inputs that come nearest to Phong's specular colour and exponent.
  void read_gloss(ModelMaterial& result) const;

  const aiScene& scene_;
  Model& model_;
  std::vector<FileFinder> finders_;
  const aiMaterial* source_ = nullptr;
  std::map<std::string, std::size_t> image_numbers_;
};

}  // namespace trama
