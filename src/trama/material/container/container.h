#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "trama/core/bytes.h"

// The chunks of a .trama file. docs/trama-format.md gives the bytes.
namespace trama {

inline constexpr std::uint32_t container_version = 1;

/// Whether the bytes begin with the container's signature.
bool has_container_signature(ByteView bytes);

class ChunkWriter {
 public:
  ChunkWriter();
  /// `tag` has four letters. The payload is stored as it is: pack bulk data with planes.h.
  void add(std::string_view tag, ByteView payload);
  /// Closes the file and hands it over.
  Bytes finish();

 private:
  ByteWriter file_;
};

/// Checks a whole file's structure and checksums. The bytes must outlive it.
class ChunkReader {
 public:
  ChunkReader(ByteView bytes, std::string name);

  bool has(std::string_view tag) const;
  /// The payload of the first chunk with this tag. Throws FormatError if there is none.
  ByteReader open(std::string_view tag) const;

 private:
  struct Chunk {
    std::string_view tag;
    ByteView payload;
  };
  std::string name_;
  std::vector<Chunk> chunks_;
};

}  // namespace trama
