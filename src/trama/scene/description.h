#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "trama/scene/animation.h"
#include "trama/scene/light.h"
#include "trama/scene/look_description.h"
#include "trama/scene/mesh/shapes.h"
#include "trama/scene/settings.h"

// A scene as its file describes it: plain values that can be copied, compared, changed and saved.
// Paths are absolute or relative to the working folder. Lengths are in metres.
namespace trama {

/// Where something stands in its scene file, for errors that are found later: "a.toml:12:3". It
/// takes no part in comparisons.
struct Origin {
  std::string place;
  friend bool operator==(const Origin& /*a*/, const Origin& /*b*/) { return true; }
};

struct ObjectDescription {
  /// If empty, the object is named after its model's file or its shape.
  std::string name;
  /// A model file. Without one the object is `shape`.
  std::string model;
  Shape shape = Shape::cloth;
  /// Covers the whole object, before any assignment. Without one a model keeps its own.
  std::string material;
  /// One of a glTF model's own variants.
  std::string variant;
  Vec3 position;
  /// About x, y and z, in that order.
  Vec3 rotation_deg;
  Vec3 scale{1, 1, 1};
  friend bool operator==(const ObjectDescription&, const ObjectDescription&) = default;
};

struct Assignment {
  /// See select_parts(). Empty is every part.
  std::string parts;
  /// A key of SceneDescription::materials. Empty gives the parts their model's own again.
  std::string material;
  /// Lays the measured materials, whose tiles are `size` wide on every part. If it is not the
  /// default, it also lays the material's images and patterns that have no mapping of their own.
  MappingDescription tiling;
  Origin origin;
  friend bool operator==(const Assignment&, const Assignment&) = default;
};

/// A print that covers the parts' materials wherever its colour has alpha.
struct Decal {
  std::string parts;
  PlainDescription print;
  /// For a decal from a plane: how far from the plane it prints. 0 is any distance.
  float reach = 0;
  Origin origin;
  friend bool operator==(const Decal&, const Decal&) = default;
};

struct FloorDescription {
  /// `automatic` is a solid floor if there is a material, one that catches shadows if the scene
  /// has no lights of its own, and else none.
  enum class Kind { automatic, none, shadow, solid };
  Kind kind = Kind::automatic;
  std::string material;
  MappingDescription tiling;
  /// Without one, just under the subject.
  std::optional<float> height;
  friend bool operator==(const FloorDescription&, const FloorDescription&) = default;
};

/// What is left out is chosen so that the subject fills the picture.
struct CameraDescription {
  std::optional<Vec3> position;
  std::optional<Vec3> target;
  Vec3 up{0, 1, 0};
  float fov_deg = 30;
  float orthographic_height = 0;
  /// For a camera without a position: from where it looks, anticlockwise from +z and upwards...
  std::optional<float> azimuth_deg;
  std::optional<float> elevation_deg;
  /// ...and how many times nearer it comes.
  float zoom = 1;
  friend bool operator==(const CameraDescription&, const CameraDescription&) = default;
};

struct LightDescription {
  /// Its `intensity` is only the colour, and its `direction` is not used.
  Light light;
  /// Of a spot or directional light, and of any length. Without one it shines from its position
  /// at `target`, and without that at the middle of the subject.
  std::optional<Vec3> direction;
  std::optional<Vec3> target;
  /// As Light::intensity. Lights without one get intensities that together expose the subject well.
  std::optional<float> intensity;
  /// Multiplies the intensity, whether that is given or chosen.
  float brightness = 1;
  friend bool operator==(const LightDescription&, const LightDescription&) = default;
};

/// The first of `file`, `color` and `studio` that is given counts.
struct EnvironmentDescription {
  std::string file;
  std::optional<Rgb> color;
  /// Without a value, the built-in studio lights a scene that has no lights.
  std::optional<bool> studio;
  float rotation_deg = 0;
  float intensity = 1;
  /// Without a value, a map from a file shows unless there is a `background`.
  std::optional<bool> visible;
  std::optional<Rgb> background;
  friend bool operator==(const EnvironmentDescription&, const EnvironmentDescription&) = default;
};

/// A named variation of the scene's materials.
struct Colourway {
  std::string name;
  /// Applied after the scene's own.
  std::vector<Assignment> assignments;
  /// For a measured material's name, edits that follow its own.
  std::map<std::string, std::vector<Edit>> edits;
  friend bool operator==(const Colourway&, const Colourway&) = default;
};

struct SceneDescription {
  std::vector<ObjectDescription> objects;
  std::map<std::string, TextureDescription> textures;
  std::map<std::string, MaterialDescription> materials;
  /// Where several assignments name the same part, the last one applies.
  std::vector<Assignment> assignments;
  std::vector<Decal> decals;
  FloorDescription floor;
  CameraDescription camera;
  std::vector<LightDescription> lights;
  EnvironmentDescription environment;
  std::vector<Colourway> colourways;
  /// The name of the one that is shown, or empty for none.
  std::string colourway;
  /// The maximum number of triangles that displaced parts are divided into.
  int displacement_triangles = 500'000;
  float time_s = 0;
  Animation animation;
  SceneSettings settings;
  friend bool operator==(const SceneDescription&, const SceneDescription&) = default;
};

/// The name by which assignments can use `source`, adding a material to the scene if need be.
/// `source` is the name of one of its materials, a colour (`#c0392b`), a .trama file or an image.
std::string add_material(SceneDescription& scene, const std::string& source);

/// For a material that is about to change for the sake of one of its users: its name if nothing
/// else uses it, and otherwise the name of a new copy, which the colourways edit alike.
std::string unshare_material(SceneDescription& scene, const std::string& name);

/// Whether the name ends as an image file's does.
bool is_image_name(const std::string& path);
/// parse_color(), for text that could not be a name instead, as `fade` could.
std::optional<Rgb> parse_marked_color(std::string_view text);

/// The colourway that is shown, or null. Throws RequestError if the scene has none of that name.
const Colourway* shown_colourway(const SceneDescription& scene);
/// The assignments that are applied last: the shown colourway's, or else the scene's own.
std::vector<Assignment>& shown_assignments(SceneDescription& scene);
/// The edits of one of the scene's materials, and after them those of the shown colourway.
std::vector<Edit> edits_as_shown(const SceneDescription& scene, const std::string& material);

std::string object_name(const ObjectDescription& object);

/// A texture or a material, by its name.
struct LookName {
  bool is_material = false;
  std::string name;
  friend auto operator<=>(const LookName&, const LookName&) = default;
};

/// What is wrong with the ways in which textures and materials name each other.
struct LookFault {
  LookName at;
  std::string cause;
  std::string remedy;
};

/// Finds the first name that is not defined, cycle of names, or nesting past the limit.
std::optional<LookFault> find_look_fault(const SceneDescription& scene);

}  // namespace trama
