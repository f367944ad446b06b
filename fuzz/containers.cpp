#include <fmt/core.h>
#include <sys/mman.h>
#include <unistd.h>

#include "fuzz/sample_capture.h"
#include "fuzz/targets.h"
#include "trama/capture/formats/formats.h"

namespace trama::fuzz {

void containers(ByteView bytes) {
  // Anything else would be read as a list, which could name any file on this machine.
  if (!formats::is_bonn_container(bytes) && !formats::is_big(bytes) &&
      !text_of(bytes).starts_with("PK\3\4"))
    return;
  static const int file = memfd_create("capture", 0);
  if (ftruncate(file, 0) != 0 || pwrite(file, bytes.data(), bytes.size(), 0) != std::ssize(bytes)) {
    throw std::runtime_error("cannot write a file in memory");
  }
  const auto capture = open_capture(fmt::format("/proc/self/fd/{}", file));
  sample_capture(*capture);
  if (capture->is_srgb8() && capture->info().texel_count() < 100'000) {
    Bytes codes(3 * capture->info().texel_count());
    capture->read_srgb8(0, codes);
  }
}

}  // namespace trama::fuzz
