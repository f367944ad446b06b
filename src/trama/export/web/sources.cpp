#include "trama/export/web/sources.h"

#include <set>

#include "trama/core/error.h"
#include "trama/core/text/text.h"

namespace trama::web {
namespace {

/// `name` is relative to the file `from`.
std::string resolve(const std::string& from, std::string_view name) {
  std::string folder = from.substr(0, from.rfind('/') + 1);
  for (; name.starts_with("../"); name.remove_prefix(3)) {
    folder.resize(folder.rfind('/', folder.size() - 2) + 1);
  }
  return folder + std::string(name);
}

void append_shader(const std::string& path, std::set<std::string>& seen, std::string& text) {
  if (!seen.insert(path).second) return;
  constexpr std::string_view include = "#include \"";
  for (std::string_view line : split(source_file(path), '\n')) {
    line = trim(line);
    if (line.starts_with(include)) {
      line.remove_prefix(include.size());
      append_shader(resolve(path, line.substr(0, line.find('"'))), seen, text);
    } else if (!line.empty() && !line.starts_with("//")) {
      text += line;
      text += '\n';
    }
  }
}

}  // namespace

std::string_view source_file(std::string_view path) {
  static const std::initializer_list<std::pair<std::string_view, std::string_view>> files{
#include "page_sources.inc"
  };
  for (const auto& [name, text] : files) {
    if (name == path) return text;
  }
  throw RequestError(std::string(path), "was not built into this program", "Build trama again");
}

std::string shader_source(const std::string& path) {
  std::set<std::string> seen;
  std::string text;
  append_shader(path, seen, text);
  return text;
}

}  // namespace trama::web
