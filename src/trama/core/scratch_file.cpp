#include "trama/core/scratch_file.h"

#include <fmt/core.h>

#include <cstdlib>

#include "trama/core/error.h"

namespace trama {
namespace {

std::string scratch_folder() {
  const char* chosen = std::getenv("TMPDIR");
  // Unlike /tmp, which may be memory, /var/tmp is on a disk.
  return chosen != nullptr && *chosen != 0 ? chosen : "/var/tmp";
}

}  // namespace

ScratchFile::ScratchFile(std::string purpose, std::uint64_t bytes)
    : folder_(scratch_folder()), purpose_(std::move(purpose)), bytes_(bytes) {
  try {
    file_ = std::make_unique<OutputFile>(folder_ + "/trama-scratch");
  } catch (const FileError& error) {
    fail(error.cause());
  }
}

void ScratchFile::write_at(std::uint64_t offset, ByteView bytes) const {
  try {
    file_->write_at(offset, bytes);
  } catch (const FileError& error) {
    fail(error.cause());
  }
}

void ScratchFile::fail(const std::string& cause) const {
  throw FileError(folder_, fmt::format("the scratch file for {} {}", purpose_, cause),
                  fmt::format("Point TMPDIR at a folder with {} free", format_bytes(bytes_)));
}

}  // namespace trama
