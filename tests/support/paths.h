#pragma once

#include <string>
#include <string_view>

namespace trama::test {

/// A path below the checkout.
std::string source_path(const std::string& relative);
/// A path below the build folder.
std::string build_path(const std::string& relative);
/// A path below the folder of real data: $TRAMA_SHARED, or ../shared beside the checkout.
std::string shared_path(const std::string& relative);
bool exists(const std::string& path);

/// A new folder that is removed with this object.
class ScratchFolder {
 public:
  ScratchFolder();
  ~ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;

  const std::string& path() const { return path_; }
  std::string operator/(const std::string& name) const { return path_ + "/" + name; }
  /// Writes a file, and any folders above it, and returns its path.
  std::string write(const std::string& name, std::string_view content) const;
  /// How many files and folders it holds, hidden ones included.
  int entry_count() const;

 private:
  std::string path_;
};

}  // namespace trama::test

#define SKIP_WITHOUT_SHARED_DATA()                            \
  if (!trama::test::exists(trama::test::shared_path("data"))) \
  GTEST_SKIP() << "skipped: no real data in " << trama::test::shared_path("data")
