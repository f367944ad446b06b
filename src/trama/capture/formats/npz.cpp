// `.btf.npz`: NumPy arrays of images (shot, row, column, BGR) and of their angles, in a zip.
#include <fmt/core.h>

#include <mutex>

#include "trama/capture/formats/formats.h"
#include "trama/capture/formats/npy.h"
#include "trama/capture/formats/raw_images.h"
#include "trama/capture/reading/conventions.h"
#include "trama/core/error.h"
#include "trama/core/scratch_file.h"

namespace trama::formats {
namespace {

using Member = ZipReader::Member;

/// Deflated images are unpacked to the disk, not to memory, so their limit is a wider one.
constexpr std::uint64_t max_unpacked_bytes = 100'000'000'000;

const Member* find_member(const ZipReader& archive, std::string_view name) {
  const auto member = std::ranges::find(archive.members(), name, &Member::name);
  return member == archive.members().end() ? nullptr : &*member;
}

/// Runs `work`, whose errors blame a member, so that they blame the archive.
template <typename Work>
auto within(const ZipReader& archive, const Work& work) {
  try {
    return work();
  } catch (const FormatError& error) {
    if (error.subject() == archive.file().path()) throw;
    throw FormatError(archive.file().path(),
                      fmt::format("\"{}\" {}", error.subject(), error.cause()), error.remedy());
  }
}

std::optional<Scalar> scalar_of(std::string_view type) {
  constexpr std::array<std::string_view, 5> types{"|u1", "<u2", "<f2", "<f4", "<f8"};
  const auto known = std::ranges::find(types, type == "<u1" ? "|u1" : type);
  if (known == types.end()) return std::nullopt;
  return static_cast<Scalar>(known - types.begin());
}

std::vector<float> read_numbers(ByteReader& reader, const std::string& type, std::size_t count) {
  const auto as = [&]<typename T>(T) {
    const std::vector<T> values = reader.read_array<T>(count);
    return std::vector<float>(values.begin(), values.end());
  };
  if (type == "|u1") return as(std::uint8_t{});
  if (type == "<u2") return as(std::uint16_t{});
  if (type == "<i2") return as(std::int16_t{});
  if (type == "<i4" || type == "<u4") return as(std::int32_t{});
  if (type == "<i8" || type == "<u8") return as(std::int64_t{});
  const std::optional<Scalar> scalar = scalar_of(type);
  if (!scalar)
    throw FormatError(reader.name(), fmt::format("its angles have the type {}", type),
                      "Save them as float32");
  const ByteView bytes = reader.take(count, size_of(*scalar));
  std::vector<float> values(count);
  convert_scalars(bytes.data(), *scalar, values);
  return values;
}

std::vector<DirectionPair> read_angles(const ZipReader& archive, std::int64_t count) {
  const std::string& path = archive.file().path();
  const Member* member = find_member(archive, "angles.npy");
  if (member == nullptr)
    throw FormatError(path, "has images but no angles",
                      "Save both: numpy.savez(name, images=..., angles=...)");
  const Bytes bytes =
      within(archive, [&] { return archive.head(*member, npy_header_limit + 32 * count); });
  const NpyHeader header = parse_npy_header(bytes, path);
  if (header.shape != std::vector<std::int64_t>{count, 4}) {
    throw FormatError(path,
                      fmt::format("has {} images, but angles of the shape {}", count,
                                  describe_shape(header.shape)),
                      "Give each image a row of tl, pl, tv and pv");
  }
  ByteReader reader(ByteView(bytes).subspan(header.data_offset), path);
  const std::vector<float> angles = read_numbers(reader, header.type, 4 * count);
  std::vector<DirectionPair> pairs(count);
  for (std::int64_t i = 0; i < count; ++i) {
    const auto at = [&](int column) {
      return angles[header.fortran_order ? column * count + i : 4 * i + column];
    };
    pairs[i] = {{at(0), at(1)}, {at(2), at(3)}};
  }
  return pairs;
}

/// A member's bytes at any offset. Deflate cannot seek, so the first read of a deflated member
/// unpacks it into a scratch file.
class MemberBytes {
 public:
  MemberBytes(std::unique_ptr<const ZipReader> archive, const Member& member, Progress progress)
      : archive_(std::move(archive)),
        member_(member),
        offset_(archive_->data_offset(member)),
        progress_(std::move(progress)) {}

