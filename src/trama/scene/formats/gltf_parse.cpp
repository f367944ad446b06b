// Parses a glTF 2.0 or GLB file with tinygltf, after the checks that the parser lacks.
#include <fmt/core.h>

#include "trama/core/error.h"
#include "trama/core/file.h"
#include "trama/core/text/charset.h"
#include "trama/core/text/text.h"
#include "trama/core/text/text_paths.h"
#include "trama/scene/formats/gltf_file.h"

namespace trama::gltf {
namespace {

/// The parser recurses into arrays and objects, and has no limit of its own.
void require_json_depth(const Model& model, std::string_view json) {
  int depth = 0;
  bool in_string = false;
  for (std::size_t i = 0; i < json.size(); ++i) {
    const char c = json[i];
    if (c == '"') in_string = !in_string;
    if (in_string) {
      if (c == '\\') ++i;
    } else if (c == '[' || c == '{') {
      require_node_depth(model, ++depth);
    } else if (c == ']' || c == '}') {
      --depth;
    }
  }
}

bool keep_undecoded(tinygltf::Image* image, int /*index*/, std::string* /*error*/,
                    std::string* /*warning*/, int /*width*/, int /*height*/,
                    const unsigned char* bytes, int size, void* /*user*/) {
  // The parser does not check the range of an image in a buffer, so that is read later.
  if (image->bufferView < 0 && image->uri.empty()) image->image.assign(bytes, bytes + size);
  return true;
}

/// Lets the parser find buffers as every other file that a user names is found, and keeps it from
/// reading the images, which may never be needed.
tinygltf::FsCallbacks buffer_files(FileFinder& finder) {
  tinygltf::FsCallbacks files{};
  files.user_data = &finder;
  files.ExpandFilePath = [](const std::string& name, void* user) {
    return static_cast<FileFinder*>(user)->find(name).value_or("");
  };
  files.FileExists = [](const std::string& path, void*) {
    const std::string type = file_extension(path);
    return !path.empty() && type != ".png" && type != ".jpg" && type != ".jpeg";
  };
  files.ReadWholeFile = [](Bytes* bytes, std::string* problem, const std::string& path, void*) {
    try {
      *bytes = read_file(path);
    } catch (const Error& error) {
      *problem = error.cause();
      return false;
    }
    return true;
  };
  files.WriteWholeFile = &tinygltf::WriteWholeFile;
  // Newer versions of the parser ask for this one too.
  [](auto& callbacks) {
    if constexpr (requires { callbacks.GetFileSizeInBytes; }) {
      callbacks.GetFileSizeInBytes = [](std::size_t* size, std::string*, const std::string& path,
                                        void*) {
        *size = InputFile(path).size();
        return true;
      };
    }
  }(files);
  return files;
}

}  // namespace

std::optional<tinygltf::Model> parse(const Model& model) {
  const Bytes bytes = read_file(model.path);
  const bool is_binary = text_of(bytes).starts_with("glTF");
  const std::string text = is_binary ? "" : decode_text(bytes, model.path);
  std::string_view json = text;
  if (is_binary) {
    ByteReader header(bytes, model.path);
    header.take(12);  // the magic, the version and the file's length
    const auto length = header.read<std::uint32_t>();
    header.take(4);  // the first chunk's type, which is JSON
    json = text_of(header.take(length));
  }
  require_json_depth(model, json);
  if (json.find("\"KHR_draco_mesh_compression\"") != std::string_view::npos) return {};
  if (json.find("_meshopt_compression\"") != std::string_view::npos) {
    throw FormatError(model.path,
                      "its meshes are compressed with meshopt, which trama does not read",
                      "Export it without mesh compression");
  }

  FileFinder finder(folder_of(model.path));
  tinygltf::TinyGLTF parser;
  parser.SetImageLoader(keep_undecoded, nullptr);
  parser.SetFsCallbacks(buffer_files(finder));
  tinygltf::Model file;
  std::string problem;
  std::string warning;
  const bool parsed =
      is_binary
          ? parser.LoadBinaryFromMemory(&file, &problem, &warning, bytes.data(), bytes.size())
          : parser.LoadASCIIFromString(&file, &problem, &warning, text.data(), text.size(), "");
  if (file.asset.version.starts_with("1.")) {
    throw FormatError(model.path, "it is glTF 1, which trama does not read", "Export it as glTF 2");
  }
  if (parsed) return file;
  std::string cause(trim(split(trim(problem), '\n').front()).substr(0, 200));
  if (cause.ends_with('.')) cause.pop_back();
  if (const std::string_view missing = "File not found : "; cause.starts_with(missing)) {
    throw FileError(model.path,
                    fmt::format("its buffer \"{}\" is missing", cause.substr(missing.size())),
                    "Put that file beside the model");
  }
  fail_as_damaged(model, as_utf8(cause));
}

}  // namespace trama::gltf
