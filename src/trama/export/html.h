#pragma once

#include <string>
#include <string_view>

#include "trama/core/bytes.h"

namespace trama {

/// Text that stays text in an element or a quoted attribute. Control characters become spaces.
std::string escape_html(std::string_view text);

/// A URL that holds the bytes themselves, in base 64. `type` is such as "image/png".
std::string data_url(std::string_view type, ByteView bytes);

}  // namespace trama
