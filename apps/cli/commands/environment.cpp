#include "trama/texture/environment.h"

#include <fmt/format.h>

#include "cli/render_options.h"
#include "cli/terminal.h"
#include "cli/values.h"
#include "trama/image/image_file.h"
#include "trama/texture/cube_map.h"
#include "trama/texture/prefilter.h"

namespace trama::cli {
namespace {

struct EnvironmentArguments {
  std::string input;
  std::string output;
  EnvironmentLayout layout = EnvironmentLayout::lat_long;
  int size = 0;
  float rotation_deg = 0;
  bool diffuse = false;
  /// 0 where they are not asked for.
  float exponent = 0;
  float roughness = 0;
  int lights = 0;
};

Image converted(const EnvironmentArguments& request, const EnvironmentMap& map,
                const Progress& progress) {
  Image image = turn_lat_long(map.image(), request.rotation_deg);
  const float exponent = request.diffuse ? 1 : request.exponent;
  if (exponent > 0) image = convolve_cosine_power(image, exponent, 0, progress);
  if (request.roughness > 0) image = convolve_ggx(image, request.roughness, 0, progress);
  if (request.layout != EnvironmentLayout::lat_long) {
    return pack_cube(cube_from_lat_long(image, request.size), request.layout);
  }
  if (request.size == 0) return image;
  return request.size > image.width() ? enlarge_lat_long(image, request.size)
                                      : resize_lat_long(image, request.size);
}

void run(const EnvironmentArguments& request, const Progress& progress) {
  if (request.output.empty() && request.lights == 0) {
    throw UsageError("environment needs -o FILE to write a map, or --lights N to list lights");
  }
  if (request.diffuse + (request.exponent > 0) + (request.roughness > 0) > 1) {
    throw UsageError("give only one of --diffuse, --exponent and --roughness");
  }
  if (!request.output.empty()) require_writable_image(request.output);
  if (request.size > 0 && request.layout != EnvironmentLayout::lat_long) {
    const bool is_cross = request.layout == EnvironmentLayout::cross ||
                          request.layout == EnvironmentLayout::vertical_cross;
    require_image_size("--size", (is_cross ? 4 : 6) * request.size,
                       (is_cross ? 3 : 1) * request.size);
  }
  const auto map =
      request.input == "studio" ? studio_environment() : read_environment(request.input);
  if (!request.output.empty()) {
    write_image(request.output, converted(request, *map, progress.part(0, 1, "blurring")));
  }
  clear_progress_bar();
  if (request.lights == 0) return;
  fmt::print("{:>7} {:>7} {:>7} {:>9} {:>9} {:>9} {:>10}\n", "x", "y", "z", "red", "green", "blue",
             "radius_deg");
  for (const DistantLight& light : extract_lights({map, request.rotation_deg}, request.lights)) {
    fmt::print("{:7.4f} {:7.4f} {:7.4f} {:9.4f} {:9.4f} {:9.4f} {:10.1f}\n", light.direction.x,
               light.direction.y, light.direction.z, light.color.x, light.color.y, light.color.z,
               light.radius_deg);
  }
}

}  // namespace

void define_environment(Command& command) {
  auto& request = command.make_state<EnvironmentArguments>();
  command.summary = "Convert, turn or prefilter an environment map";
  command.add({"MAP", "FILE",
               "A latitude-longitude or cube map, or \"studio\" for the built-in one",
               into(request.input), true});
  command.add(
      {"-o,--output", "FILE", "The new map: .exr, .hdr, .png, .jpg or .tif", into(request.output)});
  command.add({"--layout", "NAME",
               "lat-long (the default), cube (OpenEXR's), cross, vertical-cross or strip",
               into(request.layout, parse_layout)});
  command.add({"--size", "N", "The width of a lat-long map, or of one face of a cube",
               into(request.size, 2, 16384)});
  command.add({"--rotation", "DEG", "Turn it anticlockwise, seen from above",
               into(request.rotation_deg, -360, 360)});
  command.add_flag("--diffuse", "Blur it into what a matte surface shows, by its normal",
                   request.diffuse);
  command.add({"--roughness", "R", "Blur it into what a rough mirror shows",
               into(request.roughness, 0.1F, 1)});
  command.add({"--exponent", "N", "Blur it with the cosine to this power, as in Phong's model",
               into(request.exponent, 1, 10000)});
  command.add({"--lights", "N", "List this many directional lights that stand for it",
               into(request.lights, 1, 64)});
  command.examples = {"trama environment room.hdr -o room-cube.exr --layout cube",
                      "trama environment room.hdr -o room-matte.exr --diffuse",
                      "trama environment studio --lights 8"};
  command.run = [&request](const Progress& progress) { run(request, progress); };
}

}  // namespace trama::cli
