#pragma once

#include <optional>
#include <string>
#include <vector>

#include "trama/material/edits/edit.h"
#include "trama/texture/texture.h"

// The textures and materials of a scene file, as plain values. Lengths are in metres.
namespace trama {

/// What a material or a texture reads: the texture of this name, or without one the constant.
struct Input {
  Input(float level = 1) : constant(grey(level)) {}
  Input(Rgb color) : constant(color) {}
  explicit Input(std::string name) : constant(grey(1)), texture(std::move(name)) {}

  Rgb constant;
  std::string texture;
  friend bool operator==(const Input&, const Input&) = default;
};

/// How a surface gets coordinates. See Mapping.
struct MappingDescription {
  /// Without one: the mesh's UVs, but space itself for a solid texture, and triplanar for a tiled
  /// material on a curved mesh that has no UVs.
  std::optional<Mapping::Shape> shape;
  /// Without one, the middle of the object.
  std::optional<Vec3> center;
  Vec3 front{0, 0, 1};
  Vec3 up{0, 1, 0};
  Mapping::Lookup lookup = Mapping::Lookup::position;
  float sharpness = 8;
  /// Of a texture's plane, box or cell of noise, or of a material's tile. 0 lets trama choose.
  float size = 0;
  /// Anticlockwise.
  float rotation_deg = 0;
  Vec2 offset;
  Vec2 repeat{1, 1};
  /// None, or the four points where `image_corners` come to lie.
  std::vector<Vec2> corners;
  std::vector<Vec2> image_corners{{0, 0}, {1, 0}, {1, 1}, {0, 1}};
  friend bool operator==(const MappingDescription&, const MappingDescription&) = default;
};

struct TextureDescription {
  enum class Kind {
    image,
    checker,
    stripes,
    waves,
    dots,
    gradient,
    noise,
    fractal,
    turbulence,
    marble,
    clouds,
    flame,
    ramp,
    mix,
    product,
    vertex_color
  };
  /// `automatic` is sRGB where the texture gives a colour, and linear where it gives a number.
  enum class Curve { automatic, srgb, linear };

  Kind kind = Kind::image;
  std::string file;
  Curve encoding = Curve::automatic;
  /// Without one it repeats, except in a decal. `wrap_v` defaults to `wrap`.
  std::optional<Wrap> wrap;
  std::optional<Wrap> wrap_v;
  Filter filter = Filter::trilinear;
  MappingDescription mapping;

  int seed = 0;
  int octaves = 6;
  /// These three default by kind.
  std::optional<float> speed;
  std::optional<float> distortion;
  std::optional<float> cover;

  /// A spline that colours a grey texture. Without `stops` the colours are evenly spaced, and
  /// without `alphas` opaque.
  std::vector<Rgb> colors;
  std::vector<float> stops;
  std::vector<float> alphas;
  ColorSpline::Interpolation interpolation = ColorSpline::Interpolation::smooth;

  /// A ramp reads the first, a product both, and a mix goes from one to the other by `amount`.
  Input first;
  Input second;
  Input amount = 0.5F;

  Rgb tint = grey(1);
  Texture::Channel channel = Texture::Channel::all;
  friend bool operator==(const TextureDescription&, const TextureDescription&) = default;
};

/// True displacement: the surface moves along its normal by `depth` * (`height` - `level`).
struct DisplacementDescription {
  std::optional<Input> height;
  float depth = 0.002F;
  float level = 0;
  /// Moves it by the heights of a relief material instead, at their true scale.
  bool from_relief = false;
  friend bool operator==(const DisplacementDescription&, const DisplacementDescription&) = default;
};

/// The inputs of PlainMaterial.
struct PlainDescription {
  Input color = 0.8F;
  Input roughness = 0.5F;
  Input metalness = 0.0F;
  Input specular = 1.0F;
  Input sheen = 0.0F;
  Input sheen_roughness = 0.5F;
  Input anisotropy = 0.0F;
  Input anisotropy_turns = 0.0F;
  float ior = 1.5F;
  /// Shows the colour whatever the light.
  bool unlit = false;
  friend bool operator==(const PlainDescription&, const PlainDescription&) = default;
};

/// A measured material if it has a `file`, a mix if it has `under` and `over`, and else plain.
struct MaterialDescription {
  std::string file;
  /// Applied after those that the file holds. One that has a file and no content reads that path.
  std::vector<Edit> edits;

  /// Names of materials: `under` shows where the mask is 0, and `over` where it is 1.
  std::string under;
  std::string over;
  Input mask = 0.5F;

  PlainDescription plain;

  /// An image texture.
  std::optional<Input> normal_map;
  float normal_strength = 1;
  std::optional<Input> bump;
  /// As a share of the bump texture's tile, so that it looks the same at any scale.
  float bump_strength = 0.02F;
  /// Takes the place of `bump_strength` unless it is 0.
  float bump_depth = 0;
  DisplacementDescription displacement;
  Input emission = 0.0F;
  float emission_strength = 1;
  /// Without one, the alpha of a plain material's colour.
  std::optional<Input> opacity;
  float opacity_cutoff = 0;
  friend bool operator==(const MaterialDescription&, const MaterialDescription&) = default;
};

}  // namespace trama
