#pragma once

#include <map>
#include <string>

#include "trama/export/web/page_layout.h"
#include "trama/render/program/surface_program.h"

namespace trama::web {

/// An image as a pass samples it.
struct ImageUse {
  std::shared_ptr<const ImagePyramid> image;
  Wrap wrap_u = Wrap::repeat;
  Wrap wrap_v = Wrap::repeat;
  Filter filter = Filter::trilinear;
  /// What its texels mean, which decides how it is compressed.
  enum class Role { color, normals, heights };
  Role role = Role::color;
  friend bool operator==(const ImageUse&, const ImageUse&) = default;
};

/// Prints the instructions of render/program/ as GLSL that builds on
/// web/shaders/surface_point.glsl. Expressions read a SurfacePoint that is named `surface`. Numbers
/// go into uniforms, so that surfaces which differ only in their numbers share a shader.
class TextureCode {
 public:
  /// The texture units that the page has left for one pass.
  static constexpr std::size_t max_images = texture_unit_count - first_image_unit;

  /// `center` is the page's origin.
  TextureCode(Vec3 center, float time_s) : center_(center), time_s_(time_s) {}

  /// These three give an expression of type vec4.
  std::string value(const program::Numbers& numbers);
  std::string value(Vec3 xyz, float w = 0) {
    return value(program::Numbers{xyz.x, xyz.y, xyz.z, w});
  }
  std::string texture(const program::TextureProgram& texture);
  /// An expression of type float.
  std::string number(float x) { return value(program::Numbers{x}) + ".x"; }
  /// An expression of type Mapping.
  std::string mapping(const Mapping& mapping);
  /// An expression of type Mapped. `projection` is one of type int.
  std::string mapped(const Mapping& mapping, const std::string& projection);

  /// These give statements that tilt `layer.normal`.
  std::string apply(const program::ApplyNormalMap& map);
  std::string apply(const program::ApplyBump& bump);

  /// The uniforms and functions that all of the above need.
  std::string declarations() const;
  const std::vector<float>& values() const { return values_; }
  const std::vector<ImageUse>& images() const { return images_; }
  /// Whether an image beyond max_images was replaced by its mean.
  bool lacks_images() const { return lacks_images_; }

 private:
  /// The expression for an instruction's value. Registers are variables, named r0, r1 and so on.
  std::string expression(const program::Instruction& instruction);
  /// Declares a function that returns a vec4, and gives its name.
  std::string declare(std::string_view parameters, const std::string& body);
  /// Statements that add `term` to `sum` for each projection. `term` reads a Mapped named `at`.
  std::string blend(const Mapping& mapping, const std::string& term);
  /// The name of a function that gives the blend of `term` at a SurfacePoint.
  std::string blend_function(const Mapping& mapping, const std::string& term);
  /// The name of a function that gives the spline's colour at a float.
  std::string spline_function(const program::Spline& spline);
  /// These give terms for blend().
  std::string read_image(const ImageTexture& image);
  std::string draw_noise(const program::NoiseParameters& noise);

  Vec3 center_;
  float time_s_;
  ImageUse::Role role_ = ImageUse::Role::color;
  bool lacks_images_ = false;
  std::vector<float> values_;
  std::vector<ImageUse> images_;
  std::vector<std::string> functions_;
  /// The function of each node, which all its uses share.
  std::map<const TextureNode*, std::string> node_functions_;
};

}  // namespace trama::web
