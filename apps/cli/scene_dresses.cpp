#include "cli/scene_dresses.h"

#include <sys/stat.h>

#include <utility>

#include "cli/command.h"
#include "trama/core/file.h"

namespace trama::cli {
namespace {

constexpr auto npos = std::string::npos;

bool exists(const std::string& path) {
  struct stat status{};
  return ::stat(path.c_str(), &status) == 0;
}

/// PART=FILE, unless the whole text names a file, as `size=4.trama` might.
std::pair<std::string, std::string> part_and_source(const std::string& text) {
  std::size_t sign = exists(text) ? npos : text.find('=');
  if (sign == npos) return {"", text};
  while (sign != text.rfind('=') && !exists(text.substr(sign + 1))) sign = text.find('=', sign + 1);
  return {text.substr(0, sign), text.substr(sign + 1)};
}

std::string material_for(SceneDescription& scene, const std::string& source,
                         const std::string& flag) {
  if (source.empty()) throw UsageError(flag + " needs a file or a colour");
  if (!scene.materials.contains(source) && !parse_marked_color(source)) {
    if (source.starts_with('#') && !exists(source)) {
      throw UsageError(flag + " \"" + source + "\": expected a colour such as #c0392b");
    }
    // A file that is missing is an error even if a later flag covers the same parts.
    const InputFile file(source);
  }
  return add_material(scene, source);
}

void change(const Dress& dress, SceneDescription& scene, Assignment& assignment) {
  for (const auto& apply : dress.changes) apply(scene, assignment);
}

void change_floor(const Dress& dress, SceneDescription& scene) {
  Assignment laid{.material = scene.floor.material, .tiling = scene.floor.tiling};
  change(dress, scene, laid);
  scene.floor.material = laid.material;
  scene.floor.tiling = laid.tiling;
}

void dress_floor(const Dress& dress, SceneDescription& scene) {
  using enum FloorDescription::Kind;
  scene.floor = {.kind = dress.text == "none"     ? none
                         : dress.text == "shadow" ? shadow
                                                  : solid,
                 .height = scene.floor.height};
  if (scene.floor.kind == solid) scene.floor.material = material_for(scene, dress.text, "--floor");
}

/// Applies the flags that are for all to what the scene had already.
void change_existing(const Dress& dress, SceneDescription& scene) {
  // An object's own material has no tiling until it is an assignment.
  for (std::size_t i = scene.objects.size(); i-- > 0;) {
    if (scene.objects[i].material.empty()) continue;
    scene.assignments.insert(
        scene.assignments.begin(),
        {"object:" + std::to_string(i), std::exchange(scene.objects[i].material, "")});
  }
  for (Assignment& assignment : scene.assignments) change(dress, scene, assignment);
  for (Colourway& colourway : scene.colourways) {
    for (Assignment& assignment : colourway.assignments) change(dress, scene, assignment);
  }
  change_floor(dress, scene);
}

}  // namespace

void apply_dresses(std::span<const Dress> dresses, SceneDescription& scene) {
  const Dress& for_all = dresses.front();
  if (!for_all.changes.empty()) change_existing(for_all, scene);
  std::vector<Assignment>& last = shown_assignments(scene);
  for (const Dress& dress : dresses.subspan(1)) {
    if (dress.is_floor) {
      dress_floor(dress, scene);
      change_floor(for_all, scene);
      change_floor(dress, scene);
    } else {
      const auto [parts, source] = part_and_source(dress.text);
      last.push_back({parts, material_for(scene, source, "--material"), {}, {"--material"}});
      change(for_all, scene, last.back());
      change(dress, scene, last.back());
    }
  }
}

}  // namespace trama::cli
