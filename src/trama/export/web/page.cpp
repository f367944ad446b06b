#include "trama/export/web/page.h"

#include <set>

#include "trama/core/error.h"
#include "trama/export/html.h"
#include "trama/export/web/looks.h"
#include "trama/export/web/pictures.h"
#include "trama/export/web/sources.h"
#include "trama/render/prepared/prepared_scene.h"
#include "trama/scene/build_scene.h"

namespace trama {
namespace {

/// Replaces each {{name}} of the page. What is put in is not searched again.
std::string fill_page(const std::map<std::string_view, std::string>& fields) {
  std::string_view rest = web::source_file("web/page.html");
  std::string page;
  for (std::size_t open = 0; (open = rest.find("{{")) != std::string_view::npos;) {
    const std::size_t close = rest.find("}}", open);
    page += rest.substr(0, open);
    page += fields.at(rest.substr(open + 2, close - open - 2));
    rest.remove_prefix(close + 2);
  }
  return page += rest;
}

/// Passes each warning on only once, however many parts and looks give it.
Progress warning_once(const Progress& progress) {
  return Progress(
      {.on_progress =
           [progress](std::string_view stage, double fraction) {
             progress.part(0, 1, std::string(stage)).report(fraction);
           },
       .on_warning =
           [progress, seen = std::set<std::string>()](std::string_view message) mutable {
             if (seen.emplace(message).second) progress.warn(message);
           },
       .is_cancelled =
           [progress] {
             progress.throw_if_cancelled();
             return false;
           }});
}

/// The scene without what only a ray tracer does.
Scene as_drawn(Scene scene, const Progress& progress) {
  require_whole(scene);
  SceneSettings& settings = scene.settings;
  if (settings.path_tracing) {
    progress.warn("The page does not trace paths. It shows direct light and occlusion.");
  }
  if (!settings.light_map.empty()) {
    progress.warn("The page leaves out the light map, since its visitors move the light.");
  }
  const auto moves = [](const Light& light) { return light.orbit != 0 || !light.path.empty(); };
  const auto changes = [](const SurfacePtr& surface) {
    return std::ranges::any_of(textures_of(*surface),
                               [](const Texture* it) { return is_animated(*it); });
  };
  if (scene.animation.turntable != 0 || std::ranges::any_of(scene.lights, moves) ||
      std::ranges::any_of(scene.surfaces, changes)) {
    progress.warn("The page does not play the animation. It shows the first frame.");
  }
  settings.path_tracing = false;
  settings.light_map.clear();
  return scene;
}

}  // namespace

std::vector<PageLook> build_looks(const SceneDescription& description, std::size_t& shown,
                                  const Progress& progress) {
  const Colourway* chosen = shown_colourway(description);
  shown = chosen != nullptr ? 1 + (chosen - description.colourways.data()) : 0;
  const Progress once = warning_once(progress);
  SceneBuilder builder;
  SceneDescription variant = description;
  std::vector<PageLook> looks;
  for (std::size_t i = 0, count = description.colourways.size() + 1; i < count; ++i) {
    variant.colourway = i > 0 ? description.colourways[i - 1].name : "";
    looks.push_back(
        {variant.colourway, builder.build(variant, once.part(1.0 * i / count, (i + 1.0) / count))});
  }
  return looks;
}

std::string encode_page(const std::vector<PageLook>& looks, const PageOptions& options,
                        const Progress& progress) {
  if (options.shown >= looks.size()) {
    throw RequestError(options.title, "there is no such look to show", "Give at least one");
  }
  const Progress once = warning_once(progress);
  std::vector<PageLook> drawn = looks;
  for (PageLook& look : drawn) look.scene = as_drawn(std::move(look.scene), once);
  const Scene& scene = drawn[options.shown].scene;
  const Bytes still = web::encode_still(scene, once.part(0, 0.4, "drawing the still picture"));

  web::Blobs blobs;
  web::Json manifest;
  const bool has_plain =
      web::write_looks(drawn, options, blobs, manifest, once.part(0.4, 0.95, "baking occlusion"));
  web::write_setting(scene, has_plain, blobs, manifest, once);
  // The page expects the manifest in the last blob.
  blobs.add(
      web::compress(bytes_of(manifest.dump(-1, ' ', false, web::Json::error_handler_t::replace))));
  return fill_page({{"title", escape_html(options.title)},
                    {"background", web::background_color(scene)},
                    {"still", data_url("image/jpeg", still)},
                    {"style", std::string(web::source_file("page.css"))},
                    {"data", blobs.text()},
                    {"script", std::string(web::source_file("page.js"))}});
}

}  // namespace trama
