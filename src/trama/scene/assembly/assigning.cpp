// Finds which material each part has, and makes the surfaces. Parts that look alike share one.
#include "trama/scene/assembly/assigning.h"

#include <fmt/core.h>

#include <set>

#include "trama/core/error.h"
#include "trama/core/parallel.h"
#include "trama/core/text/text.h"
#include "trama/scene/assembly/model_surfaces.h"
#include "trama/scene/parts.h"
#include "trama/scene/suggestion.h"

namespace trama {
namespace {

/// A floor without a material is light grey, so that shadows show on it.
constexpr float bare_floor_albedo = 0.7F;

/// The variant of its model that an object asks for, or null if it asks for none.
const ModelVariant* variant_of(const ObjectDescription& object, const Model& model) {
  if (object.variant.empty()) return nullptr;
  std::vector<std::string> names;
  for (const ModelVariant& variant : model.variants) {
    if (lower_case(variant.name) == lower_case(object.variant)) return &variant;
    names.push_back(variant.name);
  }
  throw RequestError(model.path, fmt::format("the model has no variant \"{}\"", object.variant),
                     suggest(object.variant, names));
}

/// Each slot of the geometry as one of its model's materials.
std::vector<OwnMaterial> own_materials(const Build& build) {
  std::vector<OwnMaterial> slots;
  for (std::size_t i = 0; i < build.models.size(); ++i) {
    const ModelPtr& model = build.models[i];
    const std::size_t first = slots.size();
    for (std::uint32_t m = 0; m < model->materials.size(); ++m) slots.push_back({model, m});
    for (const Mesh& mesh : model->meshes)
      slots[first + mesh.slot].has_vertex_colors |= !mesh.colors.empty();
    if (const ModelVariant* variant = variant_of(build.description.objects[i], *model)) {
      for (const auto& [slot, material] : variant->materials) slots[first + slot].index = material;
    }
  }
  return slots;
}

void add_own_surfaces(const Build& build, std::vector<SurfacePtr>& surfaces,
                      const Progress& progress) {
  const std::vector<OwnMaterial> slots = own_materials(build);
  const std::vector<Part>& parts = build.geometry->parts;
  std::vector<OwnMaterial> shown;
  std::map<std::pair<std::uint32_t, bool>, std::size_t> places;
  std::vector<std::pair<std::size_t, std::size_t>> part_places;
  for (std::size_t i = 0; i < build.geometry->object_part_count(); ++i) {
    if (!build.assigned.of(i).material.empty()) continue;
    const auto [place, is_new] =
        places.try_emplace({parts[i].slot, parts[i].has_own_uvs}, shown.size());
    if (is_new) {
      shown.push_back(slots[parts[i].slot]);
      shown.back().has_projected_uvs = !parts[i].has_own_uvs;
    }
    part_places.emplace_back(i, place->second);
  }
  const std::vector<SurfacePtr> made = make_own_surfaces(shown, build.assets, progress);
  for (const auto& [part, place] : part_places) surfaces[part] = made[place];
}

/// Reads the files of the measured materials that some part has, in parallel.
void load_measured(const Build& build, const Progress& progress) {
  std::set<std::string> files;
  for (const std::uint32_t index :
       std::set(build.assigned.by_part.begin(), build.assigned.by_part.end())) {
    const Assignment& assignment = build.assigned.assignments[index];
    if (assignment.material.empty()) continue;
    files.insert(build.materials.find(assignment.material, assignment.origin).file);
  }
  files.erase("");
  if (!files.empty() && build.geometry->units_per_metre != 1) {
    build.assets.warned.get(build.geometry, [&] {
      progress.warn(fmt::format(
          "{} is {:.0f} units across, so materials are sized as if those were millimetres. To say "
          "what they are, pass --units or give the object a scale.",
          build.models.front()->path, max_component(build.geometry->subject.size())));
      return true;
    });
  }
  const std::vector paths(files.begin(), files.end());
  parallel_for(paths.size(), [&](std::size_t i) { build.assets.material(paths[i]); }, progress);
}

void add_decals(Build& build, std::vector<SurfacePtr>& surfaces) {
  const Geometry& geometry = *build.geometry;
  for (const Decal& decal : build.description.decals) {
    std::map<std::pair<SurfacePtr, std::uint32_t>, SurfacePtr> made;
    for (const std::uint32_t i : select_parts(geometry, build.geometry->object_part_count(),
                                              decal.parts, decal.origin.place)) {
      SurfacePtr& printed = made[{surfaces[i], geometry.parts[i].object}];
      if (!printed) printed = build.materials.with_decal(surfaces[i], decal, geometry.parts[i]);
      surfaces[i] = printed;
    }
  }
}

}  // namespace

PartAssignments assign_parts(const SceneDescription& description, const Geometry& geometry) {
  PartAssignments assigned;
  for (const ObjectDescription& object : description.objects) {
    assigned.assignments.push_back({.material = object.material});
  }
  const std::size_t count = geometry.object_part_count();
  for (std::size_t i = 0; i < count; ++i) assigned.by_part.push_back(geometry.parts[i].object);
  const auto apply = [&](const std::vector<Assignment>& assignments) {
    for (const Assignment& assignment : assignments) {
      for (const std::uint32_t part :
           select_parts(geometry, count, assignment.parts, assignment.origin.place)) {
        assigned.by_part[part] = assigned.assignments.size();
      }
      assigned.assignments.push_back(assignment);
    }
  };
  apply(description.assignments);
  if (const Colourway* colourway = shown_colourway(description)) apply(colourway->assignments);
  if (geometry.floor) {
    const FloorDescription& floor = description.floor;
    const bool is_bare = floor.kind == FloorDescription::Kind::shadow;
    assigned.by_part.push_back(assigned.assignments.size());
    assigned.assignments.push_back(
        {.material = is_bare ? "" : floor.material, .tiling = floor.tiling});
  }
  return assigned;
}

std::vector<SurfacePtr> make_surfaces(Build& build, const Progress& progress) {
  const std::vector<Part>& parts = build.geometry->parts;
  std::vector<SurfacePtr> surfaces(parts.size());
  load_measured(build, progress.part(0, 0.5));
  add_own_surfaces(build, surfaces, progress.part(0.5, 1));

  // The key has all that a surface can depend on: the assignment, the object, and those properties
  // of the part that tiling reads.
  std::map<std::tuple<std::uint32_t, std::uint32_t, float, float, bool>, SurfacePtr> made;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const Assignment& assignment = build.assigned.of(i);
    if (assignment.material.empty()) continue;
    const MaterialDescription& material = build.materials.find(assignment.material);
    const bool is_tiled = !material.file.empty() || !material.under.empty() ||
                          assignment.tiling != MappingDescription{};
    const Vec2 uv_scale = is_tiled ? parts[i].metres_per_uv : Vec2{};
    SurfacePtr& surface = made[{build.assigned.by_part[i], parts[i].object, uv_scale.x, uv_scale.y,
                                is_tiled && !parts[i].has_own_uvs && parts[i].is_curved}];
    if (!surface) surface = build.materials.surface(assignment.material, build.placement(i));
    surfaces[i] = surface;
  }
  // Only a floor can still be bare.
  if (!surfaces.back()) surfaces.back() = make_surface({.material = matte(bare_floor_albedo)});
  add_decals(build, surfaces);
  return surfaces;
}

}  // namespace trama
