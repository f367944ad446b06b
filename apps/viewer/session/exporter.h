#pragma once

#include "viewer/session/saver.h"
#include "viewer/session/tasks.h"

namespace trama::viewer {

/// Asks where to write, and writes in the background what `trama render` would of the scene as it
/// is at that moment.
class Exporter {
 public:
  Exporter(Session& session, const Saver& saver)
      : session_(session), saver_(saver), tasks_(session) {}

  void export_picture();
  /// One turn, as numbered pictures.
  void export_turntable();
  void export_contact_sheet();
  /// One HTML file with all colourways, as `trama export` writes it.
  void export_page();
  /// A measured material with its edits, as a .trama file.
  void export_material(const std::string& name);

  Tasks& tasks() { return tasks_; }

 private:
  using Draw = std::function<void(Renderer&, const SceneDescription&, const Progress&)>;
  std::string ask_picture_path(const std::string& title, const std::string& ending) const;
  void start(const std::string& path, const Draw& draw);

  Session& session_;
  const Saver& saver_;
  Tasks tasks_;
};

}  // namespace trama::viewer
