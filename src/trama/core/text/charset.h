#pragma once

#include <string>
#include <string_view>

#include "trama/core/bytes.h"

// Text as people save it, turned into UTF-8. Nothing here depends on the locale.
namespace trama {

/// UTF-8 with "\n" line ends and no byte-order mark, from UTF-8, UTF-16 or UTF-32 (with or without
/// a mark) or, where the bytes are none of these, Windows-1252. Throws FormatError, blaming `name`,
/// for bytes that are not text.
std::string decode_text(ByteView bytes, const std::string& name);
/// Throws LimitError past limits::text_bytes.
std::string read_text(const std::string& path);

/// The bytes themselves if they are UTF-8, or else their reading as Windows-1252.
std::string as_utf8(std::string_view bytes);

/// The Unicode code points of as_utf8(bytes).
std::u32string code_points(std::string_view bytes);
/// `code` must be a valid code point.
void append_utf8(std::string& text, char32_t code);

}  // namespace trama
