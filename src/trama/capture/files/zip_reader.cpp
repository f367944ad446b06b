// Reads zip archives, after PKWARE's APPNOTE. libdeflate unpacks whole members, and zlib those that
// are streamed, which libdeflate cannot do.
#include "trama/capture/files/zip_reader.h"

#include <fmt/core.h>
#include <libdeflate.h>
#include <zlib.h>

#include <algorithm>
#include <memory>
#include <optional>

#include "trama/capture/files/deflate64.h"
#include "trama/capture/files/file_cursor.h"
#include "trama/capture/files/zip_format.h"
#include "trama/core/error.h"
#include "trama/core/platform/transcode.h"
#include "trama/core/text/charset.h"
#include "trama/core/text/text.h"

namespace trama {
namespace {

using Member = ZipReader::Member;

/// At best, Deflate codes a match of 258 bytes in two bits.
constexpr std::uint64_t max_deflate_ratio = 1032;
/// Deflate64 codes one of 65,538 bytes in 18 bits.
constexpr std::uint64_t max_deflate64_ratio = 29'128;

constexpr const char* unpack_remedy = "Unpack the archive, and give trama the folder";

[[noreturn]] void fail_member(const Member& member, std::string_view cause) {
  throw FormatError(member.name, fmt::format("is damaged in the archive ({})", cause),
                    "Copy or download the archive again");
}

void require_checksum([[maybe_unused]] const Member& member,
                      [[maybe_unused]] std::uint32_t checksum) {
#ifndef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION  // a fuzzer would never get past it
  if (checksum != member.checksum) fail_member(member, "its checksum is wrong");
#endif
}

/// The end record lies before a comment of unknown length, so it has to be searched for.
std::uint64_t find_end_record(const InputFile& file) {
  const std::uint64_t tail_size = std::min<std::uint64_t>(file.size(), 0xFFFF + sizeof(zip::End));
  const Bytes tail = FileCursor(file, file.size() - tail_size).take(tail_size);
  const std::size_t place = text_of(tail).rfind("PK\5\6", tail_size - sizeof(zip::End));
  if (place == std::string_view::npos) {
    FileCursor(file).fail("the zip archive lacks its directory, which comes last");
  }
  return file.size() - tail_size + place;
}

Bytes read_directory(const InputFile& file, std::uint64_t end_offset, const zip::End& end) {
  zip::End64 wide{.disk = end.disk,
                  .directory_size = end.directory_size,
                  .directory_offset = end.directory_offset};
  if (end_offset >= sizeof(zip::End64Locator)) {
    const auto locator =
        FileCursor(file, end_offset - sizeof(zip::End64Locator)).read<zip::End64Locator>();
    if (locator.signature == zip::End64Locator().signature) {
      wide = FileCursor(file, locator.offset).read<zip::End64>();
    }
  }
  if (wide.disk != 0)
    throw FormatError(file.path(), "is one part of a split zip archive", unpack_remedy);
  return FileCursor(file, wide.directory_offset).take(wide.directory_size);
}

/// The format's own code page is that of DOS. Many programs write UTF-8 without saying so.
std::string name_in_utf8(std::string_view stored) {
  if (as_utf8(stored) == stored) return std::string(stored);
  return platform::transcode_to_utf8(stored, {"IBM437", 1});
}

void read_extra_fields(ByteReader extras, ByteView stored_name, Member& member) {
  while (extras.remaining() >= 4) {
    const auto id = extras.read<std::uint16_t>();
    const std::size_t length = extras.read<std::uint16_t>();
    ByteReader field(extras.take(std::min(length, extras.remaining())), extras.name());
    if (id == zip::unicode_name_extra_id && field.remaining() > 5) {
      field.take(1);  // its version
      // The checksum shows whether the member has been renamed since.
      if (field.read<std::uint32_t>() ==
          libdeflate_crc32(0, stored_name.data(), stored_name.size()))
        member.name = as_utf8(text_of(field.take(field.remaining())));
    }
    if (id != zip::zip64_extra_id) continue;
    for (std::uint64_t* value : {&member.size, &member.packed_size, &member.header_offset}) {
      if (*value == zip::see_zip64) *value = field.read<std::uint64_t>();
    }
  }
}

Member read_entry(ByteReader& directory) {
  const auto entry = directory.read<zip::DirectoryEntry>();
  if (entry.signature != zip::DirectoryEntry().signature) {
    directory.fail("an entry of the zip archive's directory is not valid");
  }
  const ByteView name = directory.take(entry.member.name_length);
  Member member{.name = name_in_utf8(text_of(name)),
                .size = entry.member.size,
                .packed_size = entry.member.packed_size,
                .header_offset = entry.header_offset,
                .checksum = entry.member.checksum,
                .method = entry.member.method,
                .is_encrypted = (entry.member.flags & 1) != 0};
  read_extra_fields({directory.take(entry.member.extra_length), directory.name()}, name, member);
  std::ranges::replace(member.name, '\\', '/');
  directory.take(entry.comment_length);
  return member;
}

struct Inflater : z_stream {
  Inflater() : z_stream{} {
    if (inflateInit2(this, -MAX_WBITS) != Z_OK) throw std::bad_alloc();
  }
  ~Inflater() { inflateEnd(this); }
  Inflater(const Inflater&) = delete;
  Inflater& operator=(const Inflater&) = delete;
};

}  // namespace

ZipReader::ZipReader(const std::string& path) : file_(path) {
  const std::uint64_t end_offset = find_end_record(file_);
  FileCursor cursor(file_, end_offset);
  const auto end = cursor.read<zip::End>();
  comment_ = text_of(cursor.take(std::min<std::uint64_t>(end.comment_length, cursor.remaining())));
  const Bytes bytes = read_directory(file_, end_offset, end);
  // The count is not trusted: some programs let it wrap at 65,536.
  for (ByteReader directory(bytes, path); directory.remaining() > 0;) {
    Member member = read_entry(directory);
    if (!member.name.ends_with('/')) members_.push_back(std::move(member));
  }
}

std::uint64_t ZipReader::data_offset(const Member& member) const {
  if (member.is_encrypted)
    throw FormatError(member.name, "is locked with a password", unpack_remedy);
  if (!member.is_stored() && member.method != zip::deflated && member.method != zip::deflated64) {
    throw FormatError(
        member.name,
        fmt::format("is packed by zip method {}, and trama reads only Store, Deflate and Deflate64",
                    member.method),
        unpack_remedy);
  }
  zip::LocalHeader header;
  if (member.header_offset > file_.size() - std::min<std::uint64_t>(sizeof header, file_.size())) {
    fail_member(member, "it lies past the end");
  }
  header = FileCursor(file_, member.header_offset).read<zip::LocalHeader>();
  if (header.signature != zip::LocalHeader().signature)
    fail_member(member, "its header is not valid");
  const std::uint64_t start =
      member.header_offset + sizeof header + header.member.name_length + header.member.extra_length;
  const std::uint64_t best_ratio = member.is_stored()               ? 1
                                   : member.method == zip::deflated ? max_deflate_ratio
                                                                    : max_deflate64_ratio;
  if (start > file_.size() || member.packed_size > file_.size() - start ||
      member.size / best_ratio > member.packed_size) {
    fail_member(member, "it claims more data than the archive holds");
  }
  return start;
}

Bytes ZipReader::read(const Member& member) const {
  if (std::max(member.size, member.packed_size) > limits::decompressed_bytes) {
    throw LimitError(member.name,
                     fmt::format("unpacks to {}, and the limit is {}", format_bytes(member.size),
                                 format_bytes(limits::decompressed_bytes)),
                     "Check that the archive is the one you meant");
  }
  if (member.method == zip::deflated64) return head(member, member.size);
  Bytes bytes = FileCursor(file_, data_offset(member)).take(member.packed_size);
  if (!member.is_stored()) {
    Bytes unpacked(member.size);
    const std::unique_ptr<libdeflate_decompressor, decltype(&libdeflate_free_decompressor)>
        inflater(libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
    if (!inflater) throw std::bad_alloc();
    if (member.size > 0 &&
        libdeflate_deflate_decompress(inflater.get(), bytes.data(), bytes.size(), unpacked.data(),
                                      unpacked.size(), nullptr) != LIBDEFLATE_SUCCESS) {
      fail_member(member, "it cannot be unpacked");
    }
    bytes = std::move(unpacked);
  }
  require_checksum(member, libdeflate_crc32(0, bytes.data(), bytes.size()));
  return bytes;
}

Bytes ZipReader::head(const Member& member, std::uint64_t count) const {
  Bytes bytes;
  stream(member, count,
         [&](ByteView piece) { bytes.insert(bytes.end(), piece.begin(), piece.end()); });
  return bytes;
}

void ZipReader::stream(const Member& member, std::uint64_t count,
                       const std::function<void(ByteView)>& take) const {
  FileCursor cursor(file_, data_offset(member));
  const std::uint64_t end = cursor.position() + member.packed_size;
  const std::uint64_t piece_size = std::min<std::uint64_t>(count, 1 << 20);
  const auto next_input = [&] {
    return cursor.take(std::min(piece_size, end - cursor.position()));
  };
  std::uint32_t checksum = 0;
  const auto pass_on = [&](ByteView piece) {
    checksum = libdeflate_crc32(checksum, piece.data(), piece.size());
    take(piece);
  };
  if (member.method == zip::deflated64) {
    if (!inflate64(next_input, std::min(count, member.size), pass_on))
      fail_member(member, "it cannot be unpacked");
    if (count >= member.size) require_checksum(member, checksum);
    return;
  }
  std::optional<Inflater> inflater;
  if (!member.is_stored()) inflater.emplace();
  Bytes input;
  for (std::uint64_t left = std::min(count, member.size); left > 0;) {
    Bytes piece = inflater ? Bytes(piece_size) : next_input();
    piece.resize(std::min<std::uint64_t>(piece.size(), left));
    if (inflater) {
      if (inflater->avail_in == 0) {
        input = next_input();
        inflater->next_in = input.data();
        inflater->avail_in = input.size();
      }
      inflater->next_out = piece.data();
      inflater->avail_out = piece.size();
      const int status = inflate(&*inflater, Z_NO_FLUSH);
      piece.resize(piece.size() - inflater->avail_out);
      if (status != Z_OK && (status != Z_STREAM_END || piece.size() < left)) {
        fail_member(member, "it cannot be unpacked");
      }
    }
    if (piece.empty()) continue;
    left -= piece.size();
    pass_on(piece);
  }
  if (count >= member.size) require_checksum(member, checksum);
}

}  // namespace trama
