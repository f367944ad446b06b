#pragma once

#include <toml++/toml.h>

#include <string>
#include <vector>

#include "trama/scene/file/fields.h"

namespace trama {

/// Where something stands: "scene.toml:12:3".
std::string place_in(const std::string& path, const toml::source_position& position);

/// One value of a scene file. Each reading throws FormatError, with the value's line and column,
/// if the value is of another kind.
class TomlValue {
 public:
  TomlValue(const std::string& path, std::string_view key, const toml::node& node)
      : path_(path), key_(key), node_(node) {}

  const toml::node& node() const { return node_; }
  std::string place() const { return place_in(path_, node_.source().begin); }

  bool flag() const;
  double number(NumberRange range = {}) const;
  int integer(NumberRange range) const;
  float length(NumberRange range) const;
  const std::string& text() const;
  std::size_t choice(std::span<const std::string_view> names) const;
  /// A hex code or `lab(...)`, a linear grey, or three linear numbers.
  Rgb color() const;
  /// Exactly `count` numbers in brackets.
  std::vector<float> numbers(std::size_t count) const;
  /// The values of a list. Anything else counts as a list of one.
  std::vector<TomlValue> list() const;
  const toml::table& table() const;

  /// Says that the value is not `expected`.
  [[noreturn]] void refuse(const std::string& expected, const std::string& remedy) const;

 private:
  const std::string& path_;
  std::string_view key_;
  const toml::node& node_;
};

}  // namespace trama
