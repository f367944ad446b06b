#pragma once

#include <deque>
#include <string>

#include "trama/scene/description.h"

namespace trama::viewer {

/// Whether two scenes differ in nothing but the camera.
bool same_content(const SceneDescription& a, const SceneDescription& b);

/// One step that can be undone. Undoing it restores the camera only if it moved the camera, and the
/// rest of the scene only if it changed that.
struct Command {
  /// As the Edit menu shows it after "Undo".
  std::string name;
  SceneDescription before;
  SceneDescription after;

  bool only_moves_camera() const { return same_content(before, after); }
};

/// The commands that were done, and those that were undone since.
class History {
 public:
  /// If `may_join`, it becomes one with a last command of the same name. A move of the camera keeps
  /// what can be redone, so that one can undo, look around, and redo.
  void add(Command command, bool may_join);
  /// These two do nothing if there is no such command.
  void undo(SceneDescription& scene);
  void redo(SceneDescription& scene);
  /// Undoes the last command that did more than move the camera, and forgets it.
  void retract(SceneDescription& scene);

  /// Empty if there is none.
  std::string undo_name() const { return done_.empty() ? "" : done_.back().name; }
  std::string redo_name() const { return undone_.empty() ? "" : undone_.back().name; }

 private:
  std::deque<Command> done_;
  std::deque<Command> undone_;
};

}  // namespace trama::viewer
