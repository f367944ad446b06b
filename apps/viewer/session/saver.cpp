#include "viewer/session/saver.h"

#include <QFileInfo>
#include <utility>

#include "trama/core/error.h"
#include "trama/core/file.h"
#include "trama/core/text/text_paths.h"
#include "trama/scene/scene_file.h"
#include "viewer/session/dialogs.h"
#include "viewer/session/qt_text.h"

namespace trama::viewer {
namespace {

constexpr std::size_t max_recent_files = 10;

/// The path of a copy in `folder`. A different file of the same name is left alone.
std::string copy_into(const std::string& folder, const std::string& path) {
  const Bytes content = read_file(path);
  for (int number = 1;; ++number) {
    std::string copy = numbered_path(folder + "/" + file_name(path), number);
    if (!path_exists(copy)) write_file(copy, content);
    if (read_file(copy) == content) return copy;
  }
}

}  // namespace

Saver::Saver(Session& session)
    : session_(session),
      preferences_(session.options().data_folder),
      recovery_(session.options().data_folder),
      back_up_soon_(delayed(1000, [this] { back_up(); })),
      backups_(session.post(), 1, {.on_error = [&session](const auto&, const std::string& cause) {
                 session.tell("No copy can be kept against a crash. " + cause);
               }}) {
  session.watch(topic::content | topic::camera, [this] {
    // The delay runs from the first change, so that copies are made even if the user never pauses.
    if (!std::exchange(is_backup_due_, true)) back_up_soon_();
  });
}

void Saver::back_up() {
  is_backup_due_ = false;
  backups_.supersede({"", [this, scene = session_.scene(), path = session_.document().path(),
                           is_modified = session_.document().is_modified()](const Progress&) {
                        is_modified ? recovery_.write(scene, path) : recovery_.clear();
                        return Action();
                      }});
}

bool Saver::write(const std::string& path) {
  try {
    require_writable(path);
    // The viewer's own folder will not move with the scene's.
    SceneDescription scene = session_.scene();
    for (auto& [name, material] : scene.materials) {
      if (!material.file.empty() &&
          full_path(material.file).starts_with(full_path(session_.options().data_folder) + "/")) {
        material.file = copy_into(folder_of(path), material.file);
      }
    }
    save_scene_file(path, scene);
  } catch (const Error& error) {
    show_error("The scene was not saved.", error.what());
    return false;
  }
  note_recent(path);
  session_.document().mark_saved(path);
  back_up();
  session_.tell("Saved " + path);
  return true;
}

bool Saver::save() {
  const std::string path = session_.document().path();
  return path.empty() ? save_as() : write(path);
}

bool Saver::save_as() {
  std::string path = ask_new_file("Save the Scene", "Scenes (*.toml)", suggested_path(".toml"));
  if (path.empty()) return false;
  // Only a .toml file opens as a scene. The dialog did not ask about replacing a file of that name.
  if (file_extension(path) != ".toml") path = free_path(path + ".toml");
  return write(path);
}

bool Saver::may_discard() {
  if (!session_.document().is_modified()) return true;
  const int answer = ask_choice("Save the changes to " + scene_name() + "?",
                                "If you don't, they are lost.", {"Save", "Don't Save", "Cancel"});
  return answer == 0 ? save() : answer == 1;
}

bool Saver::offer_recovery() {
  const std::unique_ptr<RecoveryFile> orphan =
      RecoveryFile::find_orphan(session_.options().data_folder);
  if (!orphan) return false;
  try {
    const std::string path = orphan->scene_path();
    const int answer = ask_choice(
        "trama ended before " + (path.empty() ? "a new scene" : file_name(path)) + " was saved.",
        "It kept a copy of your work.", {"Restore", "Discard", "Later"});
    if (answer == 2) orphan->keep();
    if (answer != 0) return false;
    const SceneDescription scene = orphan->scene();
    recovery_.write(scene, path);
    session_.document().reset(scene, path, true);
    return true;
  } catch (const Error& error) {
    orphan->keep();
    show_error("Your unsaved work cannot be restored now. It is still kept.", error.what());
    return false;
  }
}

std::string Saver::scene_name() const {
  const std::string& path = session_.document().path();
  if (!path.empty()) return QFileInfo(qt(path)).completeBaseName().toStdString();
  const std::vector<ObjectDescription>& objects = session_.scene().objects;
  return objects.empty() || objects[0].model.empty() ? "Untitled" : object_name(objects[0]);
}

std::string Saver::suggested_path(const std::string& ending) const {
  std::string beside = session_.document().path();
  if (beside.empty() && !session_.document().is_empty()) beside = session_.scene().objects[0].model;
  return full_path(folder_of(beside.empty() ? "scene" : beside) + "/" + scene_name() + ending);
}

void Saver::note_recent(const std::string& path) const {
  std::vector<std::string> paths = recent_files();
  std::erase(paths, path);
  paths.insert(paths.begin(), path);
  paths.resize(std::min(paths.size(), max_recent_files));
  preferences_.set_list("recent", paths);
}

}  // namespace trama::viewer
