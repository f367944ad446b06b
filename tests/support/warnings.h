#pragma once

#include <string>

#include "trama/core/progress.h"

namespace trama::test {

/// A Progress whose warnings are gathered in `text`, a line each.
struct Warnings {
  std::string text;
  Progress progress{{.on_warning = [this](std::string_view line) { (text += line) += '\n'; }}};
};

}  // namespace trama::test
