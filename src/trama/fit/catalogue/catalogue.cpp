#include "trama/fit/catalogue/catalogue.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <thread>

#include "trama/capture/formats/formats.h"
#include "trama/capture/reading/conventions.h"
#include "trama/core/error.h"
#include "trama/core/file.h"
#include "trama/core/random.h"
#include "trama/core/text/text_paths.h"
#include "trama/material/container/container.h"

namespace trama {
namespace {

namespace fs = std::filesystem;

bool is_list(const std::string& path) {
  const std::string extension = file_extension(path);
  return extension == ".lp" || extension == ".csv" || extension == ".tsv" || extension == ".txt";
}

std::uint64_t digest(std::string_view text) {
  std::uint64_t state = text.size();
  for (const char letter : text) state = scramble(state + static_cast<unsigned char>(letter));
  return state;
}

std::uint64_t file_digest(const fs::path& path, const fs::path& name) {
  struct stat status{};
  if (stat(path.c_str(), &status) != 0) return 0;
  return digest(fmt::format("{} {} {}.{}", name.string(), status.st_size, status.st_mtim.tv_sec,
                            status.st_mtim.tv_nsec));
}

/// Relative to the capture if that is a folder, and otherwise to the folder that holds it.
std::vector<std::string> files_of_capture(const std::string& path) {
  if (is_folder(path)) {
    std::vector<std::string> names = files_in_folder(path)->names();
    // The output folder may be in here.
    std::erase_if(names, [](const std::string& name) { return file_extension(name) == ".trama"; });
    return names;
  }
  std::vector<std::string> names{file_name(path)};
  if (!is_list(path)) return names;
  names.emplace_back(side_file_name);
  for (const ImageEntry& entry : formats::read_image_list(path, {}).entries)
    names.push_back(entry.name);
  return names;
}

std::string hidden_beside(const std::string& path, const std::string& suffix) {
  return fs::path(path).replace_filename("." + file_name(path) + suffix);
}

/// An advisory lock on a hidden file beside the material, which its holder removes.
class Claim {
 public:
  explicit Claim(const std::string& material_path)
      : path_(hidden_beside(material_path, ".lock")),
        descriptor_(open(path_.c_str(), O_CREAT | O_RDWR | O_CLOEXEC, 0666)) {
    if (descriptor_ < 0)
      throw FileError(path_, "cannot be written", "Choose a folder that you may write to");
    // Where the file system has no locks, two processes may do the same work, and both files are
    // whole.
    if (flock(descriptor_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) return;
    // The last holder may have removed the file since it was opened here.
    struct stat opened{};
    struct stat named{};
    is_held_ = fstat(descriptor_, &opened) == 0 && stat(path_.c_str(), &named) == 0 &&
               opened.st_ino == named.st_ino;
  }
  ~Claim() {
    if (is_held_) unlink(path_.c_str());
    close(descriptor_);
  }
  Claim(const Claim&) = delete;
  Claim& operator=(const Claim&) = delete;

  bool is_held() const { return is_held_; }

 private:
  std::string path_;
  int descriptor_;
  bool is_held_ = false;
};

}  // namespace

std::string material_name_for(const std::string& capture_path) {
  std::error_code unreadable;
  const fs::path path = fs::absolute(capture_path, unreadable).lexically_normal();
  if (is_folder(path)) return file_name(path) + ".trama";
  fs::path stem = path.stem();
  if (file_extension(stem) == ".btf") stem = stem.stem();
  constexpr std::array generic{"dirs", "lights", "directions", "angles", "list"};
  const bool says_nothing = is_list(path) && std::ranges::count(generic, stem.string()) > 0;
  return (says_nothing ? file_name(path.parent_path()) : stem.string()) + ".trama";
}

std::string capture_fingerprint(const std::string& capture_path, const std::string& settings) {
  std::uint64_t sum = digest(settings);
  const fs::path folder = is_folder(capture_path) ? capture_path : folder_of(capture_path);
  for (const std::string& name : files_of_capture(capture_path))
    sum += file_digest(folder / name, name);
  return fmt::format("{:016x}", sum);
}

bool is_up_to_date(const std::string& material_path, const std::string& fingerprint) {
  try {
    if (text_of(read_file(hidden_beside(material_path, ".fingerprint"))) != fingerprint)
      return false;
    const Bytes bytes = read_file(material_path);
    return ChunkReader(bytes, material_path).has("INFO");
  } catch (const Error&) {
    return false;
  }
}

void save_with_fingerprint(const std::string& material_path, ByteView material,
                           const std::string& fingerprint) {
  const std::string record = hidden_beside(material_path, ".fingerprint");
  unlink(record.c_str());
  write_file(material_path, material);
  write_file(record, bytes_of(fingerprint));
}

bool with_claim(const std::string& material_path, bool wait, const std::function<void()>& work,
                const Progress& progress) {
  for (;;) {
    if (const Claim claim(material_path); claim.is_held()) {
      work();
      return true;
    }
    if (!wait) return false;
    progress.part(0, 0, "waiting for another process").report(0);
    std::this_thread::sleep_for(std::chrono::milliseconds(100));
  }
}

}  // namespace trama
