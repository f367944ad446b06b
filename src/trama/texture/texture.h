#pragma once

#include <memory>
#include <span>
#include <variant>
#include <vector>

#include "trama/image/pyramid.h"
#include "trama/texture/mapping.h"

namespace trama {

struct TextureNode;

/// What any input of a material takes: a constant, or a constant times an image or a procedure.
/// Its value is a linear colour and an alpha. An input that wants one number reads the red.
struct Texture {
  /// Any but `all` puts that one number of the node into red, green and blue, with an alpha of 1.
  enum class Channel { all, red, green, blue, alpha, luminance };

  Texture(float level = 1) : color(grey(level)) {}
  Texture(Rgb constant, float constant_alpha = 1) : color(constant), alpha(constant_alpha) {}

  Rgb color;
  float alpha = 1;
  /// Null for a constant. Nodes never change, so textures cannot form a cycle.
  std::shared_ptr<const TextureNode> node;
  Channel channel = Channel::all;
};

/// Whether the texture is this grey everywhere.
inline bool is_constant(const Texture& texture, float level) {
  return texture.color == grey(level) && (!texture.node || level == 0);
}

/// `border` is transparent black outside the image, as a decal needs.
enum class Wrap { repeat, mirror, clamp, border };

enum class Filter {
  nearest,
  bilinear,
  /// The average over the pixel's footprint, from a grid of up to 8 x 8 bilinear taps.
  footprint,
  /// Mipmaps, with the level from the footprint's longer side.
  trilinear,
  /// Up to 16 trilinear taps along the footprint's longer side.
  anisotropic,
};

struct ImageTexture {
  std::shared_ptr<const ImagePyramid> image;
  Mapping mapping;
  Wrap wrap_u = Wrap::repeat;
  Wrap wrap_v = Wrap::repeat;
  Filter filter = Filter::trilinear;
};

/// A grey figure between 0 and 1 that repeats with each unit of u and v, and is filtered over the
/// pixel's footprint.
struct PatternTexture {
  enum class Figure {
    /// Two squares by two, white at the top left.
    checker,
    /// White where u is below a half.
    stripes,
    /// (1 + cos(2 pi u)) / 2.
    waves,
    /// A smooth round mound.
    dots,
    /// u itself, clamped to 0...1. It does not repeat.
    gradient,
  };
  Figure figure = Figure::checker;
  Mapping mapping;
};

/// Where a solid texture is looked up.
struct Solid {
  /// Its size is that of one cell of the noise's lattice.
  Placement placement;
  /// If true, the point is (u, v, 0) of `mapping` instead.
  bool is_mapped = false;
  Mapping mapping;
  /// Cells a second along a fourth axis. 0 is noise in three dimensions.
  float speed = 0;
  int seed = 0;
  /// The most that are summed. Those finer than the pixel give their mean.
  int octaves = 6;
};

/// Grey lattice noise (Perlin 1985).
struct NoiseTexture {
  enum class Kind {
    /// One octave, moved into 0...1.
    noise,
    /// The sum of noise(2^i x) / 2^i, moved to around a half.
    fractal,
    /// The sum of |noise(2^i x)| / 2^i.
    turbulence,
    /// (1 + sin(pi x + distortion * turbulence)) / 2.
    marble,
  };
  Kind kind = Kind::noise;
  Solid solid;
  float distortion = 4;
};

struct ColorStop {
  float position = 0;
  Rgb color;
  float alpha = 1;
};

/// A curve through colours, whose positions rise. Beyond its ends it keeps their colours.
struct ColorSpline {
  /// `smooth` is a cubic that never overshoots.
  enum class Interpolation { smooth, linear, step };
  std::vector<ColorStop> stops;
  Interpolation interpolation = Interpolation::smooth;
};

/// How red, green, blue and alpha rise from one stop to the next: by x t + y t^2 + z t^3, as t goes
/// from 0 to 1.
std::array<Vec3, 4> segment_cubics(const ColorSpline& spline, std::size_t stop);

/// A number turned into a colour.
struct RampTexture {
  Texture input;
  ColorSpline colors;
};

/// A flame that stands on the bottom edge of the unit square of `mapping`, and fills it.
struct FlameTexture {
  Mapping mapping;
  /// From its middle (0) to its edge (1). Without stops it has the colours of a wood fire.
  ColorSpline colors;
  float distortion = 1;
  /// Of its rising and flickering.
  float speed = 1;
  int seed = 0;
};

/// `from` where `amount` is 0, and `to` where it is 1.
struct MixTexture {
  Texture from;
  Texture to;
  Texture amount = 0.5F;
};

struct ProductTexture {
  Texture first;
  Texture second;
};

struct VertexColorTexture {};

using TextureSource = std::variant<ImageTexture, PatternTexture, NoiseTexture, RampTexture,
                                   FlameTexture, MixTexture, ProductTexture, VertexColorTexture>;

struct TextureNode {
  TextureSource source;
  /// How many nodes an evaluation visits, and how deep they lie.
  int size = 1;
  int depth = 1;
};

/// Throws RequestError for a missing image or a spline out of order, and LimitError for textures
/// that are nested too deeply or too many to evaluate.
Texture make_texture(TextureSource source);

/// Veined white marble, and white clouds whose alpha is their density. Both are ramps over noise.
Texture marble_texture(const Solid& solid, float distortion = 4, ColorSpline colors = {});
Texture cloud_texture(const Solid& solid, float cover = 0.5F, ColorSpline colors = {});

/// Keeps 8-bit files as bytes and deeper ones as floats. `is_color` is false for normals, heights,
/// roughness and masks, whose numbers are not sRGB. `name` is the file to blame in errors.
std::shared_ptr<const ImagePyramid> decode_texture_image(ByteView bytes, const std::string& name,
                                                         bool is_color);

/// The textures that a node reads.
std::vector<const Texture*> inputs_of(const TextureSource& source);
/// The mapping that a node is looked up through, or null if it has none of its own.
const Mapping* mapping_of(const TextureSource& source);
/// Whether the value depends on TexturePoints::time_s.
bool is_animated(const Texture& texture);

void evaluate(const Texture& texture, const TexturePoints& points, RgbaBatch& values);
/// The texture as one number.
void evaluate(const Texture& texture, const TexturePoints& points, FloatBatch& values);

}  // namespace trama
