#pragma once

#include <optional>

#include "trama/api/material.h"
#include "trama/core/progress.h"

// Public, and kept working in every release. Link trama::trama.
namespace trama::api {

/// A material for some parts of a scene.
struct Dress {
  Material material;
  /// As in `--material PARTS=FILE`. Empty is every part.
  std::string parts;
  /// 0 is the material's own size.
  float tile_size_m = 0;
};

/// What is left unset comes from the scene. A scene file can say much more.
struct RenderOptions {
  std::vector<Dress> materials;
  int width = 0;
  int height = 0;
  int samples = 0;
  /// In metres, with y up.
  std::optional<Vector> camera;
  std::optional<Vector> target;
  float fov_deg = 0;
  std::vector<Vector> point_lights;
  /// An image file.
  std::string environment;
  std::string colourway;
  /// If false, the picture is the light itself, without the exposure and the tone map.
  bool tone_mapped = true;
};

/// `scene` is a .toml scene, a model, a .trama file, or a built-in shape such as "cloth". Uses all
/// cores, or a GPU.
Picture render(const std::string& scene, const RenderOptions& options = {},
               const Progress& progress = {});

}  // namespace trama::api
