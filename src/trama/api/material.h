#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "trama/core/error.h"

namespace trama {
class MeasuredMaterial;
}

// Public, and kept working in every release. Link trama::material.
namespace trama::api {

/// A direction, or a linear Rec. 709 colour.
struct Vector {
  float x = 0;
  float y = 0;
  float z = 0;
};

/// In degrees. Theta is from the normal; phi = 0 points to the image's right, and 90 to its top.
struct Angles {
  float theta = 0;
  float phi = 0;
};

/// Linear floats in rows from the top, with the 3 or 4 channels of a pixel side by side.
struct Picture {
  int width = 0;
  int height = 0;
  int channels = 0;
  std::vector<float> values;
};

/// Writes .png, .jpg or .tif as sRGB, and .exr or .hdr as they are.
void save_picture(const std::string& path, const Picture& picture);

/// A place on a material, and from where it is seen. In its frame, x points to the sample's right
/// (+u), y to its top (-v), and z along the normal. Directions need not have unit length.
struct Point {
  /// In tiles, from the top left corner. The material repeats.
  float u = 0;
  float v = 0;
  Vector view{0, 0, 1};
  /// The side of the patch that the point stands for, in tile widths. It picks the level of detail.
  float footprint = 0;
  /// The default reads the nearest texel. Over uniform numbers in [0, 1), the mean is the
  /// trilinearly filtered value.
  Vector dither{0.5F, 0.5F, 0.5F};
};

/// A measured material. Copies are cheap, and any number of threads may use one. Failures throw
/// trama::Error.
class Material {
 public:
  static Material load(const std::string& path);
  /// Replaces the file whole or not at all.
  void save(const std::string& path) const;

  /// "spmm", "pyramid" or "relief".
  std::string model() const;
  /// In texels.
  int width() const;
  int height() const;
  /// The tile's physical width, or 0 where it is not known.
  float width_mm() const;

  /// pi * BRDF * cos(theta of the light), for each point and its light. It is black if the light or
  /// the view is below the surface. These three calls run on the calling thread, and are fastest
  /// for 64 points or more. Their spans must have the same size, and their numbers be finite.
  /// `components` limits those of the PCA; a negative number is all.
  void evaluate(std::span<const Point> points, std::span<const Vector> lights,
                std::span<Vector> values, int components = -1) const;
  /// Draws a light for each point from three uniform numbers in [0, 1). One with z <= 0 is lost.
  void sample(std::span<const Point> points, std::span<const Vector> random,
              std::span<Vector> lights) const;
  /// The density of sample(), by solid angle.
  void pdf(std::span<const Point> points, std::span<const Vector> lights,
           std::span<float> densities) const;

  /// The flat sample, a pixel for each texel.
  Picture slice(Angles light, Angles view, int components = -1, float lod = 0) const;

  /// With these edits after its own, such as "recolor=#c0392b".
  Material edited(const std::vector<std::string>& edits) const;
  std::vector<std::string> edits() const;
  /// Without its last `count` edits.
  Material undone(int count = 1) const;

  /// For the library's own use.
  explicit Material(std::shared_ptr<const MeasuredMaterial> inner) : inner_(std::move(inner)) {}
  const std::shared_ptr<const MeasuredMaterial>& inner() const { return inner_; }

 private:
  std::shared_ptr<const MeasuredMaterial> inner_;
};

}  // namespace trama::api
