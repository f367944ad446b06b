// Reads scene files, which are TOML, with toml++. file/schema.cpp lists their keys.
#include "trama/scene/scene_file.h"

#include <fmt/core.h>

#include "trama/core/file.h"
#include "trama/core/text/charset.h"
#include "trama/core/text/text.h"
#include "trama/scene/file/reader.h"
#include "trama/scene/file/tidy.h"
#include "trama/scene/suggestion.h"

namespace trama {
namespace {

/// The parser limits how deeply values nest, but not keys with dots, and recurses through both.
void require_short_keys(std::string_view text, const std::string& path) {
  std::uint32_t number = 0;
  for (const std::string_view line : split(text, '\n')) {
    ++number;
    int dots = 0;
    for (const char c : line.substr(0, trim(line).starts_with('#') ? 0 : line.size())) {
      dots = c == ',' || c == '=' || c == '/' ? 0 : dots + (c == '.' ? 1 : 0);
      if (dots <= limits::nesting) continue;
      throw LimitError(place_in(path, {number, 1}),
                       fmt::format("tables are nested more than {} deep", limits::nesting),
                       "Use fewer");
    }
  }
}

toml::table parse_toml(const std::string& text, const std::string& path) {
  require_short_keys(text, path);
  try {
    return toml::parse(text);
  } catch (const toml::parse_error& error) {
    std::string cause = as_utf8(error.description());
    if (const std::string_view start = "Error while"; cause.starts_with(start))
      cause.replace(0, start.size(), "while");
    if (cause.ends_with('.')) cause.pop_back();
    throw FormatError(place_in(path, error.source().begin), cause,
                      "A line is a [heading] or `key = value`, with text in quotation marks and "
                      "lists as [1, 0.5, 0]");
  }
}

void check_version(Fields& fields, const SceneSource& source) {
  int version = scene_file_version;
  fields.integer("version", version, {1});
  if (version <= scene_file_version) return;
  throw FormatError(place_in(source.path, source.root.get("version")->source().begin),
                    fmt::format("the scene is of version {}, and this trama reads up to {}",
                                version, scene_file_version),
                    "Update trama");
}

void check_colourways(const SceneSource& source) {
  const SceneDescription& scene = source.scene;
  std::vector<std::string> measured;
  for (const auto& [name, material] : scene.materials) {
    if (!material.file.empty()) measured.push_back(name);
  }
  for (std::size_t i = 0; i < scene.colourways.size(); ++i) {
    for (const auto& entry : scene.colourways[i].edits) {
      if (std::ranges::count(measured, entry.first) > 0) continue;
      const auto all = source.root["colourway"];
      const toml::node& edits = *(all.is_array() ? all[i] : all)["edits"][entry.first].node();
      throw FormatError(place_in(source.path, edits.source().begin),
                        fmt::format("there is no measured material \"{}\" to edit", entry.first),
                        suggest(entry.first, measured));
    }
  }
}

/// Whether all the line's bytes pair up as Shift-JIS, with a kana or a common kanji among them.
bool looks_like_shift_jis(ByteView line) {
  bool is_japanese = false;
  for (std::size_t i = 0; i < line.size(); ++i) {
    const std::uint8_t lead = line[i];
    if (lead == 0) return false;
    // ASCII and half-width katakana take one byte. Everything else takes two.
    if (lead < 0x80 || (lead > 0xA0 && lead < 0xE0)) continue;
    if (++i == line.size() || line[i] < 0x40) return false;
    is_japanese |= lead < 0xA0;
  }
  return is_japanese;
}

/// Text that is not Unicode is read as Windows-1252. That does no harm to a comment in Shift-JIS,
/// but garbles a name and may find a backslash in it. Throws if `error` is about such a line.
void blame_shift_jis(const Error& error, std::string_view bytes, const std::string& path) {
  if (as_utf8(bytes) == bytes) return;
  int number = 0;
  for (const std::string_view line : split(bytes, '\n')) {
    ++number;
    if (looks_like_shift_jis(bytes_of(line.substr(0, line.find('#')))) &&
        error.subject().starts_with(fmt::format("{}:{}:", path, number))) {
      throw FormatError(error.subject(),
                        "this line seems to be in Shift-JIS, an encoding that trama does not read",
                        "Save the file as UTF-8");
    }
  }
}

}  // namespace

SceneDescription parse_scene(std::string_view text, const std::string& path,
                             const Progress& progress) {
  const TidyText tidy = tidy_toml(text);
  const toml::table root = parse_toml(tidy.toml, path);
  SceneDescription scene;
  SceneSource source{path, root, scene};
  Reader::read(source, root, "", [&](Fields& fields) {
    check_version(fields, source);
    visit_scene(fields, scene);
    fields.require(!scene.objects.empty(), "the scene has no object",
                   "Add [[object]] with a `model` or a `shape`");
  });
  if (const std::optional<LookFault> fault = find_look_fault(scene)) {
    throw FormatError(source.places[fault->at], fault->cause, fault->remedy);
  }
  check_colourways(source);
  if (!tidy.title.empty()) {
    progress.warn(
        fmt::format("{}: \"{}\" was taken as a title. Put # before it.", path, tidy.title));
  }
  return scene;
}

SceneDescription read_scene_file(const std::string& path, const Progress& progress) {
  const Bytes bytes = read_file(path, limits::text_bytes);
  const std::string text = decode_text(bytes, path);
  try {
    return parse_scene(text, path, progress);
  } catch (const Error& error) {
    blame_shift_jis(error, text_of(bytes), path);
    throw;
  }
}

std::optional<float> parse_length(std::string_view text) {
  constexpr std::array<std::pair<std::string_view, double>, 5> units{
      {{"mm", 0.001}, {"cm", 0.01}, {"in", 0.0254}, {"m", 1}, {"", 1}}};
  const std::string lower = lower_case(trim(text));
  const auto& [unit, metres] =
      *std::ranges::find_if(units, [&](const auto& u) { return lower.ends_with(u.first); });
  const std::optional<double> number = parse_number(lower.substr(0, lower.size() - unit.size()));
  if (!number || std::abs(*number) > NumberRange().high) return {};
  return static_cast<float>(*number * metres);
}

}  // namespace trama
