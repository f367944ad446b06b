#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace trama::platform {

struct Charset {
  /// Its name in IANA's registry, such as "UTF-16LE" or "IBM437".
  const char* name = "UTF-8";
  /// The size of one code unit.
  std::size_t unit_bytes = 1;
};

/// Converts text to UTF-8. A code unit that is not valid becomes U+FFFD, and part of a unit at the
/// end is dropped. Throws RequestError if the system does not know the charset.
std::string transcode_to_utf8(std::string_view bytes, Charset charset);

}  // namespace trama::platform
