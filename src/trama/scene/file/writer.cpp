// Writes a scene file as TOML, by visiting the schema. Keys that have their defaults are left out.
#include <fmt/format.h>

#include <filesystem>
#include <set>

#include "trama/core/file.h"
#include "trama/core/text/charset.h"
#include "trama/core/text/text_paths.h"
#include "trama/scene/file/fields.h"
#include "trama/scene/scene_file.h"

namespace trama {
namespace {

namespace fs = std::filesystem;

std::string in_quotes(std::string_view text) {
  std::string result = "\"";
  for (const char c : as_utf8(text)) {
    if (c == '"' || c == '\\') result += '\\';
    const bool is_control = static_cast<unsigned char>(c) < 0x20 || c == 0x7F;
    result += is_control ? fmt::format("\\u{:04X}", static_cast<int>(c)) : std::string(1, c);
  }
  return result + '"';
}

std::string key_text(std::string_view key) {
  constexpr std::string_view bare =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-";
  return !key.empty() && key.find_first_not_of(bare) == key.npos ? std::string(key)
                                                                 : in_quotes(key);
}

template <typename Range>
std::string list_text(const Range& values) {
  return fmt::format("[{}]", fmt::join(values.begin(), values.end(), ", "));
}

/// A hex code where that is exact, since people read those.
std::string color_text(Rgb color, bool prefers_number = false) {
  const bool is_grey = color == grey(color.x);
  if (is_grey && prefers_number) return fmt::format("{}", color.x);
  if (const std::string hex = hex_from_rgb(color); parse_color(hex) == color) return in_quotes(hex);
  return is_grey ? fmt::format("{}", color.x) : list_text(std::array{color.x, color.y, color.z});
}

/// Follows links in the folders, where `..` would otherwise go astray, but not in the file's name.
std::string relative_path(const std::string& path, const std::string& folder) {
  std::error_code error;
  const auto real = [&](const std::string& name) {
    return fs::weakly_canonical(fs::absolute(name, error), error);
  };
  const fs::path way = real(folder_of(path)).lexically_relative(real(folder));
  return way.empty() ? path : (way / file_name(path)).lexically_normal().generic_string();
}

class Writer : public Fields {
 public:
  Writer(std::string folder, std::string name)
      : folder_(std::move(folder)), name_(std::move(name)) {}

  /// The tables below this one.
  const std::string& tables() const { return tables_; }

  bool has(Key key, bool has_value) override {
    if (has_value) kept_keys_.emplace(key);
    return has_value;
  }

  void require(bool /*holds*/, const std::string& /*cause*/,
               const std::string& /*remedy*/) override {}
  void origin(Origin& /*origin*/) override {}

  void flag(Key key, bool& value) override { add(key, value ? "true" : "false"); }
  void integer(Key key, int& value, NumberRange /*range*/) override {
    add(key, fmt::format("{}", value));
  }
  void number(Key key, float& value, NumberRange /*range*/) override {
    add(key, fmt::format("{}", value));
  }
  void length(Key key, float& value, NumberRange range) override { number(key, value, range); }
  void text(Key key, std::string& value) override { add(key, in_quotes(value)); }
  void material(Key key, std::string& name) override { text(key, name); }
  void parts(Key key, std::string& selector) override { text(key, selector); }
  void color(Key key, Rgb& value) override { add(key, color_text(value)); }

  void choice(Key key, std::size_t& index, std::span<const std::string_view> names) override {
    add(key, in_quotes(names[index]));
  }

  void path(Key key, std::string& value, bool /*must_exist*/) override {
    add(key, in_quotes(value.empty() ? value : relative_path(value, folder_)));
  }

  void numbers(Key key, std::vector<float>& values, int width, bool is_single,
               bool /*may_be_uniform*/) override {
    if (is_single || width == 0) return add(key, list_text(values));
    std::vector<std::string> rows;
    for (std::size_t i = 0; i < values.size(); i += width)
      rows.push_back(list_text(std::span(values).subspan(i, width)));
    add(key, list_text(rows));
  }

  void colors(Key key, std::vector<Rgb>& values) override {
    std::vector<std::string> texts(values.size());
    std::ranges::transform(values, texts.begin(), [](Rgb value) { return color_text(value); });
    add(key, list_text(texts));
  }

  void input(Key key, Input& value) override {
    add(key, value.texture.empty() ? color_text(value.constant, true) : in_quotes(value.texture));
  }

  void edits(Key key, std::vector<Edit>& values) override {
    std::vector<std::string> texts(values.size());
    std::ranges::transform(values, texts.begin(), [&](Edit edit) {
      if (!edit.file.empty()) edit.file = relative_path(edit.file, folder_);
      return in_quotes(to_text(edit));
    });
    add(key, list_text(texts));
  }

  void table(Key key, const Visit& visit, const Visit& visit_default) override {
    const Writer inner = without_defaults(key, visit, visit_default);
    // A texture or a material exists by its heading alone.
    if (!inner.lines_.empty() || has_named_tables_) {
      tables_ += fmt::format("\n[{}]\n{}", inner.name_, fmt::join(inner.lines_, ""));
    }
    tables_ += inner.tables_;
  }

  std::size_t count(Key /*key*/, std::size_t count) override { return count; }

  void element(Key key, std::size_t /*index*/, const Visit& visit,
               const Visit& visit_default) override {
    const Writer inner = without_defaults(key, visit, visit_default);
    tables_ +=
        fmt::format("\n[[{}]]\n{}{}", inner.name_, fmt::join(inner.lines_, ""), inner.tables_);
  }

  std::vector<std::string> keys(std::vector<std::string> names) override {
    has_named_tables_ = true;
    return names;
  }

 private:
  void add(Key key, const std::string& value) {
    lines_.push_back(fmt::format("{} = {}\n", key_text(key), value));
  }

  /// Writes a table below this one, without the keys that have their defaults.
  Writer without_defaults(Key key, const Visit& visit, const Visit& visit_default) const {
    Writer inner(folder_, name_.empty() ? key_text(key) : name_ + "." + key_text(key));
    Writer start = inner;
    visit(inner);
    visit_default(start);
    std::erase_if(inner.lines_, [&](const std::string& line) {
      const std::string name = line.substr(0, line.find(' '));
      const auto usual = std::ranges::find_if(
          start.lines_, [&](const std::string& other) { return other.starts_with(name + ' '); });
      return !inner.kept_keys_.contains(name) && usual != start.lines_.end() && *usual == line;
    });
    return inner;
  }

  std::string folder_;
  std::string name_;
  std::vector<std::string> lines_;
  /// The keys whose presence has a meaning, so that they are written even with a default value.
  std::set<std::string> kept_keys_;
  std::string tables_;
  bool has_named_tables_ = false;
};

}  // namespace

std::string format_scene(const SceneDescription& description, const std::string& path) {
  SceneDescription visited = description;
  Writer writer(folder_of(path), "");
  visit_scene(writer, visited);
  return fmt::format("version = {}\n{}", scene_file_version, writer.tables());
}

void save_scene_file(const std::string& path, const SceneDescription& description) {
  write_file(path, bytes_of(format_scene(description, path)));
}

}  // namespace trama
