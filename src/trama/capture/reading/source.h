#pragma once

#include "trama/capture/open_capture.h"

// What the reader of a format provides. make_capture() does all that the formats have in common.
namespace trama {

struct DirectionPair {
  Direction light;
  Direction view;
};

/// What a list states of a photograph's lamp. A number is 0 where it does not.
struct ListedLamp {
  float intensity = 0;
  float distance_mm = 0;
};

/// A value that the user can override, and the grounds on which it was chosen.
template <typename T>
struct Assumption {
  T value{};
  std::string basis = "assumed";
};

/// How to turn a source's numbers into what the camera saw.
struct Conventions {
  Assumption<Encoding> encoding{linear_encoding};
  Assumption<Channels> channels;
  Assumption<float> scale{1};
  Assumption<bool> cosine_included{true};
  /// 0 where it is not known.
  Assumption<float> width_mm{0, "stated by the file"};
};

using Indices = std::span<const std::uint32_t>;

/// The images of a capture as its files hold them. They are called records, until make_capture()
/// has sorted them into shots.
class CaptureSource {
 public:
  /// What the files hold. CaptureInfo is what users get: sorted, turned, cropped and corrected.
  struct Description {
    std::string format;
    int width = 0;
    int height = 0;
    /// One for each record, in degrees, in any order and range.
    std::vector<DirectionPair> pairs;
    /// One for each record if they are image files, and otherwise empty.
    std::vector<ListedLamp> lamps;
    Capture::Access access = Capture::Access::any_block;
    /// Whether every stored number is a byte.
    bool is_8_bit = false;
    /// See CaptureInfo::decoding_bytes.
    std::uint64_t decoding_bytes = 0;
    Conventions conventions;
    std::vector<Finding> findings;
    /// One for each record: time x ISO / f-number squared. Empty unless every image states it.
    std::vector<float> exposures;
  };

  virtual ~CaptureSource() = default;

  const Description& description() const { return description_; }

  /// How a message refers to a record.
  virtual std::string record_name(std::size_t record) const;

  /// Fills `rgb` as [record][channel][texel], from any thread. Integers are scaled to 0...1.
  /// Values may be negative, or not finite. Neither list is empty.
  virtual void read(Indices records, Indices texels, std::span<float> rgb) const = 0;

  /// As read(), with the transfer curve decoded. A format overrides this if it can do both in one
  /// step, or if the curve that is `automatic` differs between its records.
  virtual void read_linear(Indices records, Indices texels, Encoding encoding,
                           std::span<float> rgb) const;

  /// Gives the linear values of some texels of one record, as [channel][texel].
  using RecordReader = std::function<void(Indices texels, std::span<float> rgb)>;
  /// Decodes a record once, to be read in parts. It is empty for a format that cannot do so.
  virtual RecordReader open_record(std::size_t record, Encoding encoding) const;
  /// Gives the bytes of a whole 8-bit record, as [channel][texel], if that is quicker than read().
  /// Returns whether it did.
  virtual bool read_bytes(std::size_t record, std::span<std::uint8_t> planes) const;

 protected:
  Description description_;
};

/// Throws LimitError, blaming `path`, if a capture may not have this shape.
void require_capture_shape(const std::string& path, std::int64_t width, std::int64_t height,
                           std::int64_t records);

/// `faults` are sentences without their full stops, each about one image. Throws FormatError that
/// names them or, with CaptureOptions::skip_bad_images, warns that they are left out.
void settle_bad_images(const std::string& path, const std::vector<std::string>& faults,
                       const CaptureOptions& options, const Progress& progress);

/// The first `max_items` of `items` with `separator` between them, and a count of the others.
std::string list_some(const std::vector<std::string>& items, std::string_view separator,
                      std::size_t max_items);

/// Puts a source's records in order, and applies its conventions and the user's overrides.
std::shared_ptr<const Capture> make_capture(const std::string& path,
                                            std::unique_ptr<const CaptureSource> source,
                                            const CaptureOptions& options,
                                            const Progress& progress);

/// Calls `visit(first, count)` for each stretch of `indices` that counts up by one.
template <typename Visit>
void for_each_run(Indices indices, const Visit& visit) {
  for (std::size_t begin = 0, end = 0; begin < indices.size(); begin = end) {
    for (end = begin + 1; end < indices.size() && indices[end] == indices[end - 1] + 1;) ++end;
    visit(begin, end - begin);
  }
}

}  // namespace trama
