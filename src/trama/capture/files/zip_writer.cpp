// Writes zip archives without compression, after PKWARE's APPNOTE.
#include "trama/capture/files/zip_writer.h"

#include <libdeflate.h>

#include <stdexcept>

namespace trama {
namespace {

constexpr std::uint16_t utf8_names = 0x800;

template <typename Field>
Field capped(std::uint64_t value) {
  return static_cast<Field>(std::min<std::uint64_t>(value, static_cast<Field>(-1)));
}

/// The zip64 extra field for those of `values` that 32 bits cannot hold.
Bytes zip64_extra(std::initializer_list<std::uint64_t> values) {
  ByteWriter wide;
  for (const std::uint64_t value : values) {
    if (value >= zip::see_zip64) wide.write(value);
  }
  if (wide.bytes().empty()) return {};
  ByteWriter field;
  field.write(zip::zip64_extra_id);
  field.write(static_cast<std::uint16_t>(wide.bytes().size()));
  field.append(wide.bytes());
  return field.release();
}

template <typename Record>
ByteView bytes_of_record(const Record& record) {
  return {reinterpret_cast<const std::uint8_t*>(&record), sizeof record};
}

}  // namespace

void ZipWriter::add(const std::string& name, ByteView content) {
  begin(name, content.size());
  append(content);
}

void ZipWriter::begin(const std::string& name, std::uint64_t size) {
  if (left_ != 0) throw std::logic_error("a zip member is shorter than announced");
  name_ = name;
  header_offset_ = file_.appended();
  size_ = left_ = size;
  const Bytes extra = zip64_extra({size, size});
  header_.member = {.flags = utf8_names,
                    .packed_size = capped<std::uint32_t>(size),
                    .size = capped<std::uint32_t>(size),
                    .name_length = capped<std::uint16_t>(name.size()),
                    .extra_length = capped<std::uint16_t>(extra.size())};
  if (std::max(size, header_offset_) >= zip::see_zip64) header_.member.version_needed = 45;
  file_.append(bytes_of_record(header_));
  file_.append(bytes_of(name));
  file_.append(extra);
  if (size == 0) finish_member();
}

void ZipWriter::append(ByteView piece) {
  if (piece.empty()) return;
  if (piece.size() > left_) throw std::logic_error("a zip member is longer than announced");
  header_.member.checksum = libdeflate_crc32(header_.member.checksum, piece.data(), piece.size());
  file_.append(piece);
  left_ -= piece.size();
  if (left_ == 0) finish_member();
}

void ZipWriter::finish_member() {
  file_.write_at(header_offset_, bytes_of_record(header_));  // the checksum is known at last
  const Bytes extra = zip64_extra({size_, size_, header_offset_});
  zip::DirectoryEntry entry{.member = header_.member,
                            .header_offset = capped<std::uint32_t>(header_offset_)};
  entry.member.extra_length = capped<std::uint16_t>(extra.size());
  directory_.write(entry);
  directory_.append(bytes_of(name_));
  directory_.append(extra);
  ++count_;
}

void ZipWriter::commit(std::string_view comment) {
  if (left_ != 0) throw std::logic_error("a zip member is shorter than announced");
  const std::uint64_t offset = file_.appended();
  const std::uint64_t size = directory_.bytes().size();
  if (count_ >= 0xFFFF || offset + size >= zip::see_zip64) {
    directory_.write(zip::End64{.count_on_disk = count_,
                                .count = count_,
                                .directory_size = size,
                                .directory_offset = offset});
    directory_.write(zip::End64Locator{.offset = offset + size});
  }
  directory_.write(zip::End{.count_on_disk = capped<std::uint16_t>(count_),
                            .count = capped<std::uint16_t>(count_),
                            .directory_size = capped<std::uint32_t>(size),
                            .directory_offset = capped<std::uint32_t>(offset),
                            .comment_length = capped<std::uint16_t>(comment.size())});
  directory_.append(bytes_of(comment));
  file_.append(directory_.bytes());
  file_.commit();
}

}  // namespace trama
