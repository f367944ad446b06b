#include "trama/scene/thumbnail.h"

namespace trama {
namespace {

/// The camera leaves a wider margin than a small picture can spare. This takes most of it away.
constexpr float thumbnail_zoom = 1.12F;
/// More samples give less noise, and fewer let the thumbnail follow an edit sooner.
constexpr int thumbnail_samples = 8;

void copy_material(const SceneDescription& from, const std::string& name, SceneDescription& to) {
  const auto found = from.materials.find(name);
  if (found == from.materials.end()) return;
  const auto [copy, is_new] = to.materials.insert(*found);
  if (!is_new) return;
  MaterialDescription& material = copy->second;
  material.edits = edits_as_shown(from, name);
  copy_material(from, material.under, to);
  copy_material(from, material.over, to);
}

}  // namespace

SceneDescription thumbnail_scene(const SceneDescription& scene, const std::string& material,
                                 int side) {
  SceneDescription ball;
  ball.objects = {{.shape = Shape::sphere}};
  ball.textures = scene.textures;
  copy_material(scene, material, ball);
  // At its true scale, a weave would be finer than the pixels.
  ball.assignments = {{.material = material, .tiling = {.size = shape_size}}};
  ball.floor.kind = FloorDescription::Kind::none;
  ball.camera.zoom = thumbnail_zoom;
  ball.settings = {.width = side,
                   .height = side,
                   .samples = thumbnail_samples,
                   .displacement = false,
                   .transparent_background = true};
  return ball;
}

}  // namespace trama
