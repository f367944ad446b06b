#pragma once

#include "trama/capture/capture.h"
#include "viewer/session/saver.h"
#include "viewer/session/tasks.h"

namespace trama::viewer {

/// For file dialogs.
namespace filters {
inline constexpr const char* everything =
    "All that trama opens (*.toml *.gltf *.glb *.obj *.ply *.stl *.fbx *.trama *.zip *.btf *.npz "
    "*.big *.lp *.csv *.hdr *.exr *.png *.jpg *.jpeg *.tif *.tiff *.webp *.heic);;All files (*)";
inline constexpr const char* materials =
    "Materials, captures and pictures (*.trama *.zip *.btf *.npz *.big *.lp *.csv *.png *.jpg "
    "*.jpeg *.tif *.tiff *.webp *.heic);;All files (*)";
inline constexpr const char* captures =
    "Captures (*.zip *.btf *.npz *.big *.lp *.csv);;All files (*)";
inline constexpr const char* images =
    "Pictures (*.hdr *.exr *.png *.jpg *.jpeg *.tif *.tiff *.webp *.heic);;All files (*)";
}  // namespace filters

/// Whether opening the file gives a material.
bool is_material_or_capture(const std::string& path);

/// Brings files into the scene. Each is read in the background, and joins the scene only once it
/// has proved sound.
class Opener {
 public:
  Opener(Session& session, Saver& saver);

  /// Scenes, models, materials, pictures, environments and captures, in any order. A material goes
  /// on `parts`. Without those it goes on the shelf, and also on a model that has none yet.
  void open(std::vector<std::string> paths, const Parts& parts = {});
  void open_environment(const std::string& path);
  /// A scene that is not in a file as it stands. `path` is the scene file that it came from, if
  /// any.
  void open_description(const SceneDescription& scene, const std::string& path);
  void open_demo();

  /// What captures are fitted as.
  MaterialModel fit_model() const {
    return find_model(preferences_.text("fit_model", "")).value_or(MaterialModel::spmm);
  }
  void set_fit_model(MaterialModel model) { preferences_.set_text("fit_model", name_of(model)); }

  /// Opens the photographs of a material file, on any thread.
  using CaptureSource = std::function<std::shared_ptr<const Capture>(const Progress&)>;
  /// Empty if they are not known, and not beside the file.
  CaptureSource capture_of(const std::string& material_path, const MaterialInfo& info) const;
  void set_capture(const std::string& material_path, const std::string& capture_path);

  Tasks& loading() { return loading_; }
  Tasks& fitting() { return fitting_; }

 private:
  void open_scene_file(const std::string& path);
  void open_model(const std::string& path);
  void open_material(const std::string& path, const Parts& parts);
  void fit_capture(const std::string& path, const Parts& parts);
  void add_and_assign(const std::string& path, const Parts& parts);
  /// Builds `scene`, and gives the action that makes it the document.
  Action start_with(const SceneDescription& scene, const std::string& path, bool is_modified,
                    const Progress& progress);

  Session& session_;
  Saver& saver_;
  Preferences preferences_;
  std::map<std::string, std::shared_ptr<const Capture>> virtual_captures_;
  Tasks loading_;
  Tasks fitting_;
};

}  // namespace trama::viewer
