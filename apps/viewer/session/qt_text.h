#pragma once

#include <QString>
#include <string_view>

namespace trama::viewer {

inline QString qt(std::string_view text) {
  return QString::fromUtf8(text.data(), static_cast<qsizetype>(text.size()));
}

/// For a menu or a tab, which would take an ampersand for a shortcut's mark.
inline QString menu_text(std::string_view text) { return qt(text).replace('&', "&&"); }

/// For a tooltip, which would obey markup in the text. Long lines wrap.
inline QString tip_text(std::string_view text) {
  return text.empty() ? QString() : "<qt>" + qt(text).toHtmlEscaped().replace('\n', "<br>");
}

}  // namespace trama::viewer
