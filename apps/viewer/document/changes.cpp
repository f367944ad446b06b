#include "viewer/document/changes.h"

#include "trama/core/error.h"
#include "trama/core/exhaustive.h"
#include "trama/scene/build_scene.h"
#include "trama/scene/parts.h"
#include "trama/scene/suggestion.h"

namespace trama::viewer {
namespace {

Colourway* shown(SceneDescription& scene) {
  const auto found = std::ranges::find(scene.colourways, scene.colourway, &Colourway::name);
  return found != scene.colourways.end() ? &*found : nullptr;
}

/// Removes the assignments whose parts are all taken by later ones.
void drop_hidden(std::vector<Assignment>& assignments, const Geometry& geometry,
                 std::size_t count) {
  std::vector<bool> covered(count);
  for (std::size_t i = assignments.size(); i-- > 0;) {
    bool shows = false;
    for (const std::uint32_t part : select_parts(geometry, count, assignments[i].parts)) {
      shows = shows || !covered[part];
      covered[part] = true;
    }
    if (!shows) assignments.erase(assignments.begin() + static_cast<std::ptrdiff_t>(i));
  }
}

bool is_like(const Edit& a, const Edit& b) {
  return a.kind == b.kind && a.selection == b.selection;
}

bool changes_nothing(const Edit& edit) {
  using enum EditTraits::Value;
  const EditTraits& entry = traits(edit.kind);
  switch (entry.value) {
    case number:
      return edit.value.x == entry.neutral;
    case channels:
      return edit.value == Vec3{0, 1, 2};
    case none:
    case color:
    case direction:
    case file:
      return false;
  }
  unreachable();
}

/// Where an edit belongs in a material's list. Edits keep the order of their controls, whichever
/// was touched first: a dye after a brightness would cancel it. For the same reason, the edits that
/// replace the geometry come just before the depth.
int rank(const Edit& edit) {
  const bool replaces_geometry = traits(edit.kind).value == EditTraits::Value::file;
  return replaces_geometry ? 2 * static_cast<int>(EditKind::depth) - 1
                           : 2 * static_cast<int>(edit.kind);
}

void change_edits(SceneDescription& scene, const std::string& material,
                  const std::function<void(std::vector<Edit>&)>& apply) {
  Colourway* colourway = shown(scene);
  if (colourway == nullptr) return apply(scene.materials.at(material).edits);
  apply(colourway->edits[material]);
  if (colourway->edits[material].empty()) colourway->edits.erase(material);
}

void require_free_name(const SceneDescription& scene, const std::string& name) {
  if (name.empty()) throw RequestError("", "a colourway needs a name", "Type one");
  if (std::ranges::count(scene.colourways, name, &Colourway::name) > 0)
    throw RequestError("", "there is a colourway \"" + name + "\" already", "Choose another name");
}

}  // namespace

void assign(SceneDescription& scene, const Scene& built, const Parts& parts,
            const std::function<void(Assignment&)>& apply) {
  const std::vector<Assignment> current = assignments_by_part(scene, built);
  std::vector<std::pair<Assignment, Parts>> groups;
  for (const std::uint32_t part : parts) {
    if (part >= current.size()) continue;
    Assignment next{.material = current[part].material, .tiling = current[part].tiling};
    apply(next);
    if (part == built.floor()) {
      using enum FloorDescription::Kind;
      scene.floor = {next.material.empty() ? shadow : solid, next.material, next.tiling,
                     scene.floor.height};
      continue;
    }
    auto group = std::ranges::find(groups, next, &std::pair<Assignment, Parts>::first);
    if (group == groups.end()) group = groups.insert(group, {next, {}});
    group->second.push_back(part);
  }
  const std::size_t count = built.floor().value_or(current.size());
  std::vector<Assignment>& assignments = shown_assignments(scene);
  for (auto& [assignment, members] : groups) {
    if (members.size() < count) assignment.parts = selector_for(*built.geometry, members);
    assignments.push_back(assignment);
  }
  drop_hidden(assignments, *built.geometry, count);
}

void assign_everywhere(SceneDescription& scene, const std::string& material) {
  shown_assignments(scene) = {{.material = material}};
}

void replace_model(SceneDescription& scene, const std::string& path) {
  const auto names_parts = [](const Assignment& assignment) { return !assignment.parts.empty(); };
  scene.objects = {{.model = path}};
  std::erase_if(scene.assignments, names_parts);
  for (Colourway& colourway : scene.colourways) std::erase_if(colourway.assignments, names_parts);
  scene.decals.clear();
  scene.floor.height.reset();
  scene.settings.light_map.clear();
  scene.camera = {};
}

std::string free_material_name(const SceneDescription& scene, const std::string& name) {
  return numbered_name(name,
                       [&](const std::string& tried) { return !scene.materials.contains(tried); });
}

std::string duplicate_material(SceneDescription& scene, const std::string& name) {
  std::string copy = free_material_name(scene, name);
  scene.materials[copy] = scene.materials.at(name);
  for (Colourway& colourway : scene.colourways) {
    if (colourway.edits.contains(name)) colourway.edits[copy] = colourway.edits.at(name);
  }
  return copy;
}

void remove_material(SceneDescription& scene, const std::string& name) {
  const auto mix = std::ranges::find_if(scene.materials, [&](const auto& entry) {
    return entry.second.under == name || entry.second.over == name;
  });
  if (mix != scene.materials.end())
    throw RequestError(name, "it is a layer of \"" + mix->first + '"', "Remove that one first");
  const auto take_off = [&](auto& user) {
    if (user.material == name) user.material.clear();
  };
  std::ranges::for_each(scene.objects, take_off);
  std::ranges::for_each(scene.assignments, take_off);
  take_off(scene.floor);
  for (Colourway& colourway : scene.colourways) {
    std::ranges::for_each(colourway.assignments, take_off);
    colourway.edits.erase(name);
  }
  scene.materials.erase(name);
}

std::string unshare_plain(SceneDescription& scene, const Scene& built, const std::string& name) {
  const auto any_uses = [&](const auto& users) {
    return std::ranges::any_of(users, [&](const auto& one) { return one.material == name; });
  };
  const bool is_shared = any_uses(scene.objects) || any_uses(scene.assignments) ||
                         std::ranges::any_of(scene.colourways, [&](const Colourway& other) {
                           return other.name != scene.colourway && any_uses(other.assignments);
                         });
  if (scene.colourway.empty() || !is_shared) return name;
  const std::vector<Assignment> assignments = assignments_by_part(scene, built);
  Parts users;
  for (std::uint32_t part = 0; part < built.floor().value_or(assignments.size()); ++part) {
    if (assignments[part].material == name) users.push_back(part);
  }
  std::string copy = duplicate_material(scene, name);
  assign(scene, built, users, [&](Assignment& assignment) { assignment.material = copy; });
  return copy;
}

std::span<const Edit> shown_edits(const SceneDescription& scene, const std::string& material) {
  if (const Colourway* colourway = shown_colourway(scene)) {
    const auto found = colourway->edits.find(material);
    return found != colourway->edits.end() ? found->second : std::span<const Edit>();
  }
  const auto found = scene.materials.find(material);
  return found != scene.materials.end() ? found->second.edits : std::span<const Edit>();
}

const Edit* find_edit(const SceneDescription& scene, const std::string& material,
                      const Edit& like) {
  const Edit* last = nullptr;
  for (const Edit& edit : shown_edits(scene, material)) last = is_like(edit, like) ? &edit : last;
  return last;
}

void set_edit(SceneDescription& scene, const std::string& material, const Edit& edit) {
  if (changes_nothing(edit)) return remove_edit(scene, material, edit);
  const Edit* former = find_edit(scene, material, edit);
  change_edits(scene, material, [&](std::vector<Edit>& edits) {
    if (former != nullptr) {
      edits[former - edits.data()] = edit;
    } else {
      const auto is_later = [&](const Edit& other) { return rank(other) > rank(edit); };
      edits.insert(std::ranges::find_if(edits, is_later), edit);
    }
  });
}

void remove_edit(SceneDescription& scene, const std::string& material, const Edit& like) {
  change_edits(scene, material, [&](std::vector<Edit>& edits) {
    std::erase_if(edits, [&](const Edit& edit) { return is_like(edit, like); });
  });
}

void clear_edits(SceneDescription& scene, const std::string& material) {
  change_edits(scene, material, [](std::vector<Edit>& edits) { edits.clear(); });
}

void add_colourway(SceneDescription& scene, const std::string& name) {
  require_free_name(scene, name);
  Colourway copy = shown(scene) != nullptr ? *shown(scene) : Colourway{};
  scene.colourway = copy.name = name;
  scene.colourways.push_back(std::move(copy));
}

void rename_colourway(SceneDescription& scene, const std::string& name) {
  if (shown(scene) == nullptr || name == scene.colourway) return;
  require_free_name(scene, name);
  shown(scene)->name = name;
  scene.colourway = name;
}

void remove_colourway(SceneDescription& scene) {
  std::erase_if(scene.colourways,
                [&](const Colourway& one) { return one.name == scene.colourway; });
  scene.colourway.clear();
}

std::string free_colourway_name(const SceneDescription& scene) {
  for (std::size_t number = scene.colourways.size() + 1;; ++number) {
    std::string name = "Colourway " + std::to_string(number);
    if (std::ranges::count(scene.colourways, name, &Colourway::name) == 0) return name;
  }
}

bool is_lit_by_studio(const SceneDescription& scene) {
  const EnvironmentDescription& around = scene.environment;
  return around.file.empty() && !around.color && around.studio.value_or(scene.lights.empty());
}

void add_light(SceneDescription& scene, const Scene& built, Vec3 position) {
  // The lamp is large enough to soften its shadows, and dimmer where an environment adds its light.
  constexpr int subject_to_lamp_ratio = 12;
  constexpr float filled_brightness = 0.6F;
  const bool has_fill = built.environment.map != nullptr;
  if (is_lit_by_studio(scene)) scene.environment.studio = true;
  if (built.floor_catches_shadows) scene.floor.kind = FloorDescription::Kind::shadow;
  scene.lights.push_back(
      {.light = {.position = position, .radius = built.subject().radius() / subject_to_lamp_ratio},
       .brightness = has_fill ? filled_brightness : 1});
}

}  // namespace trama::viewer
