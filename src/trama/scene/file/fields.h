#pragma once

#include <functional>
#include <limits>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "trama/scene/description.h"

namespace trama {

struct NumberRange {
  double low = -1e9;
  double high = 1e9;
};

/// One table of a scene file, being read or being written. schema.cpp lists every key once, through
/// this interface, so what is saved is always what is loaded. Reading leaves a value as it is if
/// its key is absent.
class Fields {
 public:
  using Key = std::string_view;
  using Visit = std::function<void(Fields&)>;

  virtual ~Fields() = default;

  /// Whether the key is in the file being read, or `has_value` when writing.
  virtual bool has(Key key, bool has_value) = 0;
  /// When reading, refuses the table unless `holds`, once no mistyped key can be the reason.
  virtual void require(bool holds, const std::string& cause, const std::string& remedy) = 0;
  virtual void origin(Origin& origin) = 0;

  virtual void flag(Key key, bool& value) = 0;
  virtual void integer(Key key, int& value, NumberRange range) = 0;
  virtual void number(Key key, float& value, NumberRange range = {}) = 0;
  /// A number of metres, or text with a unit.
  virtual void length(Key key, float& value, NumberRange range = {0}) = 0;
  virtual void text(Key key, std::string& value) = 0;
  virtual void choice(Key key, std::size_t& index, std::span<const std::string_view> names) = 0;
  virtual void path(Key key, std::string& value, bool must_exist = true) = 0;
  /// Lists of `width` numbers, or of bare numbers if that is 0. With `is_single` there is exactly
  /// one such list, without brackets around it, and one number may stand for all of its numbers if
  /// `may_be_uniform`.
  virtual void numbers(Key key, std::vector<float>& values, int width, bool is_single,
                       bool may_be_uniform) = 0;
  virtual void color(Key key, Rgb& value) = 0;
  virtual void colors(Key key, std::vector<Rgb>& values) = 0;
  /// A number, a colour, or a texture: its name, an image file, or a table of its own.
  virtual void input(Key key, Input& value) = 0;
  /// A material: its name, a colour, a file, or a table of its own.
  virtual void material(Key key, std::string& name) = 0;
  /// A selector, or a list of selectors and island numbers.
  virtual void parts(Key key, std::string& selector) = 0;
  virtual void edits(Key key, std::vector<Edit>& values) = 0;

  /// A table below this one. `visit_default` visits a default value of the same type, so that the
  /// writer can leave out the keys that have their defaults.
  virtual void table(Key key, const Visit& visit, const Visit& visit_default) = 0;
  /// How many tables an array has in the file being read, or `count` when writing.
  virtual std::size_t count(Key key, std::size_t count) = 0;
  virtual void element(Key key, std::size_t index, const Visit& visit,
                       const Visit& visit_default) = 0;
  /// The keys of this table in the file being read, or `names` when writing.
  virtual std::vector<std::string> keys(std::vector<std::string> names) = 0;

  void vec2(Key key, Vec2& value, bool may_be_uniform = false);
  void vec3(Key key, Vec3& value, bool may_be_uniform = false);
  void points(Key key, std::vector<Vec2>& values);
  void points(Key key, std::vector<Vec3>& values);

  /// `names` are in the order of the enum's values.
  template <typename Enum>
  void choose(Key key, Enum& value, std::span<const std::string_view> names) {
    auto index = static_cast<std::size_t>(value);
    choice(key, index, names);
    value = static_cast<Enum>(index);
  }

  /// What to visit for a key that may be absent: null if it is.
  template <typename T>
  T* given(Key key, std::optional<T>& value) {
    if (!has(key, value.has_value())) return nullptr;
    return value ? &*value : &value.emplace();
  }
};

void visit_scene(Fields& fields, SceneDescription& scene);
void visit_texture(Fields& fields, TextureDescription& texture);
void visit_material(Fields& fields, MaterialDescription& material);
void visit_plain(Fields& fields, PlainDescription& plain);
/// `size_key` is "size" for a texture and "tile_size" for a material's tiles.
void visit_mapping(Fields& fields, MappingDescription& mapping, Fields::Key size_key);

}  // namespace trama
