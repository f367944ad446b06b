// Converts Assimp's materials, which mostly have Phong's terms, to metallic-roughness ones.
#include "trama/scene/formats/assimp_materials.h"

#include "trama/core/text/charset.h"

namespace trama {
namespace {

using Channel = Texture::Channel;

/// A material is a metal if its diffuse colour is below this share of its specular colour. It is
/// small, so that dark plastics stay plastics.
constexpr float max_metal_diffuse = 0.02F;
/// The diffuse colour of a material that gives none. It shows against light and dark alike.
constexpr float default_diffuse = 0.6F;

}  // namespace

float AssimpMaterials::number(const char* key, unsigned type, unsigned index,
                              float otherwise) const {
  source_->Get(key, type, index, otherwise);
  return std::isfinite(otherwise) ? otherwise : 0;
}

Rgb AssimpMaterials::color(const char* key, unsigned type, unsigned index, float otherwise) const {
  aiColor3D found(otherwise);
  source_->Get(key, type, index, found);
  const Rgb rgb{found.r, found.g, found.b};
  return is_finite(rgb) ? max(rgb, {}) : grey(otherwise);
}

std::size_t AssimpMaterials::image(const std::string& name) {
  const auto [known, is_new] = image_numbers_.emplace(name, model_.images.size());
  if (!is_new) return known->second;
  ModelImage image{.name = as_utf8(name)};
  // A height of zero marks the bytes of an image file.
  if (const aiTexture* held = scene_.GetEmbeddedTexture(name.c_str()); held && held->mHeight == 0) {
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

std::optional<ModelTexture> AssimpMaterials::texture(aiTextureType type) {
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

ModelInput AssimpMaterials::input(aiTextureType type, Rgb constant, Channel channel) {
  const std::optional<ModelTexture> map = texture(type);
  return {map ? grey(1) : constant, map, channel};
}

void AssimpMaterials::read_gloss(ModelMaterial& result) const {
  const Rgb specular = color(AI_MATKEY_COLOR_SPECULAR, 0);
  const float exponent = number(AI_MATKEY_SHININESS, 0);
  // Walter et al. 2007 match a Phong exponent with alpha = sqrt(2 / (exponent + 2)). The roughness
  // is the square root of GGX's alpha.
  result.roughness = std::pow(2 / (std::max(exponent, 0.0F) + 2), 0.25F);
  result.specular = saturate(2 * max_component(specular));
  if (!result.color.texture &&
      max_component(result.color.factor) < max_metal_diffuse * max_component(specular)) {
    result.color = specular;
    result.metalness = 1.0F;
  }
}

ModelMaterial AssimpMaterials::read(const aiMaterial& source) {
  source_ = &source;
  ModelMaterial result{.name = source_->GetName().C_Str()};
  result.color = input(aiTextureType_DIFFUSE, color(AI_MATKEY_COLOR_DIFFUSE, default_diffuse));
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

}  // namespace trama
