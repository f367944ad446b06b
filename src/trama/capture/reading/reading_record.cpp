// One table turns CaptureOptions into a record and back. A new option needs a row in
// recorded_options(), and a Spelling if its type has none.
#include "trama/capture/reading/reading_record.h"

#include <fmt/core.h>

#include <filesystem>

#include "trama/capture/reading/conventions.h"
#include "trama/core/error.h"
#include "trama/core/limits.h"
#include "trama/core/text/text.h"

namespace trama {
namespace {

constexpr std::string_view record_prefix = "read with ";
constexpr std::string_view max_side_flag = "--max-side";

/// How values of one type are written, as on the command line. `read` gives nothing for bad text.
template <typename T>
struct Spelling {
  std::function<std::string(const T&)> write;
  std::function<std::optional<T>(std::string_view)> read;
};

template <typename T>
Spelling<T> number_spelling(double low, double high) {
  return {[](T value) { return fmt::format("{}", value); },
          [=](std::string_view text) -> std::optional<T> {
            const std::optional<double> value = parse_number(text);
            if (value && *value >= low && *value <= high) return static_cast<T>(*value);
            return std::nullopt;
          }};
}

/// For an enumeration or a bool, whose values number the words.
template <typename T, std::size_t Count = 2>
Spelling<T> word_spelling(const std::array<std::string_view, Count>& words) {
  return {[=](T value) { return std::string(words[static_cast<std::size_t>(value)]); },
          [=](std::string_view text) -> std::optional<T> {
            const auto found = std::ranges::find(words, text);
            if (found == words.end()) return std::nullopt;
            return static_cast<T>(found - words.begin());
          }};
}

/// For a struct that is written as some of its members, with commas between them.
template <typename T, typename Part>
Spelling<T> list_spelling(const std::vector<Part T::*>& members, const Spelling<Part>& part) {
  return {[=](const T& value) {
            std::string text;
            for (const auto member : members)
              text += (text.empty() ? "" : ",") + part.write(value.*member);
            return text;
          },
          [=](std::string_view text) -> std::optional<T> {
            const std::vector<std::string_view> words = split(text, ',');
            if (words.size() != members.size()) return std::nullopt;
            T value;
            for (std::size_t i = 0; i < words.size(); ++i) {
              const std::optional<Part> read = part.read(words[i]);
              if (!read) return std::nullopt;
              value.*members[i] = *read;
            }
            return value;
          }};
}

Spelling<Encoding> encoding_spelling() {
  return {[](Encoding encoding) {
            return encoding.curve == Encoding::Curve::automatic ? "" : encoding_name(encoding);
          },
          parse_encoding};
}

Spelling<Orientation> orientation_spelling() {
  using Named = std::pair<std::string_view, Orientation>;
  return {[](Orientation turn) {
            return std::string(std::ranges::find(orientation_names, turn, &Named::second)->first);
          },
          [](std::string_view text) -> std::optional<Orientation> {
            const auto* found = std::ranges::find(orientation_names, text, &Named::first);
            if (found == orientation_names.end()) return std::nullopt;
            return found->second;
          }};
}

/// A path is recorded in full, so that it holds in any working folder.
Spelling<std::string> path_spelling() {
  return {[](const std::string& path) {
            return path.empty() ? path : std::filesystem::absolute(path).string();
          },
          [](std::string_view text) { return std::string(text); }};
}

/// The options themselves, or those of their rig.
template <typename Owner, typename Options>
auto& owner_in(Options& options) {
  if constexpr (std::is_same_v<Owner, RigOptions>) {
    return options.rig;
  } else {
    return options;
  }
}

struct RecordedOption {
  /// `Member` is `T`, or an optional `T`.
  template <typename Member, typename Owner, typename T>
  RecordedOption(std::string_view name, Member Owner::* member, const Spelling<T>& spelling)
      : flag(name),
        write([=](const CaptureOptions& options) {
          const std::optional<T> value = owner_in<Owner>(options).*member;
          return value ? spelling.write(*value) : "";
        }),
        read([=](std::string_view text, CaptureOptions& options) {
          const std::optional<T> value = spelling.read(text);
          if (!value) return false;
          const T& given = *value;  // the member is a T, or an optional one
          owner_in<Owner>(options).*member = given;
          return true;
        }) {}

