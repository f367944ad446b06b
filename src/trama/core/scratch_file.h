#pragma once

#include <memory>
#include <string>

#include "trama/core/file.h"

namespace trama {

/// Room on a disk for what does not fit in memory: a file without a name, in $TMPDIR or /var/tmp.
/// Any number of threads may read and write different ranges at once.
class ScratchFile {
 public:
  /// `purpose` completes "the scratch file for", and `bytes` is about how large it will grow. Both
  /// go into the FileError that is thrown when it cannot be made or written.
  ScratchFile(std::string purpose, std::uint64_t bytes);

  void write_at(std::uint64_t offset, ByteView bytes) const;
  void read_at(std::uint64_t offset, std::span<std::uint8_t> to) const {
    file_->read_at(offset, to);
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const;

  std::string folder_;
  std::string purpose_;
  std::uint64_t bytes_;
  std::unique_ptr<OutputFile> file_;
};

}  // namespace trama
