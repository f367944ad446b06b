// OpenEXR: scan lines or tiles; RGB, XYZ, grey, luminance and chroma, or wavelengths. The picture
// is the display window, in Rec. 709 whatever the file's chromaticities.
#include <Iex.h>
#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfIO.h>
#include <ImfInputFile.h>
#include <ImfOutputFile.h>
#include <ImfRgbaFile.h>
#include <ImfStandardAttributes.h>
#include <ImfVersion.h>

#include "trama/core/error.h"
#include "trama/core/half.h"
#include "trama/image/color/primaries.h"
#include "trama/image/formats/codecs.h"
#include "trama/image/formats/tags.h"
#include "trama/image/spectrum.h"

namespace trama::codecs {
namespace {

class MemoryInput final : public Imf::IStream {
 public:
  explicit MemoryInput(ByteView bytes) : IStream("image"), bytes_(bytes) {}

  bool read(char* to, int count) override {
    if (count < 0 || position_ > bytes_.size() || bytes_.size() - position_ < std::size_t(count)) {
      throw Iex::InputExc("It is cut short");
    }
    std::copy_n(bytes_.begin() + position_, count, to);
    position_ += count;
    return position_ < bytes_.size();
  }
  std::uint64_t tellg() override { return position_; }
  void seekg(std::uint64_t position) override { position_ = position; }

 private:
  ByteView bytes_;
  std::uint64_t position_ = 0;
};

class MemoryOutput final : public Imf::OStream {
 public:
  explicit MemoryOutput(Bytes& bytes) : OStream("image"), bytes_(bytes) {}

  void write(const char* from, int count) override {
    bytes_.resize(std::max<std::size_t>(bytes_.size(), position_ + count));
    std::copy_n(from, count, bytes_.begin() + position_);
    position_ += count;
  }
  std::uint64_t tellp() override { return position_; }
  void seekp(std::uint64_t position) override { position_ = position; }

 private:
  Bytes& bytes_;
  std::uint64_t position_ = 0;
};

/// The file's channels that make the picture, and the Rec. 709 colour that each adds.
struct Recipe {
  std::vector<std::string> names;
  std::vector<Rgb> weights;
  bool has_chroma = false;
  bool known_primaries = false;
};

std::vector<Rgb> xyz_primaries() {
  return {rgb_from_xyz({1, 0, 0}), rgb_from_xyz({0, 1, 0}), rgb_from_xyz({0, 0, 1})};
}

std::vector<Rgb> primaries_of(const Imf::Header& header) {
  const Imf::Chromaticities stated =
      Imf::hasChromaticities(header) ? Imf::chromaticities(header) : Imf::Chromaticities();
  const auto point = [](const Imath::V2f& xy) { return Vec2{xy.x, xy.y}; };
  std::optional<Vec2> neutral;
  if (Imf::hasAdoptedNeutral(header)) neutral = point(Imf::adoptedNeutral(header));
  // This is how OpenEXR marks CIE XYZ. Its white of equal energy only gives the channels' scale.
  const bool is_xyz = stated.red == Imath::V2f(1, 0) && stated.green == Imath::V2f(0, 1) &&
                      stated.blue == Imath::V2f(0, 0) &&
                      stated.white.equalWithAbsError(Imath::V2f(1.0F / 3), 0.001F);
  if (is_xyz && !neutral) return xyz_primaries();
  const std::optional<Primaries> adapted =
      adapted_primaries(Chromaticities{point(stated.red), point(stated.green), point(stated.blue),
                                       point(stated.white)},
                        neutral);
  if (!adapted) throw Iex::InputExc("Its chromaticities span no colours");
  const Primaries& primaries = are_rec709(*adapted) ? rec709_primaries : *adapted;
  return {primaries.begin(), primaries.end()};
}

ImageMetadata exr_metadata(const Imf::Header& header) {
  ImageMetadata metadata;
  adopt_exposure({Imf::hasExpTime(header) ? Imf::expTime(header) : 0,
                  Imf::hasAperture(header) ? Imf::aperture(header) : 0,
                  Imf::hasIsoSpeed(header) ? Imf::isoSpeed(header) : 0},
                 0, metadata);
  if (Imf::hasXDensity(header)) {
    const float across = Imf::xDensity(header);
    metadata.dpi = dpi_from_resolution({across, across * header.pixelAspectRatio()}, 2);
  }
  return metadata;
}

Recipe recipe_for(const Imf::Header& header) {
  const Imf::ChannelList& channels = header.channels();
  const auto has = [&](const std::string& name) { return channels.findChannel(name) != nullptr; };
  std::vector<std::string> names;
  for (auto channel = channels.begin(); channel != channels.end(); ++channel) {
    if (channel.name() != std::string_view("A")) names.emplace_back(channel.name());
  }
  const auto rgb_of_layer = [&](const std::string& layer) -> Recipe {
    return {{layer + "R", layer + "G", layer + "B"},
            primaries_of(header),
            has("RY") || has("BY"),
            Imf::hasChromaticities(header)};
  };
  if (names.size() <= 1) return {{names.empty() ? "A" : names[0]}, {grey(1)}};
  if (has("R") || has("G") || has("B") || has("RY") || has("BY")) return rgb_of_layer("");
  if (has("X") && has("Y") && has("Z")) {
    return {{"X", "Y", "Z"}, xyz_primaries(), false, true};
  }
  if (auto weights = spectral_weights(names); !weights.empty())
    return {names, weights, false, true};
  for (const std::string& name : names) {
    if (name.ends_with(".R")) return rgb_of_layer(name.substr(0, name.size() - 1));
  }
  return {{has("Y") ? "Y" : names[0]}, {grey(1)}};
}

/// Reads the data window a row at a time, as planes: the recipe's channels, then alpha.
class RowReader {
 public:
  RowReader(ByteView bytes, const Recipe& recipe, const Imath::Box2i& window)
      : input_(bytes), width_(window.size().x + 1), planes_((recipe.names.size() + 1) * width_) {
    if (recipe.has_chroma) {
      halves_.resize(width_);
      chroma_file_.emplace(input_, 0);
      chroma_file_->setFrameBuffer(halves_.data() - window.min.x, 1, 0);
      return;
    }
    Imf::FrameBuffer buffer;
    for (std::size_t c = 0; c <= recipe.names.size(); ++c) {
      auto* origin = reinterpret_cast<char*>(&planes_[c * width_] - window.min.x);
      const bool is_alpha = c == recipe.names.size();
      if (is_alpha && recipe.names[0] == "A") break;
      buffer.insert(is_alpha ? "A" : recipe.names[c],
                    Imf::Slice(Imf::FLOAT, origin, sizeof(float), 0));
    }
    file_.emplace(input_, 0);
    file_->setFrameBuffer(buffer);
  }