  void read(std::uint64_t offset, std::span<std::uint8_t> to) {
    if (member_.is_stored()) return archive_->file().read(offset_ + offset, to);
    unpacked().read_at(offset, to);
  }

 private:
  const ScratchFile& unpacked() {
    const std::lock_guard lock(mutex_);
    if (unpacked_) return *unpacked_;
    auto file =
        std::make_unique<ScratchFile>("the images of " + archive_->file().path(), member_.size);
    std::uint64_t written = 0;
    const auto append = [&](ByteView piece) {
      progress_.throw_if_cancelled();
      file->write_at(written, piece);
      written += piece.size();
    };
    within(*archive_, [&] { archive_->stream(member_, member_.size, append); });
    unpacked_ = std::move(file);
    return *unpacked_;
  }

  std::unique_ptr<const ZipReader> archive_;
  const Member& member_;
  std::uint64_t offset_;
  Progress progress_;
  std::mutex mutex_;
  std::unique_ptr<ScratchFile> unpacked_;
};

}  // namespace

bool is_npz(const ZipReader& archive) { return find_member(archive, "images.npy") != nullptr; }

Source open_npz(std::unique_ptr<const ZipReader> archive, const Progress& progress) {
  const std::string path = archive->file().path();
  const Member& member = *find_member(*archive, "images.npy");
  const NpyHeader header = parse_npy_header(
      within(*archive, [&] { return archive->head(member, npy_header_limit); }), path);
  std::vector<std::int64_t> shape = header.shape;
  if (shape.size() == 3) shape.push_back(1);
  const std::optional<Scalar> scalar = scalar_of(header.type);
  if (shape.size() != 4 || shape[3] < 1 || shape[3] > 4 || !scalar || header.fortran_order) {
    throw FormatError(
        path,
        fmt::format("its images have the shape {} and the type {}{}", describe_shape(header.shape),
                    header.type, header.fortran_order ? ", in Fortran order" : ""),
        "Save them as (images, rows, columns, 3) in C order, of uint8, uint16 or floats");
  }
  require_capture_shape(path, shape[2], shape[1], shape[0]);
  const std::uint64_t image_bytes = shape[1] * shape[2] * shape[3] * size_of(*scalar);
  if (header.data_offset + shape[0] * image_bytes > member.size) {
    ByteReader({}, path).fail(fmt::format("it claims {} of images, but has {}",
                                          format_bytes(shape[0] * image_bytes),
                                          format_bytes(member.size)));
  }
  if (!member.is_stored() && member.size > max_unpacked_bytes) {
    throw LimitError(path,
                     fmt::format("unpacks to {}, and the limit is {}", format_bytes(member.size),
                                 format_bytes(max_unpacked_bytes)),
                     "Save it without compression, with numpy.savez");
  }

  CaptureSource::Description description{
      .format = "NumPy archive (.btf.npz)",
      .width = static_cast<int>(shape[2]),
      .height = static_cast<int>(shape[1]),
      .pairs = read_angles(*archive, shape[0]),
      .findings = {{"array", fmt::format("{} of {}, {}", describe_shape(header.shape), header.type,
                                         member.is_stored() ? "stored" : "deflated")}}};
  description.conventions.channels.value = Channels::bgr;
  if (*scalar <= Scalar::u16) description.conventions.encoding.value = {Encoding::Curve::srgb};
  read_side_notes(archive->comment(), description.conventions);

  const auto bytes = std::make_shared<MemberBytes>(std::move(archive), member, progress);
  RawImages images{.channels = static_cast<std::size_t>(shape[3]),
                   .read = [bytes](std::uint64_t offset, std::span<std::uint8_t> to) {
                     bytes->read(offset, to);
                   }};
  for (std::int64_t i = 0; i < shape[0]; ++i)
    images.places.push_back({header.data_offset + i * image_bytes, *scalar});
  return open_raw_images(std::move(description), std::move(images));
}

}  // namespace trama::formats
