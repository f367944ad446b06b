#include "trama/material/container/container.h"

#include <fmt/core.h>
#include <xxhash.h>

#include <algorithm>

#include "trama/core/error.h"

namespace trama {
namespace {

// As in PNG, the high bit and the line ends expose a transfer that treated the file as text.
constexpr std::string_view signature = "\x89TRAMA\r\n";
constexpr std::string_view end_tag = "END ";
constexpr std::size_t chunk_header_bytes = 12;

std::uint64_t checksum(ByteView bytes) { return XXH3_64bits(bytes.data(), bytes.size()); }

}  // namespace

bool has_container_signature(ByteView bytes) { return text_of(bytes).starts_with(signature); }

ChunkWriter::ChunkWriter() {
  file_.append(bytes_of(signature));
  file_.write(container_version);
}

void ChunkWriter::add(std::string_view tag, ByteView payload) {
  const std::size_t start = file_.bytes().size();
  file_.append(bytes_of(tag));
  file_.write<std::uint64_t>(payload.size());
  file_.append(payload);
  file_.write(checksum(ByteView(file_.bytes()).subspan(start)));
}

Bytes ChunkWriter::finish() {
  add(end_tag, {});
  return file_.release();
}

ChunkReader::ChunkReader(ByteView bytes, std::string name) : name_(std::move(name)) {
  if (!has_container_signature(bytes)) {
    throw FormatError(name_, bytes.empty() ? "the file is empty" : "is not a trama material",
                      "Make a material from a capture with `trama fit`");
  }
  ByteReader file(bytes, name_);
  file.take(signature.size());
  const auto version = file.read<std::uint32_t>();
  if (version == 0) file.fail("its format version is 0");
  if (version > container_version) {
    throw FormatError(name_,
                      fmt::format("has format version {}, and this trama reads up to version {}",
                                  version, container_version),
                      "Update trama");
  }
  while (chunks_.empty() || chunks_.back().tag != end_tag) {
    const std::size_t start = file.position();
    const std::string_view tag = text_of(file.take(4));
    const ByteView payload = file.take(file.read<std::uint64_t>());
    const ByteView covered = bytes.subspan(start, chunk_header_bytes + payload.size());
    if (file.read<std::uint64_t>() != checksum(covered)) {
      file.fail(fmt::format("the chunk at byte {} fails its checksum", format_count(start)));
    }
    chunks_.push_back({tag, payload});
  }
}

bool ChunkReader::has(std::string_view tag) const {
  return std::ranges::find(chunks_, tag, &Chunk::tag) != chunks_.end();
}

ByteReader ChunkReader::open(std::string_view tag) const {
  const auto chunk = std::ranges::find(chunks_, tag, &Chunk::tag);
  if (chunk == chunks_.end()) ByteReader({}, name_).fail(fmt::format("it has no {} chunk", tag));
  return {chunk->payload, name_};
}

}  // namespace trama
