#include "cli/material_flags.h"

#include <utility>

#include "cli/command.h"
#include "trama/core/file.h"
#include "trama/core/platform/file_system.h"

namespace trama::cli {
namespace {

using platform::exists;

constexpr auto npos = std::string::npos;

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

void change(const MaterialFlag& flag, SceneDescription& scene, Assignment& assignment) {
  for (const auto& apply : flag.changes) apply(scene, assignment);
}

void change_floor(const MaterialFlag& flag, SceneDescription& scene) {
  Assignment laid{.material = scene.floor.material, .tiling = scene.floor.tiling};
  change(flag, scene, laid);
  scene.floor.material = laid.material;
  scene.floor.tiling = laid.tiling;
}

void set_floor(const MaterialFlag& flag, SceneDescription& scene) {
  using enum FloorDescription::Kind;
  scene.floor = {.kind = flag.text == "none"     ? none
                         : flag.text == "shadow" ? shadow
                                                 : solid,
                 .height = scene.floor.height};
  if (scene.floor.kind == solid) scene.floor.material = material_for(scene, flag.text, "--floor");
}

/// Applies the flags that precede every --material to the materials that the scene already has.
void change_existing(const MaterialFlag& flag, SceneDescription& scene) {
  // An object's own material has no tiling until it is an assignment.
  for (std::size_t i = scene.objects.size(); i-- > 0;) {
    if (scene.objects[i].material.empty()) continue;
    scene.assignments.insert(
        scene.assignments.begin(),
        {"object:" + std::to_string(i), std::exchange(scene.objects[i].material, "")});
  }
  for (Assignment& assignment : scene.assignments) change(flag, scene, assignment);
  for (Colourway& colourway : scene.colourways) {
    for (Assignment& assignment : colourway.assignments) change(flag, scene, assignment);
  }
  change_floor(flag, scene);
}

}  // namespace

void apply_material_flags(std::span<const MaterialFlag> material_flags, SceneDescription& scene) {
  const MaterialFlag& for_all = material_flags.front();
  if (!for_all.changes.empty()) change_existing(for_all, scene);
  std::vector<Assignment>& last = shown_assignments(scene);
  for (const MaterialFlag& flag : material_flags.subspan(1)) {
    if (flag.is_floor) {
      set_floor(flag, scene);
      change_floor(for_all, scene);
      change_floor(flag, scene);
    } else {
      const auto [parts, source] = part_and_source(flag.text);
      last.push_back({parts, material_for(scene, source, "--material"), {}, {"--material"}});
      change(for_all, scene, last.back());
      change(flag, scene, last.back());
    }
  }
}

}  // namespace trama::cli
