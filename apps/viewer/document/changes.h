#pragma once

#include <functional>
#include <span>

#include "trama/scene/description.h"
#include "trama/scene/scene.h"

// What a designer's actions do to a description. While a colourway is shown, what they do to
// materials goes into that colourway. `built` is the description as it was last built.
namespace trama::viewer {

using Parts = std::vector<std::uint32_t>;

/// Changes the material or tiling of some parts, and drops the assignments that this hides.
void assign(SceneDescription& scene, const Scene& built, const Parts& parts,
            const std::function<void(Assignment&)>& apply);
void assign_everywhere(SceneDescription& scene, const std::string& material);

/// Puts a model in the place of the scene's objects. What covered them whole covers it too.
void replace_model(SceneDescription& scene, const std::string& path);

/// `name`, or else the first of "name 2", "name 3"... that no material has.
std::string free_material_name(const SceneDescription& scene, const std::string& name);
/// Returns the copy's name.
std::string duplicate_material(SceneDescription& scene, const std::string& name);
/// The parts that had it get their model's own material again. Throws RequestError if a mix needs
/// it.
void remove_material(SceneDescription& scene, const std::string& name);
/// A colourway cannot edit a plain material, so it gets a copy of one that others use too. Returns
/// the name of the material that may be changed.
std::string unshare_plain(SceneDescription& scene, const Scene& built, const std::string& name);

/// The edits of a measured material that the controls show.
std::span<const Edit> shown_edits(const SceneDescription& scene, const std::string& material);
/// The one among them of this kind and selection, or null.
const Edit* find_edit(const SceneDescription& scene, const std::string& material, const Edit& like);
/// Replaces that edit or adds it. One that changes nothing is removed instead.
void set_edit(SceneDescription& scene, const std::string& material, const Edit& edit);
void remove_edit(SceneDescription& scene, const std::string& material, const Edit& like);
void clear_edits(SceneDescription& scene, const std::string& material);

/// Adds a copy of the colourway that is shown, and shows it. These two throw RequestError for a
/// name that is empty or taken.
void add_colourway(SceneDescription& scene, const std::string& name);
void rename_colourway(SceneDescription& scene, const std::string& name);
void remove_colourway(SceneDescription& scene);
/// "Colourway 3".
std::string free_colourway_name(const SceneDescription& scene);

bool is_lit_by_studio(const SceneDescription& scene);
/// Adds a point light. The studio and the floor's shadow, which a first light would put out, stay.
void add_light(SceneDescription& scene, const Scene& built, Vec3 position);

}  // namespace trama::viewer
