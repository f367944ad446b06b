#include "cli/capture_options.h"

#include "cli/values.h"
#include "trama/capture/reading/conventions.h"
#include "trama/core/limits.h"
#include "trama/core/text/text.h"

namespace trama::cli {
namespace {

Encoding parse_input_encoding(const std::string& text) {
  if (const std::optional<Encoding> encoding = parse_encoding(text)) return *encoding;
  throw UsageError("expected srgb, linear or a gamma such as 2.2");
}

Channels parse_channels(const std::string& text) {
  return static_cast<Channels>(parse_choice(text, {channels_names.begin(), channels_names.end()}));
}

float parse_scale(const std::string& text) { return parse_float(text, 1e-9F, 1e9F); }

bool parse_cosine(const std::string& text) {
  return parse_choice(text, {"included", "excluded"}) == 0;
}

bool parse_mask_order(const std::string& text) {
  return parse_choice(text, {"rows", "columns"}) == 0;
}

Orientation parse_orientation(const std::string& text) {
  std::vector<std::string> names;
  names.reserve(orientation_names.size());
  for (const auto& [name, orientation] : orientation_names) names.emplace_back(name);
  return orientation_names[parse_choice(text, names)].second;
}

Axes parse_axes(const std::string& text) {
  std::vector<std::size_t> sides;
  for (const std::string_view word : split(text, ',')) {
    sides.push_back(parse_choice(std::string(trim(word)), {side_names.begin(), side_names.end()}));
  }
  if (sides.size() != 2 || (sides[0] + sides[1]) % 2 == 0) {
    throw UsageError("expected two sides at a right angle, such as right,down");
  }
  return {static_cast<Side>(sides[0]), static_cast<Side>(sides[1])};
}

Crop parse_crop(const std::string& text) {
  const std::vector<std::string_view> parts = split(text, ',');
  if (parts.size() == 1) {
    const auto [width, height] = parse_resolution(text);
    return {0, 0, width, height};
  }
  if (parts.size() != 4) throw UsageError("expected N, WxH or X,Y,W,H");
  const auto number = [&](int i) {
    return parse_int(std::string(parts[i]), i / 2, limits::image_side);
  };
  return {number(0), number(1), number(2), number(3)};
}

void add_rig_options(Command& command, RigOptions& rig) {
  const std::size_t first = command.options.size();
  command.add({"--light-distance", "WIDTHS",
               "How far the lamps are from the sample's centre, in widths of the whole image",
               into(rig.light_distance, 0.1F, 1e6F)});
  command.add({"--flat-field", "CAPTURE", "Photographs of a plain card under the same lamps",
               into(rig.flat_field)});
  command.add_flag("--far-lights", "Use only the directions of the positions in a list",
                   rig.far_lights);
  command.add_flag("--keep-bad-frames", "Use black, blown and upside-down photographs too",
                   rig.keep_bad_frames);
  command.add_flag("--keep-brightness", "Do not even out lamps and exposures", rig.keep_brightness);
  command.add_flag("--keep-alignment", "Do not align photographs that moved", rig.keep_alignment);
  for (Option& option : std::span(command.options).subspan(first))
    option.group = "Correcting a rig";
}

}  // namespace

void add_capture_options(Command& command, CaptureOptions& options) {
  const std::size_t first = command.options.size();
  command.add({"--input-encoding", "srgb|linear|GAMMA",
               "How the images are encoded (default: sRGB for integers, linear for floats)",
               into(options.encoding, parse_input_encoding)});
  command.add({"--input-channels", "rgb|bgr|xyz", "What the three stored channels are",
               into(options.channels, parse_channels)});
  command.add(
      {"--input-scale", "FACTOR", "Multiply the linear values", into(options.scale, parse_scale)});
  command.add({"--input-cosine", "included|excluded",
               "Whether the values hold the light's cosine (default: included)",
               into(options.cosine_included, parse_cosine)});
  command.add({"--input-orientation", "TURN",
               "Turn the images but not the directions: flip-x, flip-y, rotate-90 (clockwise), "
               "rotate-180, rotate-270, transpose or transverse",
               into(options.orientation, parse_orientation)});
  command.add({"--input-axes", "SIDE,SIDE",
               "Where in the image phi 0 and phi 90, or x and y, point (default: right,up)",
               into(options.axes, parse_axes)});
  command.add({"--input-mask", "rows|columns",
               "How the mask of a sparse BDI file runs (default: columns)",
               into(options.mask_by_rows, parse_mask_order)});
  command.add({"--width-mm", "MM", "The physical width of the whole sample",
               into(options.width_mm, 1e-3F, 1e6F)});
  command.add({"--crop", "N|WxH|X,Y,W,H", "Use only these texels, counted from the top left",
               into(options.crop, parse_crop)});
  command.add({"--max-side", "N", "Reduce, in linear light, to at most N texels a side",
               into(options.max_side, 1, static_cast<int>(limits::image_side))});
  command.add_flag("--skip-bad-images",
                   "Go on without images that are damaged, duplicates or of another size",
                   options.skip_bad_images);
  for (std::size_t i = first; i < command.options.size(); ++i) {
    Option& option = command.options[i];
    option.group = "Reading a capture";
    option.set = [set = option.set, flag = option.names, &options](const std::string& text) {
      set(text);
      options.stated_flags.push_back(flag);
    };
  }
  add_rig_options(command, options.rig);
}

}  // namespace trama::cli
