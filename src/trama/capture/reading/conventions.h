#pragma once

#include <array>

#include "trama/capture/reading/source.h"

// The words for a capture's conventions, which options, side files and findings share.
namespace trama {

inline constexpr std::array<std::string_view, 3> channels_names{"rgb", "bgr", "xyz"};
inline constexpr std::array<std::string_view, 4> side_names{"right", "up", "left", "down"};

/// Turns are clockwise.
inline constexpr std::array<std::pair<std::string_view, Orientation>, 8> orientation_names{
    {{"none", {}},
     {"flip-x", {false, true, false}},
     {"flip-y", {false, false, true}},
     {"rotate-90", {true, true, false}},
     {"rotate-180", {false, true, true}},
     {"rotate-270", {true, false, true}},
     {"transpose", {true, false, false}},
     {"transverse", {true, true, true}}}};

/// Reads "srgb", "linear", or a gamma from 0.1 to 10.
std::optional<Encoding> parse_encoding(std::string_view text);
/// What parse_encoding() reads. The curve must not be automatic.
std::string encoding_name(Encoding encoding);

/// A format's conventions with the user's overrides in their place.
Conventions overridden(Conventions conventions, const CaptureOptions& options);

/// Adds a finding for each convention: its value, its grounds and the option that overrides it.
void describe_conventions(const Conventions& conventions, const CaptureOptions& options,
                          CaptureInfo& info);

/// The text of the side file in which trama's writers keep what their formats have no place for.
/// It is empty if there is nothing to keep.
std::string write_side_notes(float width_mm, std::optional<Encoding> encoding = {});
/// Takes over what such a text states. Other lines are ignored.
void read_side_notes(std::string_view text, Conventions& conventions);
inline constexpr std::string_view side_file_name = "trama-capture.txt";

}  // namespace trama
