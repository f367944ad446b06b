#include "trama/export/web/sources.h"

#include <set>

#include "trama/core/error.h"
#include "trama/core/text/text.h"

namespace trama::web {
namespace {

/// `name` is relative to the file `from`.
std::string resolve(const std::string& from, std::string_view name) {
  std::string folder = from.substr(0, from.rfind('/') + 1);
  if (name.starts_with("./")) name.remove_prefix(2);
  for (; name.starts_with("../"); name.remove_prefix(3)) {
    folder.resize(folder.rfind('/', folder.size() - 2) + 1);
  }
  return folder + std::string(name);
}

bool is_comment(std::string_view line) {
  return line.starts_with("//") || line.starts_with("* ") || line == "*" || line == "*/" ||
         line == "/**" || (line.starts_with("/*") && line.find("*/") + 2 == line.size());
}

void append_file(const std::string& path, std::set<std::string>& seen, std::string& text) {
  if (!seen.insert(path).second) return;
  bool is_importing = false;
  for (std::string_view line : split(source_file(path), '\n')) {
    line = trim(line);
    if (line.empty() || is_comment(line)) continue;
    is_importing |= line.starts_with("import ") || line.starts_with("#include ");
    if (!is_importing) {
      text += line.starts_with("export ") ? line.substr(7) : line;
      text += '\n';
    } else if (const std::size_t quote = line.find('"'); quote != std::string_view::npos) {
      is_importing = false;
      append_file(resolve(path, line.substr(quote + 1, line.rfind('"') - quote - 1)), seen, text);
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

std::string joined_source(const std::string& path) {
  std::set<std::string> seen;
  std::string text;
  append_file(path, seen, text);
  return text;
}

}  // namespace trama::web
