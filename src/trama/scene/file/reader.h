#pragma once

#include <optional>

#include "trama/core/error.h"
#include "trama/core/text/text_paths.h"
#include "trama/scene/file/toml_values.h"

namespace trama {

/// What the readers of one file's tables share.
struct SceneSource {
  const std::string& path;
  const toml::table& root;
  SceneDescription& scene;
  FileFinder finder{folder_of(path)};
  /// Where each texture and material is defined.
  std::map<LookName, std::string> places;
};

/// Fills values from one table.
class Reader : public Fields {
 public:
  /// Visits the table, and then refuses any key that was not asked for. `name` is the table's.
  static void read(SceneSource& source, const toml::table& table, const std::string& name,
                   const Visit& visit, int depth = 0);

  bool has(Key key, bool has_value) override;
  void require(bool holds, const std::string& cause, const std::string& remedy) override;
  void origin(Origin& origin) override;
  void flag(Key key, bool& value) override;
  void integer(Key key, int& value, NumberRange range) override;
  void number(Key key, float& value, NumberRange range) override;
  void length(Key key, float& value, NumberRange range) override;
  void text(Key key, std::string& value) override;
  void choice(Key key, std::size_t& index, std::span<const std::string_view> names) override;
  void path(Key key, std::string& value, bool must_exist) override;
  void numbers(Key key, std::vector<float>& values, int width, bool is_single,
               bool may_be_uniform) override;
  void color(Key key, Rgb& value) override;
  void colors(Key key, std::vector<Rgb>& values) override;
  void input(Key key, Input& value) override;
  void material(Key key, std::string& name) override;
  void parts(Key key, std::string& selector) override;
  void edits(Key key, std::vector<Edit>& values) override;
  void table(Key key, const Visit& visit, const Visit& visit_default) override;
  std::size_t count(Key key, std::size_t count) override;
  void element(Key key, std::size_t index, const Visit& visit, const Visit& visit_default) override;
  std::vector<std::string> keys(std::vector<std::string> names) override;

 private:
  Reader(SceneSource& source, const toml::table& table, std::string name, int depth)
      : source_(source), table_(table), name_(std::move(name)), depth_(depth) {}

  /// Notes that the key is one of this table's.
  std::optional<TomlValue> find(Key key);
  std::string name_below(Key key) const;
  std::string find_file(const TomlValue& value, const std::string& name) const;
  /// The names under `[textures]` or `[materials]`, whether or not they have been read yet.
  std::vector<std::string> defined(Key section) const;
  /// Reads a texture or material that is written where it is used, and returns its new name.
  template <typename Look>
  std::string read_in_place(Key key, const TomlValue& value, std::map<std::string, Look>& all,
                            void (*visit)(Fields&, Look&));

  SceneSource& source_;
  const toml::table& table_;
  std::string name_;
  int depth_;
  std::vector<std::string> known_;
  std::optional<FormatError> unmet_;
};

}  // namespace trama
