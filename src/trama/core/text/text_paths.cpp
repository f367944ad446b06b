#include "trama/core/text/text_paths.h"

#include <algorithm>
#include <array>
#include <filesystem>

#include "trama/core/limits.h"
#include "trama/core/platform/file_system.h"
#include "trama/core/text/charset.h"
#include "trama/core/text/text.h"

namespace trama {
namespace {

namespace fs = std::filesystem;

std::string join(const std::string& folder, std::string_view name) {
  return folder == "." ? std::string(name) : (fs::path(folder) / name).string();
}

/// Lower case for the capitals of Latin-1, Latin Extended-A, Greek and Cyrillic.
char32_t lower_letter(char32_t code) {
  const auto within = [code](char32_t first, char32_t last) {
    return code >= first && code <= last;
  };
  if (within(0xC0, 0xDE) || within(0x391, 0x3AB) || within(0x410, 0x42F)) return code + 0x20;
  if (within(0x400, 0x40F)) return code + 0x50;
  if (within(0x100, 0x137) || within(0x14A, 0x177)) return code | 1;
  if (within(0x139, 0x148) || within(0x179, 0x17E)) return code + (code & 1);
  return code;
}

/// The small letters that one combining accent makes.
struct Accent {
  char32_t mark;
  std::string_view plain;
  std::u32string_view composed;
};
constexpr std::array<Accent, 9> accents{{{0x300, "aeiou", U"àèìòù"},
                                         {0x301, "aeiouycnsz", U"áéíóúýćńśź"},
                                         {0x302, "aeiou", U"âêîôû"},
                                         {0x303, "ano", U"ãñõ"},
                                         {0x308, "aeiouy", U"äëïöüÿ"},
                                         {0x30A, "au", U"åů"},
                                         {0x30C, "cdenrstz", U"čďěňřšťž"},
                                         {0x327, "cs", U"çş"},
                                         {0x328, "ae", U"ąę"}}};

/// Appends a letter, with any accent as a combining mark after it, as in Unicode's form NFD.
void append_decomposed(std::string& text, char32_t code) {
  for (const Accent& accent : accents) {
    const std::size_t place = accent.composed.find(code);
    if (place == std::u32string_view::npos) continue;
    text += accent.plain[place];
    code = accent.mark;
  }
  append_utf8(text, code);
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
  std::string result;
  for (const char32_t code : code_points(lower_case(name))) {
    if (code == U'\u00A0') {
      result += ' ';
    } else if (code < 0x80) {
      result += code == '\\' ? '/' : static_cast<char>(code);
    } else {
      append_decomposed(result, lower_letter(code));
    }
  }
  return result;
}

std::optional<std::string> FileFinder::find_entry(const std::string& folder,
                                                  std::string_view name) {
  if (std::string path = join(folder, name); platform::exists(path)) return path;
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
  if (std::string path = join(folder_, name); platform::exists(path)) return path;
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
