#include "trama/scene/description.h"

#include <fmt/core.h>

#include "trama/core/error.h"
#include "trama/core/file.h"
#include "trama/image/raster.h"
#include "trama/scene/suggestion.h"

namespace trama {
namespace {

std::string stem_of(const std::string& path) {
  const std::string name = file_name(path);
  return name.substr(0, name.size() - file_extension(name).size());
}

/// The name under which `all` holds `value`, which is added if need be.
template <typename Value>
std::string add_named(std::map<std::string, Value>& all, const std::string& wish,
                      const Value& value) {
  return numbered_name(wish, [&](const std::string& name) {
    return all.try_emplace(name, value).first->second == value;
  });
}

}  // namespace

std::string add_material(SceneDescription& scene, const std::string& source) {
  if (scene.materials.contains(source)) return source;
  if (const std::optional<Rgb> color = parse_marked_color(source)) {
    return add_named(scene.materials, source, {.plain = {.color = *color}});
  }
  const std::string stem = stem_of(source);
  if (!is_image_name(source)) return add_named(scene.materials, stem, {.file = source});
  const Input image(add_named(scene.textures, stem, {.file = source}));
  return add_named(scene.materials, stem, {.plain = {.color = image}});
}

std::string unshare_material(SceneDescription& scene, const std::string& name) {
  auto users = std::ranges::count(scene.objects, name, &ObjectDescription::material) +
               std::ranges::count(scene.assignments, name, &Assignment::material) +
               (scene.floor.material == name ? 1 : 0);
  for (const Colourway& colourway : scene.colourways) {
    users += std::ranges::count(colourway.assignments, name, &Assignment::material);
  }
  for (const auto& [other, material] : scene.materials)
    users += material.under == name || material.over == name ? 1 : 0;
  if (users <= 1) return name;

  std::string copy =
      numbered_name(name, [&](const std::string& it) { return !scene.materials.contains(it); });
  scene.materials[copy] = scene.materials.at(name);
  for (Colourway& colourway : scene.colourways) {
    if (colourway.edits.contains(name)) colourway.edits[copy] = colourway.edits[name];
  }
  return copy;
}

bool is_image_name(const std::string& path) {
  constexpr std::array<std::string_view, 13> extensions{".png",  ".jpg",  ".jpeg", ".tif", ".tiff",
                                                        ".exr",  ".hdr",  ".tga",  ".bmp", ".webp",
                                                        ".heic", ".heif", ".avif"};
  return std::ranges::count(extensions, file_extension(path)) > 0 || has_camera_raw_extension(path);
}

std::optional<Rgb> parse_marked_color(std::string_view text) {
  return text.starts_with('#') || text.ends_with(')') ? parse_color(text) : std::nullopt;
}

const Colourway* shown_colourway(const SceneDescription& scene) {
  if (scene.colourway.empty()) return nullptr;
  std::vector<std::string> names;
  for (const Colourway& colourway : scene.colourways) {
    if (colourway.name == scene.colourway) return &colourway;
    names.push_back(colourway.name);
  }
  throw RequestError("", fmt::format("the scene has no colourway \"{}\"", scene.colourway),
                     suggest(scene.colourway, names));
}

std::vector<Assignment>& shown_assignments(SceneDescription& scene) {
  const Colourway* shown = shown_colourway(scene);
  if (shown == nullptr) return scene.assignments;
  return scene.colourways[shown - scene.colourways.data()].assignments;
}

std::vector<Edit> edits_as_shown(const SceneDescription& scene, const std::string& material) {
  std::vector<Edit> edits = scene.materials.at(material).edits;
  if (const Colourway* shown = shown_colourway(scene); shown && shown->edits.contains(material)) {
    std::ranges::copy(shown->edits.at(material), std::back_inserter(edits));
  }
  return edits;
}

std::string object_name(const ObjectDescription& object) {
  if (!object.name.empty()) return object.name;
  if (!object.model.empty()) return stem_of(object.model);
  return std::string(shape_names[static_cast<std::size_t>(object.shape)]);
}

}  // namespace trama
