#pragma once

#include "viewer/session/session.h"

namespace trama::viewer {

/// Long work of one kind, which the status bar shows and the user may cancel. A failure gets a
/// dialog, and a warning goes to the status bar.
class Tasks {
 public:
  explicit Tasks(Session& session);

  /// The title is empty once nothing is left to do.
  std::function<void(const std::string& title, double fraction)> on_progress =
      [](const std::string&, double) {};

  void add(Job job) { queue_.add(std::move(job)); }
  void cancel() { queue_.cancel(); }
  bool is_idle() const { return queue_.is_idle(); }

 private:
  JobQueue queue_;
};

}  // namespace trama::viewer
