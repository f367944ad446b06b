#include "viewer/session/storage.h"

#include <QDir>
#include <QLockFile>
#include <QSettings>
#include <QUuid>

#include "trama/core/file.h"
#include "trama/core/text/charset.h"
#include "trama/scene/scene_file.h"
#include "viewer/session/qt_text.h"

namespace trama::viewer {
namespace {

/// Null while the process that holds it lives.
std::unique_ptr<QLockFile> lock_for(const std::string& path) {
  auto lock = std::make_unique<QLockFile>(qt(path + ".lock"));
  lock->setStaleLockTime(0);
  return lock->tryLock(0) ? std::move(lock) : nullptr;
}

std::string new_recovery_path(const std::string& folder) {
  const QDir recovery(qt(folder + "/recovery"));
  QDir().mkpath(recovery.path());
  return recovery.filePath(QUuid::createUuid().toString(QUuid::Id128) + ".toml").toStdString();
}

}  // namespace

std::string full_path(const std::string& path) {
  return QDir::cleanPath(QFileInfo(qt(path)).absoluteFilePath()).toStdString();
}

bool path_exists(const std::string& path) { return QFileInfo::exists(qt(path)); }

std::string numbered_path(const std::string& path, int number) {
  if (number == 1) return path;
  return std::string(path).insert(path.size() - file_extension(path).size(),
                                  " " + std::to_string(number));
}

std::string free_path(const std::string& path) {
  int number = 1;
  while (path_exists(numbered_path(path, number))) ++number;
  return numbered_path(path, number);
}

std::vector<std::string> Preferences::list(const std::string& key) const {
  std::vector<std::string> values;
  for (const QString& value :
       QSettings(qt(path_), QSettings::IniFormat).value(qt(key)).toStringList())
    values.push_back(value.toStdString());
  return values;
}

void Preferences::set_list(const std::string& key, const std::vector<std::string>& values) const {
  QStringList texts;
  for (const std::string& value : values) texts.push_back(qt(value));
  QSettings(qt(path_), QSettings::IniFormat).setValue(qt(key), texts);
}

std::string Preferences::text(const std::string& key, const std::string& otherwise) const {
  const std::vector<std::string> values = list(key);
  return values.empty() ? otherwise : values.front();
}

std::unique_ptr<RecoveryFile> RecoveryFile::find_orphan(const std::string& folder) {
  const QDir recovery(qt(folder + "/recovery"));
  for (const QString& name : recovery.entryList({"*.toml"}, QDir::Files, QDir::Time)) {
    std::string path = recovery.filePath(name).toStdString();
    if (auto lock = lock_for(path))
      return std::unique_ptr<RecoveryFile>(new RecoveryFile(std::move(path), std::move(lock)));
  }
  return nullptr;
}

RecoveryFile::RecoveryFile(const std::string& folder)
    : path_(new_recovery_path(folder)), lock_(lock_for(path_)) {}

RecoveryFile::RecoveryFile(std::string path, std::unique_ptr<QLockFile> lock)
    : path_(std::move(path)), lock_(std::move(lock)) {}

RecoveryFile::~RecoveryFile() {
  if (!is_kept_) clear();
}

void RecoveryFile::write(const SceneDescription& scene, const std::string& scene_path) const {
  // The first line is a comment, so the file also opens as any other scene.
  const QByteArray origin = qt(scene_path).toUtf8().toPercentEncoding("/ ");
  write_file(path_, bytes_of("# " + origin.toStdString() + "\n" + format_scene(scene, path_)));
}

void RecoveryFile::clear() const { QFile::remove(qt(path_)); }

SceneDescription RecoveryFile::scene() const { return read_scene_file(path_); }

std::string RecoveryFile::scene_path() const {
  const QString origin = qt(read_text(path_)).section('\n', 0, 0).mid(2);
  return QByteArray::fromPercentEncoding(origin.toUtf8()).toStdString();
}

}  // namespace trama::viewer
