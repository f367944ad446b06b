#include "support/paths.h"

#include <cstdlib>
#include <filesystem>

#include "trama/core/file.h"

namespace trama::test {

namespace fs = std::filesystem;

std::string source_path(const std::string& relative) { return TRAMA_SOURCE_DIR "/" + relative; }

std::string build_path(const std::string& relative) { return TRAMA_BINARY_DIR "/" + relative; }

std::string shared_path(const std::string& relative) {
  const char* chosen = std::getenv("TRAMA_SHARED");
  return (chosen != nullptr ? chosen : source_path("../shared")) + "/" + relative;
}

bool exists(const std::string& path) { return fs::exists(path); }

ScratchFolder::ScratchFolder() : path_(fs::temp_directory_path() / "trama-test-XXXXXX") {
  if (mkdtemp(path_.data()) == nullptr) throw std::runtime_error("cannot make " + path_);
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

std::string ScratchFolder::write(const std::string& name, std::string_view content) const {
  std::string path = *this / name;
  fs::create_directories(fs::path(path).parent_path());
  write_file(path, bytes_of(content));
  return path;
}

int ScratchFolder::entry_count() const {
  return static_cast<int>(std::distance(fs::directory_iterator(path_), {}));
}

}  // namespace trama::test
