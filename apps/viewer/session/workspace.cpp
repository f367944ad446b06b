#include "viewer/session/workspace.h"

#include "viewer/session/dialogs.h"

namespace trama::viewer {

bool Workspace::may_quit() {
  const bool is_fitting = !opener.fitting().is_idle();
  if ((is_fitting || !exporter.tasks().is_idle()) &&
      ask_choice(is_fitting ? "A scan is still being fitted." : "An export is still being written.",
                 "Quitting stops it.", {"Quit", "Cancel"}) != 0) {
    return false;
  }
  return saver.may_discard();
}

}  // namespace trama::viewer
