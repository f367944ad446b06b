#include "viewer/document/document.h"

#include <utility>

namespace trama::viewer {

bool Document::is_modified() const {
  if (is_empty()) return false;
  return !saved_ || (path_.empty() ? !same_content(scene_, *saved_) : scene_ != *saved_);
}

void Document::reset(SceneDescription scene, std::string path, bool is_modified) {
  scene_ = std::move(scene);
  path_ = std::move(path);
  saved_ = is_modified ? std::nullopt : std::optional(scene_);
  history_ = {};
  may_retract_ = false;
  on_change(false);
}

void Document::mark_saved(std::string path) {
  path_ = std::move(path);
  saved_ = scene_;
  on_change(false);
}

void Document::change(std::string name, const Change& apply) {
  SceneDescription changed = scene_;
  apply(changed);
  if (changed == scene_) return;
  history_.add({std::move(name), std::exchange(scene_, changed), changed},
               gesture_ == Gesture::has_command);
  if (gesture_ == Gesture::begun) gesture_ = Gesture::has_command;
  may_retract_ = true;
  on_change(false);
}

void Document::move_camera(const CameraDescription& camera) {
  if (camera == scene_.camera) return;
  SceneDescription before = scene_;
  scene_.camera = camera;
  history_.add({"Move the View", std::move(before), scene_}, true);
  on_change(true);
}

void Document::undo() {
  history_.undo(scene_);
  may_retract_ = false;
  end_gesture();
  on_change(false);
}

void Document::redo() {
  history_.redo(scene_);
  may_retract_ = false;
  end_gesture();
  on_change(false);
}

void Document::retract() {
  if (!may_retract_) return;
  history_.retract(scene_);
  if (gesture_ == Gesture::has_command) gesture_ = Gesture::begun;
  on_change(false);
}

}  // namespace trama::viewer
