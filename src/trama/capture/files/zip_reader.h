#pragma once

#include <functional>
#include <string>
#include <vector>

#include "trama/core/file.h"

namespace trama {

/// A zip or zip64 archive of Store, Deflate and Deflate64 members. Unlike a libzip handle, one of
/// these serves all threads at once, and it can tell where in the file a stored member lies.
class ZipReader {
 public:
  struct Member {
    /// UTF-8, with forward slashes.
    std::string name;
    std::uint64_t size = 0;
    std::uint64_t packed_size = 0;
    std::uint64_t header_offset = 0;
    std::uint32_t checksum = 0;
    std::uint16_t method = 0;
    bool is_encrypted = false;

    bool is_stored() const { return method == 0; }
  };

  /// Reads the directory. Throws FormatError for a damaged one.
  explicit ZipReader(const std::string& path);

  const InputFile& file() const { return file_; }
  /// Without the folders.
  const std::vector<Member>& members() const { return members_; }
  const std::string& comment() const { return comment_; }

  // The errors of these blame the member, not the archive.

  /// A whole member, with its checksum checked. Throws LimitError past limits::decompressed_bytes.
  Bytes read(const Member& member) const;
  /// The first `count` bytes, or all of a shorter member.
  Bytes head(const Member& member, std::uint64_t count) const;
  /// Hands the first `count` bytes to `take`, in pieces. The checksum is checked if that is all.
  void stream(const Member& member, std::uint64_t count,
              const std::function<void(ByteView)>& take) const;
  /// Where the member's packed bytes begin in file().
  std::uint64_t data_offset(const Member& member) const;

 private:
  InputFile file_;
  std::vector<Member> members_;
  std::string comment_;
};

}  // namespace trama
