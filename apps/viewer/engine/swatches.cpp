#include "viewer/engine/swatches.h"

#include "trama/core/error.h"
#include "trama/material/edits/editing.h"
#include "trama/render/renderer.h"
#include "trama/scene/thumbnail.h"

namespace trama::viewer {
namespace {

/// In pixels. It is enough for a screen with a device pixel ratio of 2.
constexpr int thumbnail_side = 144;

void describe(const Scene& ball, const SwatchPtr& former, Swatch& swatch) {
  const auto* mapped = std::get_if<MappedMaterial>(&ball.surfaces[0]->material);
  if (mapped == nullptr) return;
  swatch.material = mapped->material;
  swatch.color = material_color(*swatch.material);
  const MeasuredMaterialPtr fitted = with_edits(swatch.material, {});
  if (former && former->material && with_edits(former->material, {}) == fitted) {
    swatch.lobes = former->lobes;
    swatch.clusters = former->clusters;
  } else if (const auto* mixture = fitted->model_if<SpmmMaterial>()) {
    swatch.lobes = lobe_shares(*mixture);
    swatch.clusters = cluster_shares(mixture->data()->mixture);
  }
}

SwatchPtr make_swatch(SceneBuilder& builder, const SceneDescription& description,
                      const SwatchPtr& former, const Progress& progress) {
  Swatch swatch;
  try {
    const Scene ball = builder.build(description, progress);
    describe(ball, former, swatch);
    const std::unique_ptr<Renderer> renderer = make_renderer({.device = Device::cpu});
    render(*renderer, ball, progress);
    swatch.thumbnail = {thumbnail_side, thumbnail_side, true,
                        Bytes(std::size_t{4} * thumbnail_side * thumbnail_side)};
    renderer->display(tone_of(ball.settings), swatch.thumbnail.rgba);
  } catch (const Error& error) {
    swatch.problem = error.what();
  }
  return std::make_shared<const Swatch>(std::move(swatch));
}

}  // namespace

Swatches::Swatches(Post post, int threads, Action on_change)
    : on_change_(std::move(on_change)), queue_(std::move(post), threads) {}

void Swatches::update(const SceneDescription& scene) {
  std::erase_if(entries_,
                [&](const auto& entry) { return !scene.materials.contains(entry.first); });
  for (const auto& material : scene.materials) {
    const std::string& name = material.first;
    const SceneDescription wanted = thumbnail_scene(scene, name, thumbnail_side);
    Entry& entry = entries_[name];
    if (entry.wanted == wanted) continue;
    // Another file under the same name must not show the old one's controls meanwhile.
    if (entry.swatch && entry.wanted.materials.at(name).file != material.second.file)
      entry.swatch = nullptr;
    entry.wanted = wanted;
    queue_.add({name, [this, name, wanted, former = entry.swatch](const Progress& progress) {
                  return [this, name, swatch = make_swatch(builder_, wanted, former, progress)] {
                    if (entries_.contains(name)) entries_[name].swatch = swatch;
                    on_change_();
                  };
                }});
  }
}

SwatchPtr Swatches::find(const std::string& name) const {
  const auto found = entries_.find(name);
  return found != entries_.end() ? found->second.swatch : nullptr;
}

}  // namespace trama::viewer
