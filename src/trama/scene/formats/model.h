#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "trama/core/bytes.h"
#include "trama/core/progress.h"
#include "trama/scene/mesh/mesh.h"
#include "trama/texture/texture.h"

namespace trama {

/// An image that a model names or holds. It is decoded only if a picture shows it.
struct ModelImage {
  /// As the model names it.
  std::string name;
  /// The file that was found for it. Empty if it is embedded or missing.
  std::string path;
  Bytes embedded;
};

struct ModelTexture {
  /// An index into Model::images.
  std::size_t image = 0;
  bool second_uvs = false;
  UvTransform transform;
  Wrap wrap_u = Wrap::repeat;
  Wrap wrap_v = Wrap::repeat;
  Filter filter = Filter::trilinear;
};

/// A factor, times a texture if there is one.
struct ModelInput {
  ModelInput(float level) : factor(grey(level)) {}
  ModelInput(Rgb color, std::optional<ModelTexture> map = {},
             Texture::Channel map_channel = Texture::Channel::all)
      : factor(color), texture(map), channel(map_channel) {}

  Rgb factor;
  std::optional<ModelTexture> texture;
  Texture::Channel channel = Texture::Channel::all;
};

/// A model's own material, in the terms of PlainMaterial and Surface.
struct ModelMaterial {
  std::string name;
  ModelInput color = 0.45F;
  ModelInput metalness = 0.0F;
  ModelInput roughness = 0.5F;
  ModelInput specular = 1.0F;
  ModelInput specular_color = 1.0F;
  ModelInput sheen_color = 0.0F;
  ModelInput sheen_roughness = 0.5F;
  /// Its image holds a direction in red and green, and a strength in blue.
  ModelInput anisotropy = 0.0F;
  ModelInput emission = 0.0F;
  ModelInput opacity = 1.0F;
  /// The factors of these three are their strengths.
  ModelInput occlusion = 1.0F;
  ModelInput normal = 1.0F;
  ModelInput bump = 0.0F;
  float ior = 1.5F;
  float anisotropy_turns = 0;
  float opacity_cutoff = 0;
  bool double_sided = true;
  bool unlit = false;
  /// The file gave none. Vertex colours then stand for the colour, instead of tinting it.
  bool is_default = false;
};

/// Another choice of materials for a model: glTF's KHR_materials_variants.
struct ModelVariant {
  std::string name;
  /// For each slot that the variant changes, the index of its material.
  std::map<std::uint32_t, std::uint32_t> materials;
};

/// A model file's triangles, with its nodes' transforms applied, and its materials.
struct Model {
  std::string path;
  /// "glTF", "OBJ", ...
  std::string format;
  /// Whether the format says how long a unit is. If so, the meshes are in metres.
  bool has_units = false;
  /// At least one has a triangle with an area. Their slots are indices into `materials`.
  std::vector<Mesh> meshes;
  std::vector<ModelMaterial> materials;
  std::vector<ModelImage> images;
  std::vector<ModelVariant> variants;
};

/// Whether the name ends as a model's does.
bool is_model_file(const std::string& path);

/// Reads glTF, GLB, OBJ, PLY, STL or FBX. Throws FormatError for a damaged file or one that holds
/// nothing to draw, and LimitError for too many triangles or nodes nested too deeply.
Model read_model(const std::string& path, const Progress& progress = {});

/// The model as it stands in a scene. It refers to `model`.
PlacedMeshes place_model(const Model& model, std::string name, const Transform& transform = {});

}  // namespace trama
