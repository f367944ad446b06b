#pragma once

#include "viewer/document/changes.h"
#include "viewer/document/document.h"
#include "viewer/engine/render_thread.h"
#include "viewer/engine/swatches.h"

class QObject;

namespace trama::viewer {

struct SessionOptions {
  /// For preferences, unsaved work and the demo's materials.
  std::string data_folder;
  Device device = Device::automatic;
  /// 0 is all.
  int threads = 0;
  /// Of the demo's materials, in texels.
  int demo_side = 128;
};

/// How the scene is looked at. None of it is saved with the scene.
struct Display {
  int width = 1;
  int height = 1;
  bool is_split = false;
  MaterialView material_view = MaterialView::shaded;
  float held_rate = 0;
  /// Outlined in the place of the selection, while something is dragged over them.
  Parts drop_target;
  friend bool operator==(const Display&, const Display&) = default;
};

/// What a widget can watch. They combine with |.
namespace topic {
enum : unsigned {
  /// The document's file, its history, and all of its scene but the camera.
  content = 1,
  camera = 2,
  /// The selected parts, the current material, or the current light.
  selection = 4,
  swatches = 8,
  picture = 16,
  /// A picture shows new content.
  built = 32,
  display = 64,
  message = 128,
  /// A light was chosen, even if it was the current one.
  lamp = 256,
};
}  // namespace topic

/// Joins a document to the threads that draw it, and holds what the widgets share.
class Session {
 public:
  explicit Session(SessionOptions options);
  ~Session();

  const SessionOptions& options() const { return options_; }
  Document& document() { return document_; }
  const SceneDescription& scene() const { return document_.scene(); }
  RenderThread& render_thread() { return render_thread_; }
  const Swatches& swatches() const { return swatches_; }

  /// Calls `action` now, and after each change of one of the topics until stop_watching().
  void watch(unsigned topics, Action action);
  void stop_watching() { watchers_.clear(); }
  /// Actions that it has not run by the session's end are dropped.
  Post post() const;

  /// Document::change(), with a dialog for what it throws.
  void change(const std::string& name, const Change& apply);
  /// Does nothing until the scene is built.
  void assign(const std::string& name, const Parts& parts,
              const std::function<void(Assignment&)>& apply);

  const Display& display() const { return display_; }
  void set_display(const std::function<void(Display&)>& apply);
  /// The newest, or null.
  const PicturePtr& picture() const { return picture_; }
  /// Whether that is of the scene as it is now, and whether the scene has failed to give one.
  bool is_picture_current() const { return picture_ && picture_->view == view_; }
  bool has_failed() const { return !failure_.empty(); }
  /// Null until the scene's present objects have been built.
  const Scene* built() const;
  /// The camera as it stands now. The scene must be built.
  Camera camera() const;
  /// For each part, the assignment that gives it its material. Empty while built() is null.
  const std::vector<Assignment>& assignments() const { return assignments_; }

  /// In rising order.
  const Parts& selection() const { return selection_; }
  void select(Parts parts);
  /// Without the floor.
  Parts all_parts() const;
  Parts parts_with(const std::string& material) const;
  /// The one that the controls edit: that of the selected parts, if there are any. It may be empty.
  const std::string& material() const { return material_; }
  /// Null unless that is a measured material, and has been loaded. It lags behind edits.
  MeasuredMaterialPtr measured_material() const;
  void choose_material(const std::string& name);
  /// -1 if the scene has none.
  int light() const;
  void choose_light(int index);

  /// A passing remark, for the status bar.
  void tell(std::string message);
  const std::string& message() const { return message_; }

 private:
  void notify(unsigned topics);
  void on_change(bool only_camera);
  void on_picture(const PicturePtr& picture);
  void on_failure(const ViewPtr& view, const std::string& message);
  /// Brings the assignments, the selection and the current material in line with the scene.
  void reconcile();
  void redraw();

  SessionOptions options_;
  /// Receives what the threads post, and so outlives them.
  std::unique_ptr<QObject> receiver_;
  std::vector<std::pair<unsigned, Action>> watchers_;
  Document document_;
  Display display_;
  ViewPtr view_;
  PicturePtr picture_;
  std::vector<Assignment> assignments_;
  Parts selection_;
  std::string material_;
  int light_ = 0;
  std::string message_;
  std::string failure_;
  Action update_swatches_soon_;
  Swatches swatches_;
  RenderThread render_thread_;
};

/// An action that has `action` run once it has not been called for `ms` milliseconds, for as long
/// as it or a copy of it lives.
Action delayed(int ms, Action action);

}  // namespace trama::viewer
