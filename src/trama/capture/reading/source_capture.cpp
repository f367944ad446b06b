// The Capture over any source. To read a block, it looks up the shots' records (shot_table.h) and
// the texels' stored places (TexelMap), has the source give linear values, and corrects them
// (ValueCorrection).
#include <numeric>

#include "trama/capture/reading/conventions.h"
#include "trama/capture/reading/corrections.h"
#include "trama/capture/reading/reading_record.h"
#include "trama/capture/reading/shot_table.h"
#include "trama/capture/reduced_capture.h"
#include "trama/capture/rig/rig.h"
#include "trama/core/error.h"

namespace trama {
namespace {

/// A block is read in pieces of about this many colours (1.5 MB), so that they are still in the
/// cache when they are corrected.
constexpr std::size_t colors_per_piece = 131'072;
/// A factorised source reads its texels' factors anew for each piece, so few shots would be slow.
constexpr std::size_t min_shots_per_piece = 256;
/// A strip passes through several loops, so it should stay in the second-level cache.
constexpr std::size_t colors_per_strip = 8192;

class SourceCapture final : public Capture {
 public:
  SourceCapture(const std::string& path, std::unique_ptr<const CaptureSource> source,
                const CaptureOptions& options, const Progress& progress)
      : source_(std::move(source)),
        stored_(source_->description()),
        texel_map_(path, stored_.width, stored_.height, options) {
    if ((static_cast<int>(options.axes.phi_0) + static_cast<int>(options.axes.phi_90)) % 2 == 0) {
      throw RequestError(path, "phi 0 and phi 90 must be at a right angle", "Try right,down");
    }
    const Conventions conventions = overridden(stored_.conventions, options);
    // The user measures the turned images, and a file the stored ones.
    const int measured_width = options.width_mm > 0 ? texel_map_.uncropped_width() : stored_.width;
    info_ = {.path = path,
             .format = stored_.format,
             .width = texel_map_.width(),
             .height = texel_map_.height(),
             .width_mm = conventions.width_mm.value *
                         (static_cast<float>(texel_map_.width()) / measured_width),
             .findings = stored_.findings,
             .reading = record_reading(options),
             .decoding_bytes = stored_.decoding_bytes};
    records_ = arrange_shots(*source_, options, progress, info_);
    describe_conventions(conventions, options, info_);
    encoding_ = conventions.encoding.value;
    correction_ = ValueCorrection(conventions, info_);
  }

  const CaptureInfo& info() const override { return info_; }
  Access access() const override { return stored_.access; }

  void read(const SampleBlock& block, std::span<float> rgb) const override {
    std::vector<std::uint32_t> texels(block.texel_count);
    std::iota(texels.begin(), texels.end(), block.first_texel);
    read_at(block.first_shot, block.shot_count, std::move(texels), rgb);
  }

  void read_texels(Indices texels, std::span<float> rgb) const override {
    read_at(0, records_.size(), {texels.begin(), texels.end()}, rgb);
  }

  void read_strips(std::size_t shot, const StripVisitor& visit) const override {
    const CaptureSource::RecordReader read_part = source_->open_record(records_[shot], encoding_);
    if (!read_part) return Capture::read_strips(shot, visit);
    const std::size_t strip = (colors_per_strip / info_.width + 1) * info_.width;
    std::vector<std::uint32_t> texels;
    std::vector<float> values;
    for (std::size_t first = 0; first < info_.texel_count(); first += strip) {
      texels.resize(std::min(strip, info_.texel_count() - first));
      values.resize(3 * texels.size());
      std::iota(texels.begin(), texels.end(), static_cast<std::uint32_t>(first));
      texel_map_.to_stored(texels);
      read_part(texels, values);
      correction_.apply(shot, values);
      visit(values);
    }
  }

  bool is_srgb8() const override {
    return stored_.is_8_bit && encoding_.curve == Encoding::Curve::srgb &&
           correction_.keeps_values();
  }

  void read_srgb8(std::size_t shot, std::span<std::uint8_t> codes) const override {
    const std::span<std::uint8_t> planes = codes.first(3 * info_.texel_count());
    if (is_srgb8() && texel_map_.is_identity() && source_->read_bytes(records_[shot], planes)) {
      correction_.apply_to_codes(planes);
    } else {
      Capture::read_srgb8(shot, codes);
    }
  }

  RigNotes rig_notes(const CaptureOptions& options) const {
    RigNotes notes{.framing = framing_of(stored_.width, stored_.height, options),
                   .is_photographs = !stored_.lamps.empty()};
    for (const std::uint32_t record : records_) {
      const ListedLamp lamp = stored_.lamps.empty() ? ListedLamp{} : stored_.lamps[record];
      notes.shots.push_back({source_->record_name(record), record, lamp.intensity,
                             stored_.exposures.empty() ? 0 : stored_.exposures[record],
                             lamp.distance_mm});
    }
    return notes;
  }

 private:
  void read_at(std::size_t first_shot, std::size_t shot_count, std::vector<std::uint32_t> texels,
               std::span<float> rgb) const {
    if (shot_count == 0 || texels.empty()) return;
    texel_map_.to_stored(texels);
    const std::size_t shot_values = 3 * texels.size();
    const std::size_t piece = std::max(min_shots_per_piece, colors_per_piece / texels.size());
    for (std::size_t done = 0; done < shot_count; done += piece) {
      const std::size_t first = first_shot + done;
      const std::size_t shots = std::min(piece, shot_count - done);
      const std::span<float> values = rgb.subspan(shot_values * done, shot_values * shots);
      source_->read_linear(Indices(records_).subspan(first, shots), texels, encoding_, values);
      for (std::size_t s = 0; s < shots; ++s)
        correction_.apply(first + s, values.subspan(shot_values * s, shot_values));
    }
  }

  std::unique_ptr<const CaptureSource> source_;
  const CaptureSource::Description& stored_;
  TexelMap texel_map_;
  CaptureInfo info_;
  /// The record of each shot.
  std::vector<std::uint32_t> records_;
  Encoding encoding_;
  ValueCorrection correction_;
};

}  // namespace

std::shared_ptr<const Capture> make_capture(const std::string& path,
                                            std::unique_ptr<const CaptureSource> source,
                                            const CaptureOptions& options,
                                            const Progress& progress) {
  const auto stored = std::make_shared<SourceCapture>(path, std::move(source), options, progress);
  // Corrections come first, so that they are the same at every size.
  return reduced(correct_rig(stored, stored->rig_notes(options), options, progress),
                 options.max_side);
}

}  // namespace trama
