#include "trama/core/text/text_paths.h"

#include <algorithm>
#include <array>
#include <filesystem>

#include "trama/core/limits.h"
#include "trama/core/text/text.h"

namespace trama {
namespace {

namespace fs = std::filesystem;

bool exists(const std::string& path) {
  std::error_code unreadable;
  return fs::exists(path, unreadable);
}

std::string join(const std::string& folder, std::string_view name) {
  return folder == "." ? std::string(name) : (fs::path(folder) / name).string();
}

char16_t lower_letter(char16_t code) {
  const auto within = [code](int first, int last) { return code >= first && code <= last; };
  if (within(0xC0, 0xDE) || within(0x391, 0x3AB) || within(0x410, 0x42F)) return code + 0x20;
  if (within(0x400, 0x40F)) return code + 0x50;
  if (within(0x100, 0x137) || within(0x14A, 0x177)) return code | 1;
  if (within(0x139, 0x148) || within(0x179, 0x17E)) return code + (code & 1);
  return code;
}

/// The small letters that one combining accent makes.
struct Accent {
  char16_t mark;
  std::string_view plain;
  std::u16string_view composed;
};
constexpr std::array<Accent, 9> accents{{{0x300, "aeiou", u"àèìòù"},
                                         {0x301, "aeiouycnsz", u"áéíóúýćńśź"},
                                         {0x302, "aeiou", u"âêîôû"},
                                         {0x303, "ano", u"ãñõ"},
                                         {0x308, "aeiouy", u"äëïöüÿ"},
                                         {0x30A, "au", u"åů"},
                                         {0x30C, "cdenrstz", u"čďěňřšťž"},
                                         {0x327, "cs", u"çş"},
                                         {0x328, "ae", u"ąę"}}};

/// Appends a letter whose UTF-8 form has two bytes, with any accent apart.
void append_decomposed(std::string& text, char16_t code) {
  for (const Accent& accent : accents) {
    const std::size_t place = accent.composed.find(code);
    if (place == std::u16string_view::npos) continue;
    text += accent.plain[place];
    code = accent.mark;
  }
  text += static_cast<char>(0xC0 | code >> 6);
  text += static_cast<char>(0x80 | (code & 0x3F));
}

}  // namespace

std::string folder_of(const std::string& path) {
  const std::string folder = fs::path(path).parent_path();
  return folder.empty() ? "." : folder;
}

bool is_folder(const std::string& path) {
  std::error_code unreadable;
  return fs::is_directory(path, unreadable);
}

std::string comparable_name(std::string_view name) {
  const std::string text = lower_case(as_utf8(name));
  std::string result;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text.compare(i, 2, "\u00A0") == 0) {
      result += ' ';
      ++i;
    } else if ((text[i] & 0xE0) == 0xC0) {
      append_decomposed(result, lower_letter((text[i] & 0x1F) << 6 | (text[i + 1] & 0x3F)));
      ++i;
    } else {
      result += text[i] == '\\' ? '/' : text[i];
    }
  }
  return result;
}

std::optional<std::string> FileFinder::find_entry(const std::string& folder,
                                                  std::string_view name) {
  if (std::string path = join(folder, name); exists(path)) return path;
  const auto [listing, is_new] = listings_.try_emplace(folder);
  std::error_code error;
  if (is_new) {
    for (fs::directory_iterator entry(folder, error); entry != fs::directory_iterator();
         entry.increment(error)) {
      const std::string real = entry->path().filename();
      // Of two names that compare equal, the choice must not follow the disk's order.
      std::string& kept = listing->second[comparable_name(real)];
      kept = std::max(kept, real);
    }
  }
  const auto match = listing->second.find(comparable_name(name));
  if (match == listing->second.end()) return std::nullopt;
  return join(folder, match->second);
}

std::optional<std::string> FileFinder::find(std::string_view name) {
  if (name.empty()) return std::nullopt;
  if (std::string path = join(folder_, name); exists(path)) return path;
  std::string slashed(trim(name));
  std::replace(slashed.begin(), slashed.end(), '\\', '/');
  std::vector<std::string_view> parts = split(slashed, '/');
  std::erase(parts, "");
  if (std::ssize(parts) > limits::nesting) return std::nullopt;
  for (std::size_t first = 0; first < parts.size(); ++first) {
    std::optional<std::string> path = folder_.empty() ? "." : folder_;
    for (std::size_t i = first; path && i < parts.size(); ++i) path = find_entry(*path, parts[i]);
    if (path) return path;
  }
  return std::nullopt;
}

std::optional<std::string> find_named_file(const std::string& folder, std::string_view name) {
  return FileFinder(folder).find(name);
}

}  // namespace trama
