#pragma once

#include <memory>
#include <string>
#include <vector>

#include "trama/scene/description.h"

class QLockFile;

// What the viewer keeps in its own folder from one run to the next.
namespace trama::viewer {

/// Absolute, without "." and "..".
std::string full_path(const std::string& path);
bool path_exists(const std::string& path);
/// "a/wool.trama" for 1, and "a/wool 2.trama" for 2.
std::string numbered_path(const std::string& path, int number);
/// The first of those that does not exist.
std::string free_path(const std::string& path);

class Preferences {
 public:
  explicit Preferences(const std::string& folder) : path_(folder + "/viewer.ini") {}

  std::vector<std::string> list(const std::string& key) const;
  void set_list(const std::string& key, const std::vector<std::string>& values) const;
  std::string text(const std::string& key, const std::string& otherwise = {}) const;
  void set_text(const std::string& key, const std::string& value) const { set_list(key, {value}); }

 private:
  std::string path_;
};

/// A copy of one window's unsaved scene. It outlives the window only if that crashes.
class RecoveryFile {
 public:
  /// Takes over the file of a window that has crashed, or gives null if there is none.
  static std::unique_ptr<RecoveryFile> find_orphan(const std::string& folder);

  explicit RecoveryFile(const std::string& folder);
  ~RecoveryFile();

  /// `scene_path` is where the scene belongs, and may be empty.
  void write(const SceneDescription& scene, const std::string& scene_path) const;
  void clear() const;
  /// Leaves the file for the next run.
  void keep() { is_kept_ = true; }

  SceneDescription scene() const;
  std::string scene_path() const;

 private:
  RecoveryFile(std::string path, std::unique_ptr<QLockFile> lock);

  std::string path_;
  std::unique_ptr<QLockFile> lock_;
  bool is_kept_ = false;
};

}  // namespace trama::viewer
