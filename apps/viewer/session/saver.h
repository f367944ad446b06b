#pragma once

#include "viewer/session/session.h"
#include "viewer/session/storage.h"

namespace trama::viewer {

/// Sees to it that no work is lost: it saves, asks, and keeps a copy against a crash.
class Saver {
 public:
  explicit Saver(Session& session);

  /// These return false if the user cancels or the file cannot be written.
  bool save();
  bool save_as();
  /// Whether the scene may be dropped. If it has unsaved work, the user is asked.
  bool may_discard();

  /// Offers the work of a window that crashed. Returns whether it was restored.
  bool offer_recovery();

  /// "shoe", or "Untitled".
  std::string scene_name() const;
  /// A path beside the scene's file or model, named after the scene.
  std::string suggested_path(const std::string& ending) const;

  /// Files that were opened or saved, the newest first.
  std::vector<std::string> recent_files() const { return preferences_.list("recent"); }
  void note_recent(const std::string& path) const;

 private:
  bool write(const std::string& path);
  void back_up();

  Session& session_;
  Preferences preferences_;
  RecoveryFile recovery_;
  bool is_backup_due_ = false;
  Action back_up_soon_;
  JobQueue backups_;
};

}  // namespace trama::viewer
