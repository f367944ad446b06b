#include "viewer/document/history.h"

namespace trama::viewer {
namespace {

constexpr std::size_t max_commands = 2000;

/// Takes `scene` through the change from `from` to `to`. What that did not change stays as it is.
void replay(const SceneDescription& from, const SceneDescription& to, SceneDescription& scene) {
  const CameraDescription camera = from.camera == to.camera ? scene.camera : to.camera;
  if (!same_content(from, to)) scene = to;
  scene.camera = camera;
}

}  // namespace

bool same_content(const SceneDescription& a, const SceneDescription& b) {
  if (a.camera == b.camera) return a == b;
  SceneDescription moved = a;
  moved.camera = b.camera;
  return moved == b;
}

void History::add(Command command, bool may_join) {
  if (!command.only_moves_camera()) undone_.clear();
  if (may_join && undo_name() == command.name) {
    command.before = std::move(done_.back().before);
    done_.pop_back();
  }
  if (command.before != command.after) done_.push_back(std::move(command));
  if (done_.size() > max_commands) done_.pop_front();
}

void History::undo(SceneDescription& scene) {
  if (done_.empty()) return;
  replay(done_.back().after, done_.back().before, scene);
  undone_.push_back(std::move(done_.back()));
  done_.pop_back();
}

void History::redo(SceneDescription& scene) {
  if (undone_.empty()) return;
  replay(undone_.back().before, undone_.back().after, scene);
  done_.push_back(std::move(undone_.back()));
  undone_.pop_back();
}

void History::retract(SceneDescription& scene) {
  const auto last = std::find_if_not(done_.rbegin(), done_.rend(),
                                     [](const Command& done) { return done.only_moves_camera(); });
  if (last == done_.rend()) return;
  replay(last->after, last->before, scene);
  done_.erase(std::prev(last.base()));
}

}  // namespace trama::viewer
