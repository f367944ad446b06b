// Serves files to Assimp from memory, after mending the text of OBJ and PLY and checking the counts
// in the headers of PLY and STL.
#include "trama/scene/formats/assimp_files.h"

#include <assimp/MemoryIOWrapper.h>
#include <fmt/core.h>

#include "trama/core/error.h"
#include "trama/core/file.h"
#include "trama/core/text/charset.h"
#include "trama/core/text/text.h"
#include "trama/scene/formats/readers.h"

namespace trama {
namespace {

/// Assimp misreads blank lines, a statement that is indented, and one that no line end follows.
Bytes plain_lines(ByteView bytes, const std::string& path) {
  const std::string text = decode_text(bytes, path);
  Bytes lines;
  lines.reserve(text.size() + 1);
  for (const std::string_view line : split(text, '\n')) {
    const ByteView kept = bytes_of(trim(line));
    if (kept.empty()) continue;
    lines.insert(lines.end(), kept.begin(), kept.end());
    lines.push_back('\n');
  }
  return lines;
}

/// 0 for a word that is not one of PLY's types.
int ply_type_bytes(std::string_view type) {
  if (type.starts_with('u')) type.remove_prefix(1);
  if (type == "char" || type == "int8") return 1;
  if (type == "short" || type == "int16") return 2;
  if (type == "int" || type == "int32" || type == "float" || type == "float32") return 4;
  return type == "double" || type == "float64" ? 8 : 0;
}

/// What a PLY file's header claims of the rest.
struct PlyClaims {
  double elements = 0;
  double faces = 0;
  /// The size of the body if the file is binary and all its lists are empty.
  double min_bytes = 0;
};

PlyClaims read_ply_header(const Model& model, std::string_view header) {
  PlyClaims claims;
  double count = 0;
  for (const std::string_view line : split(header, '\n')) {
    std::vector<std::string_view> words = split(trim(line), ' ');
    std::erase(words, "");
    words.resize(5);
    if (words[0] == "element") {
      count = parse_number(words[2]).value_or(-1);
      if (count < 0) fail_as_damaged(model, "its header has an element without a count");
      claims.elements += count;
      if (words[1] == "face" || words[1] == "tristrips") claims.faces += count;
    } else if (words[0] == "property") {
      const bool is_list = words[1] == "list";
      const int bytes = ply_type_bytes(words[is_list ? 2 : 1]);
      if (bytes == 0 || (is_list && ply_type_bytes(words[3]) == 0)) {
        fail_as_damaged(model, "its header has a property of no known type");
      }
      claims.min_bytes += count * bytes;
    }
  }
  return claims;
}

/// Assimp allocates whatever a PLY header claims, never returns from one without an end, and makes
/// up what a short file lacks. Returns whether there are faces.
bool check_ply(const Model& model, Bytes& bytes) {
  const bool is_text =
      text_of(bytes).substr(0, 100).find("format binary") == std::string_view::npos;
  if (is_text) bytes = plain_lines(bytes, model.path);
  const std::string_view file = text_of(bytes);
  const std::size_t end = std::min(file.find("\nend_header\n"), file.find("\nend_header\r"));
  if (end == std::string_view::npos) fail_as_damaged(model, "its header has no end");
  const PlyClaims claims = read_ply_header(model, file.substr(0, end));
  require_triangle_count(model.path, static_cast<std::uint64_t>(std::min(claims.faces, 1e18)));
  const std::string_view body = file.substr(end + std::string_view("\nend_header\n").size());
  if (is_text ? claims.elements > std::ranges::count(body, '\n')
              : std::max(claims.elements, claims.min_bytes) > body.size()) {
    fail_as_damaged(model, "its header claims more than the file holds");
  }
  return claims.faces > 0;
}

void check_stl_header(const Model& model, ByteView file) {
  // Binary STL has 80 bytes of text, a 32-bit count, and then the triangles.
  constexpr std::size_t header = 84;
  constexpr std::uint64_t triangle_bytes = 50;
  const bool is_text =
      text_of(file.first(std::min<std::size_t>(file.size(), 1024))).find("facet") !=
      std::string_view::npos;
  if (is_text) return;
  ByteReader reader(file, model.path);
  reader.take(header - 4);
  const auto count = reader.read<std::uint32_t>();
  if (count * triangle_bytes > reader.remaining()) {
    fail_as_damaged(
        model, fmt::format("its header claims {} triangles, and the file holds {}",
                           format_count(count), format_count(reader.remaining() / triangle_bytes)));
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
  if (extension == ".ply") has_faces_ = check_ply(model, model_bytes_);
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
