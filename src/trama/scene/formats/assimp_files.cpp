#include "trama/scene/formats/assimp_files.h"

#include <assimp/MemoryIOWrapper.h>
#include <fmt/core.h>

#include "trama/core/error.h"
#include "trama/core/file.h"
#include "trama/core/text.h"
#include "trama/scene/formats/readers.h"

namespace trama {
namespace {

/// Assimp misreads a statement that is indented, and one that no line end follows.
Bytes plain_lines(ByteView bytes, const std::string& path) {
  const std::string text = decode_text(bytes, path);
  Bytes lines;
  lines.reserve(text.size() + 1);
  for (const std::string_view line : split(text, '\n')) {
    const ByteView kept = bytes_of(trim(line));
    lines.insert(lines.end(), kept.begin(), kept.end());
    lines.push_back('\n');
  }
  return lines;
}

/// Assimp allocates whatever a PLY header claims, and reads on past the end of a short file.
/// Returns the number of faces.
double check_ply_header(const Model& model, std::string_view file) {
  const std::size_t end = file.find("end_header");
  if (end == std::string_view::npos) fail_as_damaged(model, "its header has no end");
  const bool is_text = file.substr(0, end).find("format ascii") != std::string_view::npos;
  double faces = 0;
  double count = 0;
  double least_bytes = 0;
  for (const std::string_view line : split(file.substr(0, end), '\n')) {
    std::vector<std::string_view> words = split(trim(line), ' ');
    std::erase(words, "");
    if (words.size() < 3) continue;
    if (words[0] == "element") {
      count = parse_number(words[2]).value_or(-1);
      if (count < 0) fail_as_damaged(model, "its header has an element without a count");
      if (words[1] == "face" || words[1] == "tristrips") faces += count;
    } else if (words[0] == "property") {
      const std::string_view type = words[1];
      const bool is_wide = type.starts_with("float") || type == "double" || type.ends_with("int");
      // A list is a face: a count and three indices.
      least_bytes += count * (type == "list" ? (is_text ? 8 : 4) : is_text ? 2 : is_wide ? 4 : 1);
    }
  }
  require_triangle_count(model.path, static_cast<std::uint64_t>(std::min(faces, 1e18)));
  if (least_bytes > static_cast<double>(file.size() - end)) {
    fail_as_damaged(model, "its header claims more than the file holds");
  }
  return faces;
}

void check_stl_header(const Model& model, ByteView file) {
  constexpr std::size_t header = 84;
  constexpr std::uint64_t facet = 50;
  const bool is_text =
      text_of(file.first(std::min<std::size_t>(file.size(), 1024))).find("facet") !=
      std::string_view::npos;
  if (is_text) return;
  ByteReader reader(file, model.path);
  reader.take(header - 4);
  const auto count = reader.read<std::uint32_t>();
  if (count * facet > reader.remaining()) {
    fail_as_damaged(model,
                    fmt::format("its header claims {} triangles, and the file holds {}",
                                format_count(count), format_count(reader.remaining() / facet)));
  }
  require_triangle_count(model.path, count);
}

}  // namespace

AssimpFiles::AssimpFiles(const Model& model, const std::string& extension)
    : model_name_(file_name(model.path)),
      model_bytes_(read_file(model.path)),
      finder_(folder_of(model.path)),
      folders_{folder_of(model.path)} {
  if (file_extension(model_name_) != extension) model_name_ += extension;
  if (extension == ".obj") {
    model_bytes_ = plain_lines(model_bytes_, model.path);
    const std::string_view text = text_of(model_bytes_);
    has_faces_ =
        text.find("\nf ") != std::string_view::npos || text.find("\nf\t") != std::string_view::npos;
  }
  if (extension == ".ply") has_faces_ = check_ply_header(model, text_of(model_bytes_)) > 0;
  if (extension == ".stl") check_stl_header(model, model_bytes_);
}

bool AssimpFiles::Exists(const char* name) const {
  return name == model_name_ || finder_.find(name).has_value();
}

Assimp::IOStream* AssimpFiles::Open(const char* name, const char* /*mode*/) {
  if (name == model_name_)
    return new Assimp::MemoryIOStream(model_bytes_.data(), model_bytes_.size());
  const bool is_library = file_extension(name) == ".mtl";
  try {
    if (const std::optional<std::string> path = finder_.find(name)) {
      opened_.push_back(is_library ? plain_lines(read_file(*path), *path) : read_file(*path));
      folders_.push_back(folder_of(*path));
      if (is_library) missing_library_.clear();
      return new Assimp::MemoryIOStream(opened_.back().data(), opened_.back().size());
    }
  } catch (const Error&) {
    // A library that cannot be read is as good as missing, and gets the same warning.
    if (!is_library) return nullptr;
  }
  if (is_library && missing_library_.empty()) missing_library_ = as_utf8(file_name(name));
  return nullptr;
}

void AssimpFiles::Close(Assimp::IOStream* stream) { delete stream; }

}  // namespace trama
