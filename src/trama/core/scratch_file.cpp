#include "trama/core/scratch_file.h"

#include <fmt/core.h>

#include "trama/core/error.h"
#include "trama/core/platform/file_system.h"

namespace trama {

ScratchFile::ScratchFile(std::string purpose, std::uint64_t bytes)
    : folder_(platform::scratch_folder()), purpose_(std::move(purpose)), bytes_(bytes) {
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