  void read(int y) {
    if (file_) return file_->readPixels(y);
    chroma_file_->readPixels(y);
    for (std::size_t x = 0; x < width_; ++x) {
      const std::array<float, 4> pixel{halves_[x].r, halves_[x].g, halves_[x].b, halves_[x].a};
      for (std::size_t c = 0; c < 4; ++c) planes_[c * width_ + x] = pixel[c];
    }
  }

  /// Infinities become the largest half float, so that they cannot spoil the other channels.
  float at(std::size_t plane, std::size_t x) const {
    const float value = planes_[plane * width_ + x];
    return std::isfinite(value) ? value : float_from_half(half_from_float(value));
  }

 private:
  MemoryInput input_;
  std::size_t width_;
  std::vector<float> planes_;
  std::vector<Imf::Rgba> halves_;
  std::optional<Imf::InputFile> file_;
  std::optional<Imf::RgbaInputFile> chroma_file_;
};

void read_pixels(ByteView bytes, const Imf::Header& header, const Recipe& recipe, Raster& raster) {
  const Imath::Box2i& data = header.dataWindow();
  const Imath::Box2i& shown = header.displayWindow();
  RowReader rows(bytes, recipe, data);
  raster.allocate();
  for (int y = shown.min.y; y <= shown.max.y; ++y) {
    auto* row = reinterpret_cast<float*>(raster.row(y - shown.min.y));
    std::fill_n(row, raster.width * raster.channels, 0.0F);
    if (y < data.min.y || y > data.max.y) continue;
    rows.read(y);
    for (int x = std::max(data.min.x, shown.min.x); x <= std::min(data.max.x, shown.max.x); ++x) {
      Rgb color;
      for (std::size_t c = 0; c < recipe.names.size(); ++c) {
        color += recipe.weights[c] * rows.at(c, x - data.min.x);
      }
      float* pixel = row + (x - shown.min.x) * raster.channels;
      for (int c = 0; c < std::min(raster.channels, 3); ++c) pixel[c] = color[c];
      if (raster.has_alpha()) {
        pixel[raster.channels - 1] = rows.at(recipe.names.size(), x - data.min.x);
      }
    }
  }
}

/// OpenEXR allocates what an attribute claims before it reads it.
void check_attribute_sizes(ByteView bytes, const std::string& name) {
  ByteReader reader(bytes, name);
  const auto skip_word = [&] {
    const std::size_t start = reader.position();
    while (reader.read<char>() != 0) continue;
    return reader.position() > start + 1;
  };
  reader.take(8);
  while (skip_word()) {  // an attribute's name, then its type
    if (!skip_word()) break;
    reader.take(reader.read<std::uint32_t>());
  }
}

/// The size of one channel of halves, if the compression shrank it as far as it ever can.
std::uint64_t min_file_bytes(const Imf::Header& header) {
  const Imath::V2i size = header.dataWindow().size();
  const std::uint64_t bytes = 2 * std::uint64_t(size.x + 1) * (size.y + 1);
  if (header.compression() == Imf::NO_COMPRESSION) return bytes;
  return bytes /
         (header.compression() <= Imf::ZIP_COMPRESSION ? max_deflate_ratio : max_other_ratio);
}

Raster decode(ByteView bytes, const std::string& name, Extent extent) {
  check_attribute_sizes(bytes, name);
  int version = ByteReader(bytes.subspan(4), name).read<int>();
  if (Imf::isNonImage(version)) {
    throw FormatError(name, "is a deep OpenEXR image", "Flatten it first");
  }
  MemoryInput input(bytes.subspan(8));
  Imf::Header header;
  header.readFrom(input, version);
  for (const Imath::Box2i& window : {header.displayWindow(), header.dataWindow()}) {
    require_image_size(name, std::int64_t{window.max.x} - window.min.x + 1,
                       std::int64_t{window.max.y} - window.min.y + 1);
  }
  if (header.hasTileDescription()) {
    require_image_size(name, header.tileDescription().xSize, header.tileDescription().ySize);
  }
  header.sanityCheck(Imf::isTiled(version), Imf::isMultiPart(version));
  if (header.channels().begin() == header.channels().end())
    throw Iex::InputExc("It has no channels");

  const Recipe recipe = recipe_for(header);
  const bool has_alpha = header.channels().findChannel("A") != nullptr && recipe.names[0] != "A";
  Raster raster({.width = header.displayWindow().size().x + 1,
                 .height = header.displayWindow().size().y + 1,
                 .channels = (recipe.names.size() == 1 ? 1 : 3) + (has_alpha ? 1 : 0),
                 .sample = Raster::Sample::f32,
                 .premultiplied = has_alpha,
                 .known_primaries = recipe.known_primaries,
                 .format = "OpenEXR",
                 .min_file_bytes = min_file_bytes(header),
                 .metadata = exr_metadata(header)});
  if (extent == Extent::header) return raster;
  require_plausible(raster, name, bytes.size());
  read_pixels(bytes, header, recipe, raster);
  return raster;
}

}  // namespace

Raster decode_exr(ByteView bytes, const std::string& name, Extent extent) {
  try {
    return decode(bytes, name, extent);
  } catch (const Iex::BaseExc& error) {
    fail_damaged(name, "OpenEXR", error.what());
  } catch (const std::logic_error& error) {
    fail_damaged(name, "OpenEXR", error.what());
  }
}

Bytes encode_exr(const Raster& raster, bool full_floats) {
  const std::span<const float> straight = raster.samples<float>();
  std::vector<float> floats(straight.begin(), straight.end());
  const std::size_t step = raster.channels;
  for (std::size_t i = 0; raster.has_alpha() && i < floats.size(); ++i) {
    if (i % step != step - 1) floats[i] *= straight[i - i % step + step - 1];
  }
  std::vector<std::uint16_t> halves(full_floats ? 0 : floats.size());
  std::transform(floats.begin(), floats.begin() + halves.size(), halves.begin(), half_from_float);

  Imf::Header header(raster.width, raster.height);
  header.zipCompressionLevel() = 2;
  if (raster.channels >= 3) Imf::addChromaticities(header, Imf::Chromaticities());
  const Imf::PixelType type = full_floats ? Imf::FLOAT : Imf::HALF;
  const std::size_t size = full_floats ? 4 : 2;
  char* first =
      full_floats ? reinterpret_cast<char*>(floats.data()) : reinterpret_cast<char*>(halves.data());
  Imf::FrameBuffer buffer;
  for (std::size_t c = 0; c < step; ++c) {
    const std::string name(1, step < 3 ? "YA"[c] : "RGBA"[c]);
    header.channels().insert(name, Imf::Channel(type));
    buffer.insert(name,
                  Imf::Slice(type, first + c * size, step * size, step * size * raster.width));
  }
  Bytes bytes;
  {
    MemoryOutput output(bytes);
    Imf::OutputFile file(output, header, 0);
    file.setFrameBuffer(buffer);
    file.writePixels(raster.height);
  }
  return bytes;
}

}  // namespace trama::codecs
