#include "trama/core/platform/devices.h"

#include <glob.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>

namespace trama::platform {

bool may_have_gpu() {
#ifdef __linux__
  // The kernel's own drivers, NVIDIA's, Windows' under WSL, and Arm's and Qualcomm's.
  glob_t found{};
  const int result =
      glob("/dev/{dri/renderD*,nvidiactl,dxg,mali*,kgsl*}", GLOB_BRACE, nullptr, &found);
  globfree(&found);
  return result == 0;
#else
  return true;
#endif
}

bool has_display() {
  constexpr std::array variables{"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"};
  return std::ranges::any_of(variables, [](const char* name) {
    const char* value = std::getenv(name);
    return value != nullptr && *value != '\0';
  });
}

bool stderr_is_terminal() { return isatty(STDERR_FILENO) != 0; }

std::optional<int> stderr_columns() {
  winsize size{};
  if (ioctl(STDERR_FILENO, TIOCGWINSZ, &size) != 0 || size.ws_col == 0) return std::nullopt;
  return size.ws_col;
}

// A small buffer that drops what overflows it. Unlike /dev/null, it needs no file descriptor.
std::FILE* open_null_stream() { return fmemopen(nullptr, 64, "w"); }

}  // namespace trama::platform
