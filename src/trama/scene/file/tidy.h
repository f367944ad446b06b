#pragma once

#include <string>
#include <string_view>

namespace trama {

struct TidyText {
  std::string toml;
  /// The first line, if it was a title and was left out.
  std::string title;
};

/// Mends what people type and TOML forbids, where it can mean only one thing: decimal commas,
/// semicolons, curly quotation marks, typographic spaces and minus signs, and a title line. It also
/// takes single backslashes in a file's name as slashes. Lines and columns stay where they were.
TidyText tidy_toml(std::string_view text);

}  // namespace trama
