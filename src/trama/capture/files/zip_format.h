#pragma once

#include <cstdint>

// The records of a zip file, as PKWARE's APPNOTE lays them out.
namespace trama::zip {

/// In a field of 32 bits: the value is in the zip64 extra field or end record.
inline constexpr std::uint32_t see_zip64 = 0xFFFF'FFFF;
inline constexpr std::uint16_t zip64_extra_id = 1;
inline constexpr std::uint16_t deflated = 8;
inline constexpr std::uint16_t deflated64 = 9;
/// Info-ZIP's extra field with the name in UTF-8.
inline constexpr std::uint16_t unicode_name_extra_id = 0x7075;

#pragma pack(push, 1)

/// What the local header and the directory both say of a member.
struct MemberFields {
  std::uint16_t version_needed = 20;
  std::uint16_t flags = 0;
  std::uint16_t method = 0;
  std::uint16_t time = 0;
  /// 1 January 1980: the same content gives the same bytes.
  std::uint16_t date = 0x21;
  std::uint32_t checksum = 0;
  std::uint32_t packed_size = 0;
  std::uint32_t size = 0;
  std::uint16_t name_length = 0;
  std::uint16_t extra_length = 0;
};

struct LocalHeader {
  std::uint32_t signature = 0x04034B50;
  MemberFields member;
};

struct DirectoryEntry {
  std::uint32_t signature = 0x02014B50;
  /// By Unix, to version 4.5.
  std::uint16_t made_by = 0x032D;
  MemberFields member;
  std::uint16_t comment_length = 0;
  std::uint16_t disk = 0;
  std::uint16_t internal_attributes = 0;
  /// An ordinary file with the permissions rw-r--r--.
  std::uint32_t external_attributes = 0100644U << 16;
  std::uint32_t header_offset = 0;
};

struct End64 {
  std::uint32_t signature = 0x06064B50;
  std::uint64_t remaining_length = 44;
  std::uint16_t made_by = 0x032D;
  std::uint16_t version_needed = 45;
  std::uint32_t disk = 0;
  std::uint32_t directory_disk = 0;
  std::uint64_t count_on_disk = 0;
  std::uint64_t count = 0;
  std::uint64_t directory_size = 0;
  std::uint64_t directory_offset = 0;
};

struct End64Locator {
  std::uint32_t signature = 0x07064B50;
  std::uint32_t disk = 0;
  std::uint64_t offset = 0;
  std::uint32_t disk_count = 1;
};

struct End {
  std::uint32_t signature = 0x06054B50;
  std::uint16_t disk = 0;
  std::uint16_t directory_disk = 0;
  std::uint16_t count_on_disk = 0;
  std::uint16_t count = 0;
  std::uint32_t directory_size = 0;
  std::uint32_t directory_offset = 0;
  std::uint16_t comment_length = 0;
};

#pragma pack(pop)

static_assert(sizeof(LocalHeader) == 30 && sizeof(DirectoryEntry) == 46 && sizeof(End) == 22);

}  // namespace trama::zip
