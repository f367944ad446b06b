// Text encodings through the C library's iconv.
#include "trama/core/platform/transcode.h"

#include <iconv.h>

#include <array>
#include <cerrno>
#include <cstdint>
#include <memory>

#include "trama/core/error.h"

namespace trama::platform {

std::string transcode_to_utf8(std::string_view bytes, Charset charset) {
  iconv_t opened = iconv_open("UTF-8", charset.name);
  if (reinterpret_cast<std::intptr_t>(opened) == -1) {
    throw RequestError("", std::string("this system cannot read text in ") + charset.name,
                       "Install the C library's iconv modules, or save the file in UTF-8");
  }
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);

  std::string text;
  char* from = const_cast<char*>(bytes.data());  // iconv() only reads it
  std::size_t left = bytes.size() - bytes.size() % charset.unit_bytes;
  std::array<char, 4096> piece{};
  while (left > 0) {
    char* to = piece.data();
    std::size_t room = piece.size();
    const bool stopped = iconv(converter.get(), &from, &left, &to, &room) == SIZE_MAX;
    const bool is_invalid = stopped && errno != E2BIG;
    text.append(piece.data(), to);
    if (is_invalid) {
      text += "\uFFFD";
      from += charset.unit_bytes;
      left -= charset.unit_bytes;
    }
  }
  return text;
}

}  // namespace trama::platform