  bool is_set(const CaptureOptions& options) const { return write(options) != write({}); }

  std::string_view flag;
  std::function<std::string(const CaptureOptions&)> write;
  /// Returns whether the text was understood.
  std::function<bool(std::string_view, CaptureOptions&)> read;
};

Spelling<int> side_spelling() { return number_spelling<int>(0, limits::image_side); }

std::vector<RecordedOption> recorded_options() {
  using Options = CaptureOptions;
  const Spelling<float> amount = number_spelling<float>(0, 1e9);
  const Spelling<bool> yes_or_no = word_spelling<bool>({"no", "yes"});
  return {
      {"--input-encoding", &Options::encoding, encoding_spelling()},
      {"--input-channels", &Options::channels, word_spelling<Channels>(channels_names)},
      {"--input-scale", &Options::scale, amount},
      {"--input-cosine", &Options::cosine_included, word_spelling<bool>({"excluded", "included"})},
      {"--input-orientation", &Options::orientation, orientation_spelling()},
      {"--input-axes", &Options::axes,
       list_spelling<Axes>({&Axes::phi_0, &Axes::phi_90}, word_spelling<Side>(side_names))},
      {"--input-mask", &Options::mask_by_rows, word_spelling<bool>({"columns", "rows"})},
      {"--width-mm", &Options::width_mm, amount},
      {"--crop", &Options::crop,
       list_spelling<Crop>({&Crop::x, &Crop::y, &Crop::width, &Crop::height}, side_spelling())},
      {max_side_flag, &Options::max_side, side_spelling()},
      {"--skip-bad-images", &Options::skip_bad_images, yes_or_no},
      {"--light-distance", &RigOptions::light_distance, amount},
      {"--flat-field", &RigOptions::flat_field, path_spelling()},
      {"--far-lights", &RigOptions::far_lights, yes_or_no},
      {"--keep-bad-frames", &RigOptions::keep_bad_frames, yes_or_no},
      {"--keep-brightness", &RigOptions::keep_brightness, yes_or_no},
      {"--keep-alignment", &RigOptions::keep_alignment, yes_or_no},
  };
}

std::string topic_of_flag(std::string_view flag) { return std::string(record_prefix).append(flag); }

}  // namespace

std::vector<Finding> record_reading(const CaptureOptions& options) {
  std::vector<Finding> record;
  for (const RecordedOption& option : recorded_options()) {
    if (option.is_set(options))
      record.push_back({topic_of_flag(option.flag), option.write(options)});
  }
  return record;
}

CaptureOptions as_recorded(CaptureOptions options, std::span<const Finding> record,
                           const std::string& name) {
  const std::vector<RecordedOption> known = recorded_options();
  for (const auto& [topic, text] : record) {
    if (!topic.starts_with(record_prefix)) continue;
    const std::string flag = topic.substr(record_prefix.size());
    if (std::ranges::count(options.stated_flags, flag) > 0) continue;
    const auto option = std::ranges::find(known, flag, &RecordedOption::flag);
    if (option != known.end() && (option->is_set(options) || option->read(text, options))) continue;
    throw FormatError(
        name,
        fmt::format("was fitted with {:.40} {:.40}, which this trama does not know", flag, text),
        "Update trama");
  }
  return options;
}

void record_max_side(std::vector<Finding>& record, int max_side) {
  const std::string topic = topic_of_flag(max_side_flag);
  std::erase_if(record, [&](const Finding& entry) { return entry.topic == topic; });
  record.push_back({topic, side_spelling().write(max_side)});
}

int recorded_max_side(std::span<const Finding> record) {
  const auto entry = std::ranges::find(record, topic_of_flag(max_side_flag), &Finding::topic);
  return entry == record.end() ? 0 : side_spelling().read(entry->text).value_or(0);
}

}  // namespace trama
