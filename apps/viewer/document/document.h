#pragma once

#include <functional>
#include <optional>

#include "viewer/document/history.h"

namespace trama::viewer {

using Change = std::function<void(SceneDescription&)>;

/// The scene that is being worked on, its file and its history. It knows nothing of widgets.
class Document {
 public:
  /// Called after every change, and told whether only the camera moved.
  std::function<void(bool)> on_change = [](bool) {};

  const SceneDescription& scene() const { return scene_; }
  bool is_empty() const { return scene_.objects.empty(); }
  /// Empty until it has a scene file.
  const std::string& path() const { return path_; }
  /// Whether closing it would lose work. Looking around a scene that has no file is not work.
  bool is_modified() const;

  /// Starts afresh, with no history.
  void reset(SceneDescription scene, std::string path, bool is_modified = false);
  void mark_saved(std::string path);

  /// Makes one command of whatever `apply` does. If that throws, the scene stays as it was.
  void change(std::string name, const Change& apply);
  /// Moves that follow one another are one command.
  void move_camera(const CameraDescription& camera);
  /// Between these two, changes of one name are one command: a drag is undone whole.
  void begin_gesture() { gesture_ = Gesture::begun; }
  void end_gesture() { gesture_ = Gesture::none; }

  void undo();
  void redo();
  const History& history() const { return history_; }
  /// Takes back a change that turned out not to build. It does nothing after an undo or a redo.
  void retract();

 private:
  enum class Gesture { none, begun, has_command };

  SceneDescription scene_;
  std::string path_;
  std::optional<SceneDescription> saved_ = SceneDescription{};
  History history_;
  Gesture gesture_ = Gesture::none;
  bool may_retract_ = false;
};

}  // namespace trama::viewer
