#pragma once

#include <memory>
#include <string>
#include <tuple>
#include <vector>

#include "trama/material/edits/seam.h"
#include "trama/material/measured_material.h"
#include "trama/scene/assembly/arranging.h"
#include "trama/scene/assembly/cache.h"
#include "trama/scene/description.h"
#include "trama/scene/formats/model.h"
#include "trama/texture/environment.h"

namespace trama {

using ImagePtr = std::shared_ptr<const ImagePyramid>;
using EnvironmentPtr = std::shared_ptr<const EnvironmentMap>;

/// What a model's image is read as. `turns` is the angle of the direction in its red and green.
enum class ImageUse { color, numbers, turns };

/// A file as it is now: another length or time of change makes another key.
struct FileKey {
  explicit FileKey(std::string file);

  std::string path;
  std::int64_t size = 0;
  std::int64_t changed_ns = 0;
  friend bool operator==(const FileKey&, const FileKey&) = default;
};

/// All that decides the geometry, before displacement.
struct GeometryKey {
  /// Without their materials and variants.
  std::vector<ObjectDescription> objects;
  std::vector<ModelPtr> models;
  FloorDescription::Kind floor = FloorDescription::Kind::none;
  std::optional<float> floor_height;
  friend bool operator==(const GeometryKey&, const GeometryKey&) = default;
};

/// All that decides how one part is displaced.
struct PartDisplacement {
  DisplacementDescription description;
  MappingDescription tiling;
  /// Of a relief material, if they are its own, and its physical width.
  ImagePtr heights;
  float width_mm = 0;
  friend bool operator==(const PartDisplacement&, const PartDisplacement&) = default;
};

struct DisplacementKey {
  GeometryPtr geometry;
  std::map<std::uint32_t, PartDisplacement> parts;
  /// Those that the heights read.
  std::map<std::string, TextureDescription> textures;
  std::vector<FileKey> images;
  int budget = 0;
  float time_s = 0;
  friend bool operator==(const DisplacementKey&, const DisplacementKey&) = default;
};

/// What a SceneBuilder has loaded or computed. Its functions may be called from several threads.
struct Assets {
  ModelPtr model(const ObjectDescription& object, const Progress& progress);
  MeasuredMaterialPtr material(const std::string& path, const std::vector<Edit>& edits = {});
  /// A relief's heights over the tile of its edited version `shown`, in widths of that tile.
  ImagePtr heights(const MeasuredMaterialPtr& relief, const MeasuredMaterial& shown);
  ImagePtr image(const std::string& path, bool is_color);
  /// Null, after one warning, for an image that is missing or broken.
  ImagePtr model_image(const ModelPtr& model, std::size_t index, ImageUse use,
                       const Progress& progress);
  /// Null if the description has none. `is_studio` is what `studio` means in this scene.
  EnvironmentPtr environment(const EnvironmentDescription& description, bool is_studio);
  void end_build();

  /// That of the build in hand. An image whose colour profile is damaged opens with a warning here.
  Progress warnings;
  /// Materials that stand in for files.
  std::map<std::string, MeasuredMaterialPtr> provided;
  Cache<FileKey, ModelPtr> models{2};
  Cache<Shape, ModelPtr> shapes{shape_names.size()};
  Cache<FileKey, MeasuredMaterialPtr> materials{16};
  Cache<std::pair<MeasuredMaterialPtr, std::vector<Edit>>, MeasuredMaterialPtr> edited{16};
  Cache<std::pair<FileKey, EditKind>, Edit> file_edits{2};
  Cache<std::pair<MeasuredMaterialPtr, std::optional<Seam>>, ImagePtr> relief_heights{2};
  Cache<std::pair<FileKey, bool>, ImagePtr> images{8};
  Cache<std::tuple<ModelPtr, std::size_t, ImageUse>, ImagePtr> model_images{8};
  Cache<std::pair<FileKey, std::optional<Rgb>>, EnvironmentPtr> environments{3};
  Cache<GeometryKey, GeometryPtr> geometries{1};
  /// The geometries whose guessed units the user has been told of.
  Cache<GeometryPtr, bool> warned{1};
  Cache<DisplacementKey, GeometryPtr> displaced_geometries{1};
};

}  // namespace trama
