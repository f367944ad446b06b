#include "trama/fit/catalogue/fingerprint.h"

#include <fmt/core.h>

#include <filesystem>

#include "trama/capture/formats/formats.h"
#include "trama/capture/reading/conventions.h"
#include "trama/core/error.h"
#include "trama/core/file.h"
#include "trama/core/platform/file_system.h"
#include "trama/core/random.h"
#include "trama/core/text/text_paths.h"
#include "trama/material/container/container.h"

namespace trama {
namespace {

namespace fs = std::filesystem;

std::uint64_t digest(std::string_view text) {
  std::uint64_t state = text.size();
  for (const char letter : text) state = scramble(state + static_cast<unsigned char>(letter));
  return state;
}

std::uint64_t file_digest(const fs::path& path, const fs::path& name) {
  const std::optional<platform::FileStatus> status = platform::file_status(path);
  if (!status) return 0;
  return digest(fmt::format("{} {} {}.{}", name.string(), status->size, status->changed_s,
                            status->changed_ns));
}

/// The names are relative to the capture if that is a folder, and otherwise to its folder.
std::vector<std::string> files_of_capture(const std::string& path) {
  if (is_folder(path)) {
    std::vector<std::string> names = files_in_folder(path)->names();
    // The output folder may be in here.
    std::erase_if(names, [](const std::string& name) { return file_extension(name) == ".trama"; });
    return names;
  }
  std::vector<std::string> names{file_name(path)};
  if (!has_list_extension(path)) return names;
  names.emplace_back(side_file_name);
  for (const ImageEntry& entry : formats::read_image_list(path, {}).entries)
    names.push_back(entry.name);
  return names;
}

}  // namespace

bool has_list_extension(const std::string& path) {
  const std::string extension = file_extension(path);
  return extension == ".lp" || extension == ".csv" || extension == ".tsv" || extension == ".txt";
}

std::string hidden_beside(const std::string& path, const std::string& suffix) {
  return fs::path(path).replace_filename("." + file_name(path) + suffix);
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
  platform::remove_file(record);
  write_file(material_path, material);
  write_file(record, bytes_of(fingerprint));
}

}  // namespace trama
