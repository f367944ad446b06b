#pragma once

#include "viewer/session/exporter.h"
#include "viewer/session/opener.h"

namespace trama::viewer {

/// Everything behind one window.
struct Workspace {
  explicit Workspace(SessionOptions options) : session(std::move(options)) {}

  /// Asks the user about work that is still running, and about work that is not saved.
  bool may_quit();

  Session session;
  Saver saver{session};
  Opener opener{session, saver};
  Exporter exporter{session, saver};
};

}  // namespace trama::viewer
