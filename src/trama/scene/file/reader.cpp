// Fills a description from the tables of a parsed scene file, by visiting the schema.
#include "trama/scene/file/reader.h"

#include <fmt/core.h>

#include <set>

#include "trama/core/file.h"
#include "trama/core/text/text.h"
#include "trama/scene/suggestion.h"

namespace trama {

void Reader::read(SceneSource& source, const toml::table& table, const std::string& name,
                  const Visit& visit, int depth) {
  Reader reader(source, table, name, depth);
  if (depth > limits::nesting) {
    throw LimitError(place_in(source.path, table.source().begin),
                     fmt::format("tables are nested more than {} deep", limits::nesting),
                     "Use fewer");
  }
  visit(reader);
  const std::set<std::string, std::less<>> known(reader.known_.begin(), reader.known_.end());
  const toml::key* first = nullptr;
  for (const auto& [key, value] : table) {
    if (known.contains(key.str())) continue;
    if (first == nullptr || key.source().begin < first->source().begin) first = &key;
  }
  if (first != nullptr) {
    throw FormatError(place_in(source.path, first->source().begin),
                      fmt::format("\"{}\" is not a key of {}", first->str(),
                                  name.empty() ? "a scene file" : "this [" + name + "]"),
                      suggest(first->str(), std::vector(known.begin(), known.end())));
  }
  if (reader.unmet_) throw FormatError(*reader.unmet_);
}

std::optional<TomlValue> Reader::find(Key key) {
  known_.emplace_back(key);
  const toml::node* node = table_.get(key);
  if (node == nullptr) return {};
  return TomlValue(source_.path, key, *node);
}

std::string Reader::name_below(Key key) const {
  return name_.empty() ? std::string(key) : fmt::format("{}.{}", name_, key);
}

bool Reader::has(Key key, bool /*has_value*/) { return find(key).has_value(); }

void Reader::require(bool holds, const std::string& cause, const std::string& remedy) {
  if (!holds && !unmet_)
    unmet_.emplace(place_in(source_.path, table_.source().begin), cause, remedy);
}

void Reader::origin(Origin& origin) {
  const toml::node* parts = table_.get("parts");
  origin.place = place_in(source_.path, (parts != nullptr ? parts : &table_)->source().begin);
}

void Reader::flag(Key key, bool& value) {
  if (const auto found = find(key)) value = found->flag();
}

void Reader::integer(Key key, int& value, NumberRange range) {
  if (const auto found = find(key)) value = found->integer(range);
}

void Reader::number(Key key, float& value, NumberRange range) {
  if (const auto found = find(key)) value = static_cast<float>(found->number(range));
}

void Reader::length(Key key, float& value, NumberRange range) {
  if (const auto found = find(key)) value = found->length(range);
}

void Reader::text(Key key, std::string& value) {
  if (const auto found = find(key)) value = found->text();
}

void Reader::choice(Key key, std::size_t& index, std::span<const std::string_view> names) {
  if (const auto found = find(key)) index = found->choice(names);
}

void Reader::color(Key key, Rgb& value) {
  if (const auto found = find(key)) value = found->color();
}

void Reader::colors(Key key, std::vector<Rgb>& values) {
  if (const auto found = find(key)) {
    for (const TomlValue& item : found->list()) values.push_back(item.color());
  }
}

void Reader::edits(Key key, std::vector<Edit>& values) {
  if (const auto found = find(key)) {
    for (const TomlValue& item : found->list()) {
      const std::string& text = item.text();
      try {
        values.push_back(parse_edit(text));
      } catch (const RequestError& error) {
        throw FormatError(item.place(), fmt::format("\"{}\": {}", text, error.cause()),
                          error.remedy());
      }
      if (std::string& file = values.back().file; !file.empty()) file = find_file(item, file);
    }
  }
}

void Reader::parts(Key key, std::string& selector) {
  const auto found = find(key);
  if (!found) return;
  const std::vector<TomlValue> items = found->list();
  if (items.empty()) found->refuse("any part", "Name one, or leave the key out for all of them");
  for (const TomlValue& item : items) {
    if (!selector.empty()) selector += ',';
    selector += item.node().is_number() ? fmt::format("island:{}", item.integer({0})) : item.text();
  }
}

void Reader::numbers(Key key, std::vector<float>& values, int width, bool is_single,
                     bool may_be_uniform) {
  const auto found = find(key);
  if (!found) return;
  if (may_be_uniform && !found->node().is_array()) {
    values.assign(width, static_cast<float>(found->number()));
    return;
  }
  values.clear();
  for (const TomlValue& item : is_single ? std::vector{*found} : found->list()) {
    if (width == 0) {
      values.push_back(static_cast<float>(item.number()));
    } else {
      std::ranges::copy(item.numbers(width), std::back_inserter(values));
    }
  }
}

std::string Reader::find_file(const TomlValue& value, const std::string& name) const {
  const std::optional<std::string> found = source_.finder.find(name);
  if (found && !is_folder(*found)) return *found;
  throw FileError(value.place(), fmt::format("there is no file \"{}\"", name),
                  "Give its path from the scene file's folder");
}

void Reader::path(Key key, std::string& value, bool must_exist) {
  const auto found = find(key);
  if (!found || found->text().empty()) return;
  if (must_exist || source_.finder.find(found->text())) {
    value = find_file(*found, found->text());
  } else {
    value = found->text().starts_with('/') ? found->text()
                                           : folder_of(source_.path) + "/" + found->text();
  }
}

std::vector<std::string> Reader::defined(Key section) const {
  std::vector<std::string> names;
  if (const toml::table* table = source_.root.get_as<toml::table>(section)) {
    for (const auto& entry : *table) names.emplace_back(entry.first.str());
  }
  return names;
}

template <typename Look>
std::string Reader::read_in_place(Key key, const TomlValue& value, std::map<std::string, Look>& all,
                                  void (*visit)(Fields&, Look&)) {
  constexpr bool is_material = std::is_same_v<Look, MaterialDescription>;
  const std::vector<std::string> taken = defined(is_material ? "materials" : "textures");
  const std::string wish = name_below(key);
  std::string name = numbered_name(wish, [&](const std::string& it) {
    return !all.contains(it) && std::ranges::count(taken, it) == 0;
  });
  Look& look = all[name];
  source_.places[{is_material, name}] = value.place();
  read(source_, value.table(), wish, [&](Fields& fields) { visit(fields, look); }, depth_ + 1);
  return name;
}

void Reader::input(Key key, Input& value) {
  const auto found = find(key);
  if (!found) return;
  if (found->node().is_table()) {
    value = Input(read_in_place(key, *found, source_.scene.textures, visit_texture));
    return;
  }
  if (!found->node().is_string()) {
    value = found->color();
    return;
  }
  const std::string& text = found->text();
  const std::vector<std::string> names = defined("textures");
  if (std::ranges::count(names, text) > 0) {
    value = Input(text);
  } else if (is_image_name(text)) {
    source_.scene.textures[text] = {.file = find_file(*found, found->text())};
    value = Input(text);
  } else if (text.starts_with('#') || parse_marked_color(text)) {
    value = found->color();
  } else {
    found->refuse("a number, a colour, an image file or one of the [textures]",
                  suggest(text, names));
  }
}

void Reader::material(Key key, std::string& name) {
  const auto found = find(key);
  if (!found) return;
  SceneDescription& scene = source_.scene;
  if (found->node().is_table()) {
    name = read_in_place(key, *found, scene.materials, visit_material);
    return;
  }
  name = found->text();
  const std::vector<std::string> names = defined("materials");
  if (name.empty() || std::ranges::count(names, name) > 0) return;
  if (name.starts_with('#') || parse_marked_color(name)) {
    scene.materials[name] = {.plain = {.color = found->color()}};
  } else if (is_image_name(name)) {
    input(key, scene.materials[name].plain.color);
  } else if (!file_extension(name).empty()) {
    scene.materials[name] = {.file = find_file(*found, found->text())};
  } else {
    found->refuse("a file, a colour or one of the [materials]", suggest(name, names));
  }
}

void Reader::table(Key key, const Visit& visit, const Visit& /*visit_default*/) {
  const auto found = find(key);
  if (!found) return;
  if (name_ == "textures" || name_ == "materials") {
    source_.places[{name_ == "materials", std::string(key)}] = found->place();
  }
  read(source_, found->table(), name_below(key), visit, depth_ + 1);
}

std::size_t Reader::count(Key key, std::size_t /*count*/) {
  const auto found = find(key);
  if (!found) return 0;
  return found->node().is_array() ? found->node().as_array()->size() : 1;
}

void Reader::element(Key key, std::size_t index, const Visit& visit,
                     const Visit& /*visit_default*/) {
  const toml::node& node = *table_.get(key);
  const TomlValue item(source_.path, key, node.is_array() ? *node.as_array()->get(index) : node);
  read(source_, item.table(), name_below(key), visit, depth_ + 1);
}

std::vector<std::string> Reader::keys(std::vector<std::string> names) {
  names.clear();
  for (const auto& entry : table_) names.emplace_back(entry.first.str());
  return names;
}

}  // namespace trama
