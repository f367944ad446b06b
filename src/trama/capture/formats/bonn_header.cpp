// The header of the University of Bonn's binary BTF containers (.btf), such as those of UBO2014: a
// signature, a block of metadata, the directions and the size. Bonn's btflib reads the same files.
#include "trama/capture/formats/bonn_header.h"

#include <fmt/core.h>

#include "trama/capture/formats/formats.h"
#include "trama/core/error.h"
#include "trama/core/matrix.h"
#include "trama/core/text/charset.h"
#include "trama/core/text/text.h"
#include "trama/image/spectrum.h"

namespace trama::formats {
namespace {

using Payload = BonnHeader::Payload;

struct Signature {
  /// Except in a BDI file, an R may follow it, which announces a field of rotations.
  std::string_view text;
  Payload payload;
  const char* name;
};
constexpr std::array<Signature, 5> signatures{{{"!DFMF08FC", Payload::dfmf, "DFMF"},
                                               {"!FMF12FCE", Payload::fmf_extended, "FMF"},
                                               {"!FMF06FC", Payload::fmf, "FMF"},
                                               {"!PVF06FC", Payload::pvf, "PVF"},
                                               {"!BDIF06R2!", Payload::bdi, "BDI"}}};

constexpr std::uint32_t newest_version = 4;
constexpr std::uint32_t legacy_pvf_mark = 301074;

/// An R can also be the low byte of the meta block's length. The version that follows tells which.
bool take_rotation_mark(FileCursor& cursor) {
  FileCursor plain = cursor;
  const bool is_letter = plain.read<char>() == 'R';
  plain.skip(3);
  const auto version_if_plain = plain.read<std::uint32_t>();
  if (!is_letter || (version_if_plain >= 1 && version_if_plain <= newest_version)) return false;
  cursor.skip(1);
  return true;
}

std::string read_label(FileCursor& cursor, std::uint64_t size) {
  const Bytes bytes = cursor.take(size);
  return as_utf8(trim(text_of(bytes).substr(0, text_of(bytes).find('\0'))));
}

std::vector<Rgb> read_channel_colors(FileCursor& cursor) {
  std::vector<std::string> names(cursor.read_count("the number of channels", 1, 256));
  for (std::string& name : names) {
    name = read_label(cursor, cursor.read_count("the length of a channel's name", 0, 1024));
  }
  if (names.size() == 3) return {};
  if (names.size() == 1) return {grey(1)};
  std::vector<Rgb> colors = spectral_weights(names);
  if (colors.empty()) {
    throw FormatError(
        cursor.path(),
        fmt::format("its channels ({}) are neither RGB nor wavelengths across the visible range",
                    list_some(names, ", ", 6)),
        "Convert it to RGB with btflib");
  }
  return colors;
}

/// Returns the number of pixels in a millimetre that the file states, unchecked.
float read_meta_block(FileCursor& cursor, BonnHeader& header) {
  CaptureSource::Description& description = header.description;
  const std::uint64_t start = cursor.position();
  const auto length = cursor.read<std::uint32_t>();
  const auto version = cursor.read<std::uint32_t>();
  if (version < 1 || version > newest_version) {
    throw FormatError(
        cursor.path(),
        fmt::format("has a header of version {}, and 1 to {} are known", version, newest_version),
        "Download it again, or save it anew with btflib");
  }
  for (const char* topic : {"set-up", "sensor", "light source"}) {
    const std::string label = read_label(cursor, 80);
    if (!label.empty()) description.findings.push_back({topic, label});
  }
  const auto pixels_per_mm = cursor.read<float>();
  if (const auto scale = cursor.read<Rgb>(); scale != grey(1)) {
    description.findings.push_back(
        {"RGB factor", fmt::format("{:g}, {:g}, {:g} (not applied, as in Bonn's readers)", scale.x,
                                   scale.y, scale.z)});
  }
  const bool flags_cosine = version >= 2 && cursor.read<std::uint32_t>() != 0;
  description.conventions.cosine_included.basis =
      flags_cosine ? "stated by the file"
                   : "assumed, as UBO2014 seems to have it without setting the flag";
  if (version >= 3) cursor.skip(cursor.read<std::uint32_t>());  // XML about the measurement
  if (version >= 4) header.channel_colors = read_channel_colors(cursor);
  if (header.channel_count() > 3) {
    description.conventions.channels.basis =
        fmt::format("made from {} wavelengths", header.channel_count());
  }
  if (cursor.position() - start != length) cursor.fail("its header is not as long as it says");
  return pixels_per_mm;
}

void read_directions(FileCursor& cursor, BonnHeader& header) {
  const auto in_degrees = [](Vec2 angles) {
    return Direction{static_cast<float>(angles.x * (180 / std::numbers::pi)),
                     static_cast<float>(angles.y * (180 / std::numbers::pi))};
  };
  header.view_count = cursor.read_count("the number of views", 1, limits::directions);
  for (std::size_t v = 0; v < header.view_count; ++v) {
    const Direction view = in_degrees(cursor.read<Vec2>());
    const std::size_t count = cursor.read_count("the number of lights", 1, limits::directions);
    if (v > 0 && count != header.light_count) {
      throw FormatError(
          cursor.path(),
          "its views have different numbers of lights, for which no layout is defined",
          "Download it again, or resample it with btflib");
    }
    header.light_count = count;
    require_capture_shape(cursor.path(), 1, 1, static_cast<std::int64_t>(header.record_count()));
    const Bytes lights = cursor.take(count, sizeof(Vec2));
    for (const Vec2 light : ByteReader(lights, cursor.path()).read_array<Vec2>(count)) {
      header.description.pairs.push_back({in_degrees(light), view});
    }
  }
}

void read_size(FileCursor& cursor, BonnHeader& header) {
  const auto [width, height] = cursor.read<std::array<std::uint32_t, 2>>();
  require_capture_shape(cursor.path(), width, height, 1);
  header.description.width = static_cast<int>(width);
  header.description.height = static_cast<int>(height);
}

}  // namespace

bool is_bonn_container(ByteView head) {
  const std::string_view start = text_of(head);
  return start.starts_with("!DFMF") || start.starts_with("!FMF") || start.starts_with("!PVF") ||
         start.starts_with("!BDIF");
}

BonnHeader read_bonn_header(FileCursor& cursor, const Progress& progress) {
  const std::string start(text_of(FileCursor(cursor).take(10)));
  const auto signature = std::ranges::find_if(
      signatures, [&](const Signature& known) { return start.starts_with(known.text); });
  if (signature == signatures.end()) {
    throw FormatError(
        cursor.path(),
        fmt::format("is a version of Bonn's container (\"{}\") that trama does not read",
                    as_utf8(start.substr(0, start.find('\0')))),
        "Save it anew with btflib");
  }
  cursor.skip(signature->text.size());
  BonnHeader header{.payload = signature->payload};
  header.description.format = fmt::format("Bonn container ({})", signature->name);
  const bool has_rotations = header.payload != Payload::bdi && take_rotation_mark(cursor);

  header.is_legacy =
      header.payload == Payload::pvf && FileCursor(cursor).read<std::uint32_t>() == legacy_pvf_mark;
  if (header.is_legacy) {
    cursor.skip(2, 4);  // the mark, and the number of components
    read_size(cursor, header);
    cursor.skip(4);  // the number of views, which the directions repeat
    read_directions(cursor, header);
    return header;
  }
  const float pixels_per_mm = read_meta_block(cursor, header);
  read_directions(cursor, header);
  read_size(cursor, header);
  if (pixels_per_mm > 1e-6F && pixels_per_mm < 1e6F) {
    header.description.conventions.width_mm.value = header.description.width / pixels_per_mm;
  }
  if (has_rotations) skip_rotations(cursor, progress);
  return header;
}

void skip_rotations(FileCursor& cursor, const Progress& progress) {
  const auto count = cursor.read<std::uint32_t>();
  cursor.skip(count, 9 * sizeof(float));
  if (count == 0) return;
  progress.warn(fmt::format("{}: its {} local frames are ignored, as Bonn's readers ignore them.",
                            cursor.path(), format_count(count)));
}

void note_trailing_bytes(const FileCursor& cursor, const Progress& progress) {
  if (cursor.remaining() == 0) return;
  progress.warn(fmt::format("{}: the {} after its data are ignored.", cursor.path(),
                            format_bytes(cursor.remaining())));
}

void mix_channels(std::span<const float> channels, std::span<const Rgb> colors, Planes rgb,
                  std::size_t count) {
  for (int c = 0; c < 3; ++c) {
    std::fill_n(rgb[c], count, 0.0F);
    for (std::size_t i = 0; i < colors.size(); ++i) {
      add_scaled({rgb[c], count}, channels.subspan(i * count, count), colors[i][c]);
    }
  }
}

Source open_bonn_container(const std::string& path, const CaptureOptions& options,
                           const Progress& progress) {
  auto file = std::make_unique<const InputFile>(path);
  FileCursor cursor(*file);
  BonnHeader header = read_bonn_header(cursor, progress);
  if (header.payload == Payload::bdi)
    return open_bonn_bdi(std::move(file), cursor, std::move(header), options, progress);
  return open_bonn_factors(std::move(file), cursor, std::move(header), progress);
}

}  // namespace trama::formats
