#pragma once

#include "trama/capture/files/zip_format.h"
#include "trama/core/file.h"

namespace trama {

/// Streams a zip archive of stored members, as zip64 where it must. The file appears only when
/// commit() succeeds. The same calls give the same bytes.
class ZipWriter {
 public:
  explicit ZipWriter(std::string path) : file_(std::move(path)) {}

  /// `name` is UTF-8, with forward slashes.
  void add(const std::string& name, ByteView content);

  /// Starts a member whose `size` bytes follow through append().
  void begin(const std::string& name, std::uint64_t size);
  void append(ByteView piece);

  void commit(std::string_view comment = {});

 private:
  void finish_member();

  OutputFile file_;
  ByteWriter directory_;
  std::uint64_t count_ = 0;

  // The member that is being written.
  std::string name_;
  zip::LocalHeader header_;
  std::uint64_t header_offset_ = 0;
  std::uint64_t size_ = 0;
  std::uint64_t left_ = 0;
};

}  // namespace trama
