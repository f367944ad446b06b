#pragma once

#include <map>
#include <string>

#include "trama/texture/bump.h"

namespace trama::web {

/// An image as a pass samples it.
struct ImageUse {
  std::shared_ptr<const ImagePyramid> image;
  Wrap wrap_u = Wrap::repeat;
  Wrap wrap_v = Wrap::repeat;
  Filter filter = Filter::trilinear;
  enum class Role { color, normals, heights };
  Role role = Role::color;
  friend bool operator==(const ImageUse&, const ImageUse&) = default;
};

/// Writes textures as GLSL for web/shaders/surface_point.glsl. Expressions read a Spot that is
/// named `spot`. Numbers go into uniforms, so that surfaces which differ only in them share a
/// program.
class TextureCode {
 public:
  /// The texture units that the page has left for one pass.
  static constexpr std::size_t max_images = 9;

  /// `center` is the page's origin.
  TextureCode(Vec3 center, float time_s) : center_(center), time_s_(time_s) {}

  /// Expressions of type vec4.
  std::string value(Vec3 xyz, float w = 0);
  std::string texture(const Texture& texture);
  /// One of type float.
  std::string number(float x) { return value({x, 0, 0}) + ".x"; }
  /// One of type Mapping, and one of type Mapped for the projection that an int expression gives.
  std::string mapping(const Mapping& mapping);
  std::string mapped(const Mapping& mapping, const std::string& projection);

  /// Statements that tilt `layer.normal`.
  std::string apply(const NormalMap& map);
  std::string apply(const Bump& bump);

  /// The uniforms and functions that all of the above need.
  std::string declarations() const;
  const std::vector<float>& values() const { return values_; }
  const std::vector<ImageUse>& images() const { return images_; }
  /// Whether an image beyond max_images was replaced by its mean.
  bool lacks_images() const { return lacks_images_; }

 private:
  std::string read_image(const ImageTexture& image);
  /// Statements that add `expression`, of a Mapped named `at`, to `sum` for each projection.
  std::string blend(const Mapping& mapping, const std::string& expression);
  std::string noise(int kind, const Solid& solid, float distortion);
  std::string spline(const ColorSpline& colors, const std::string& position);
  /// The statements of a node's function, which set `sum`.
  std::string body(const TextureSource& source);

  Vec3 center_;
  float time_s_;
  ImageUse::Role role_ = ImageUse::Role::color;
  bool lacks_images_ = false;
  std::vector<float> values_;
  std::vector<ImageUse> images_;
  std::map<const TextureNode*, std::size_t> known_;
  std::string functions_;
};

}  // namespace trama::web
