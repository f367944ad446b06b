#pragma once

#include <array>
#include <variant>
#include <vector>

#include "trama/texture/texture.h"

// A texture as a list of instructions that name no device. The GPU renderer encodes them for an
// interpreter in a shader, and the web page prints them as GLSL.
namespace trama::program {

/// What a register or a GLSL vec4 holds: mostly a colour and its alpha.
using Numbers = std::array<float, 4>;

/// A ColorSpline in the form that follow_segment() of the shaders takes.
struct Spline {
  struct Segment {
    /// Its start, its end, and 1 if it is a step.
    Numbers span;
    /// What the colour gains with t, t^2 and t^3.
    std::array<Numbers, 3> rises;
  };
  Numbers first_color;
  std::vector<Segment> segments;
};

/// The shaders' struct Noise.
struct NoiseParameters {
  /// One of the `*_noise` numbers of shaders/layout.glsl.
  int kind = 0;
  int octaves = 1;
  int seed = 0;
  /// Whether it is looked up at the mapping's (u, v), rather than in its placement's space.
  bool is_mapped = false;
  float speed = 0;
  float distortion = 0;
};

// The operations. Each writes its instruction's register. Their operands a, b and c are that same
// register and the next two. One that has a mapping blends the mapping's projections.

struct Constant {
  Numbers value;
};
struct ReadVertexColor {};
struct ReadImage {
  ImageTexture texture;
};
struct DrawPattern {
  /// One of the `*_figure` numbers of shaders/layout.glsl.
  int figure = 0;
  Mapping mapping;
};
struct DrawNoise {
  NoiseParameters noise;
  Mapping mapping;
};
struct DrawFlame {
  NoiseParameters noise;
  Spline colors;
  Mapping mapping;
};
/// The spline's colour at the red of a.
struct Ramp {
  Spline colors;
};
/// From a to b, by the red of c.
struct Mix {};
/// a times b.
struct Multiply {};
/// One channel of a, or all, times a factor. It always follows the operation that gives a node's
/// value, so a back end may fold the two into one.
struct Scale {
  /// One of the `*_channel` numbers of shaders/layout.glsl.
  int channel = 0;
  Numbers factor;
};
/// The red of a as an opacity: 0 or 1 by the cutoff, or clamped to 0...1 if the cutoff is 0.
struct Cutoff {
  float cutoff = 0;
};
/// The share of the rays that stop on the upper side of a mix. a is its mask, and b and c are the
/// opacities of its lower and its upper side.
struct OverShare {};

using Operation = std::variant<Constant, ReadVertexColor, ReadImage, DrawPattern, DrawNoise,
                               DrawFlame, Ramp, Mix, Multiply, Scale, Cutoff, OverShare>;

struct Instruction {
  Operation operation;
  /// The register that it writes.
  int to = 0;
  /// The node that the operation stands for, if any. This is only a key, by which a back end can
  /// tell that two operations are the same.
  const TextureNode* node = nullptr;
};

/// It leaves its result in register 0. Registers are used as a stack, so the instructions that
/// compute one register may overwrite those above it.
using TextureProgram = std::vector<Instruction>;

/// Appends the instructions that leave the texture's value in register `to`.
void append_texture(const Texture& texture, int to, TextureProgram& program);
TextureProgram compile_texture(const Texture& texture);

/// The program's result if it is a constant, and otherwise null.
const Numbers* constant_of(const TextureProgram& program);

}  // namespace trama::program
