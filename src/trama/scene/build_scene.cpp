#include "trama/scene/build_scene.h"

#include "trama/core/error.h"
#include "trama/core/parallel.h"
#include "trama/scene/assembly/assigning.h"
#include "trama/scene/assembly/framing.h"

namespace trama {
namespace {

using FloorKind = FloorDescription::Kind;

constexpr Rgb studio_background{0.80F, 0.80F, 0.81F};
constexpr Rgb dark_background{0.012F, 0.012F, 0.014F};
/// The length of occlusion rays in a room, in its radii. They stop well short of the far wall, or
/// the room would get no light from outside.
constexpr float room_occlusion_distance = 0.3F;

/// Resolves `automatic` as far as the description allows. Where it remains, arrange_objects() adds
/// a shadow catcher if that suits the subject's shape.
FloorKind floor_kind(const SceneDescription& description) {
  const FloorDescription& floor = description.floor;
  if (floor.kind != FloorKind::automatic) return floor.kind;
  if (!floor.material.empty()) return FloorKind::solid;
  return description.lights.empty() ? FloorKind::automatic : FloorKind::none;
}

GeometryPtr geometry_for(const SceneDescription& description, const std::vector<ModelPtr>& models,
                         Assets& assets, const Progress& progress) {
  GeometryKey key{description.objects, models, floor_kind(description), description.floor.height};
  for (ObjectDescription& object : key.objects) object.material = object.variant = "";
  if (key.floor == FloorKind::shadow) key.floor = FloorKind::solid;
  return assets.geometries.get(key, [&] {
    return arrange_objects(key.objects, models, key.floor, key.floor_height, progress);
  });
}

void set_environment(const SceneDescription& description, Assets& assets, Scene& scene) {
  const EnvironmentDescription& wish = description.environment;
  const bool is_studio =
      wish.file.empty() && !wish.color && wish.studio.value_or(description.lights.empty());
  scene.environment = {assets.environment(wish, is_studio), wish.rotation_deg, wish.intensity};
  if (is_studio) {
    // A photographer sets the lights by where the camera stands.
    const Vec3 back = scene.camera.position - scene.camera.target;
    scene.environment.rotation_deg += degrees(std::atan2(back.x, back.z));
  }
  scene.environment_is_visible =
      scene.environment.map && wish.visible.value_or(!wish.file.empty() && !wish.background);
  scene.background = wish.background.value_or(is_studio || !wish.file.empty() ? studio_background
                                              : wish.color ? *wish.color * wish.intensity
                                                           : dark_background);
}

Scene assemble(const SceneDescription& description, Assets& assets, const Progress& progress) {
  if (description.objects.empty()) {
    throw RequestError("", "the scene has no object", "Add one with a model or a shape");
  }
  if (const std::optional<LookFault> fault = find_look_fault(description)) {
    throw RequestError(fault->at.name, fault->cause, fault->remedy);
  }
  std::vector<ModelPtr> models;
  for (const ObjectDescription& object : description.objects) {
    progress.report(0.3 * models.size() / description.objects.size());
    models.push_back(assets.model(object, progress));
  }
  const GeometryPtr undisplaced =
      geometry_for(description, models, assets, progress.part(0.3, 0.4));
  const PartAssignments assigned = assign_parts(description, *undisplaced);
  Build build{description, models, undisplaced, assigned, assets};

  Scene scene;
  const GeometryPtr geometry = displaced_geometry(build, progress.part(0.4, 0.7));
  scene.surfaces = make_surfaces(build, progress.part(0.7, 1));
  scene.geometry = geometry;
  scene.floor_catches_shadows = geometry->floor && floor_kind(description) != FloorKind::solid;
  scene.camera = place_camera(description, *geometry);
  scene.lights = place_lights(description, geometry->subject);
  set_environment(description, assets, scene);
  scene.time_s = description.time_s;
  scene.animation = description.animation;
  scene.settings = description.settings;
  if (scene.settings.occlusion_distance <= 0) {
    scene.settings.occlusion_distance =
        geometry->subject.radius() * (geometry->is_room ? room_occlusion_distance : 1);
  }
  return scene;
}

}  // namespace

SceneBuilder::SceneBuilder() : assets_(std::make_unique<Assets>()) {}
SceneBuilder::~SceneBuilder() = default;

Scene SceneBuilder::build(const SceneDescription& description, const Progress& progress) {
  assets_->warnings = progress;
  Scene scene = assemble(description, *assets_, progress.part(0, 1, "loading"));
  assets_->end_build();
  return scene;
}

void SceneBuilder::provide(const std::string& path, MeasuredMaterialPtr material) {
  assets_->provided[path] = std::move(material);
}

Scene build_scene(const SceneDescription& description, const Progress& progress) {
  return SceneBuilder().build(description, progress);
}

std::vector<Assignment> assignments_by_part(const SceneDescription& description,
                                            const Scene& scene) {
  const PartAssignments assigned = assign_parts(description, *scene.geometry);
  std::vector<Assignment> assignments;
  assignments.reserve(assigned.by_part.size());
  for (const std::uint32_t index : assigned.by_part)
    assignments.push_back(assigned.assignments[index]);
  return assignments;
}

}  // namespace trama
