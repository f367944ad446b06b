#pragma once

#include <optional>

#include "trama/material/surface/surface.h"
#include "trama/render/program/texture_program.h"

// A surface as shaders need it. A shader cannot recurse, so the tree of mixes becomes a list of
// layers, one for each material, and each layer has the steps on the way from the root to it.
namespace trama::program {

/// Tilts the layer's normal by an image.
struct ApplyNormalMap {
  ImageTexture texture;
  float strength = 1;
  /// Whether the tilt fades with the image's alpha, as it must where the image has a border.
  bool fades = false;
};

/// Tilts the layer's normal by the slope of `height`, which takes four evaluations of it.
struct ApplyBump {
  TextureProgram height;
  /// The mapping of which one unit is a tile. Without one, a tile is `tile_m` wide.
  std::optional<Mapping> mapping;
  float tile_m = 1;
  /// As in BumpScale and Bump.
  float finest_step = 0;
  float depth_m = 0;
  float depth = 0;
};

/// Dims the environment's light on the layer.
struct Occlude {
  TextureProgram share;
};

struct Emit {
  TextureProgram color;
  /// Whether an earlier layer has this same step. A back end that sums all the layers must then
  /// skip it. One that shows a single layer in each sample must not.
  bool is_repeat = false;
};

/// Enters one side of a mix.
struct Branch {
  /// The upper side's share of the point.
  TextureProgram over_share;
  bool is_over = false;
};

using Step = std::variant<ApplyNormalMap, ApplyBump, Occlude, Emit, Branch>;

struct PlainLayer {
  struct Input {
    /// 1 for a number, which is the value's red, or 3 for a colour.
    int size = 1;
    TextureProgram value;
  };
  /// One after another, they fill the 4 x 4 matrix that unpack_plain_inputs() of
  /// shaders/plain_inputs.glsl reads. None spans two columns.
  std::vector<Input> inputs;
  /// Whether its gloss is a perfect mirror everywhere.
  bool is_mirror = false;
};

struct MeasuredLayer {
  MeasuredMaterialPtr material;
  Mapping mapping;
};

struct UnlitLayer {};

struct Layer {
  std::vector<Step> steps;
  std::variant<PlainLayer, MeasuredLayer, UnlitLayer> material;
};

struct SurfaceProgram {
  /// As evaluate_opacity(). Empty if the surface is opaque.
  TextureProgram opacity;
  /// From the lowest.
  std::vector<Layer> layers;
  bool double_sided = true;
};

SurfaceProgram compile_surface(const Surface& surface);

}  // namespace trama::program
