#include "cli/capture_options.h"
#include "cli/values.h"
#include "trama/capture/directions/pair_grid.h"
#include "trama/core/error.h"
#include "trama/material/container/material_file.h"
#include "trama/material/material_capture.h"

namespace trama::cli {
namespace {

struct SliceArguments {
  std::string input;
  std::string output;
  Direction light;
  Direction view;
  CaptureOptions capture;
  ShadingOptions shading;
  float lod = 0;
};

Image make_slice(const SliceArguments& arguments, const Progress& progress) {
  if (is_material_file(arguments.input)) {
    return slice(*load_material(arguments.input), arguments.light, arguments.view,
                 arguments.shading, arguments.lod);
  }
  const auto capture = open_capture(arguments.input, arguments.capture, progress);
  if (arguments.shading.components >= 0 || arguments.lod > 0) {
    throw RequestError(arguments.input,
                       "is a capture, which has no components and no levels of detail",
                       "Leave out --components and --lod, or slice a material from `trama fit`");
  }
  return slice(*capture, arguments.light, arguments.view);
}

}  // namespace

void define_slice(Command& command) {
  auto& arguments = command.make_state<SliceArguments>();
  command.summary = "Picture the flat sample under one light and view, a pixel for each texel";
  command.add({"INPUT", "CAPTURE|MATERIAL", "What to picture", into(arguments.input), true});
  command.add({"-o,--output", "FILE", "A .png that compares with the photograph, or a linear .exr",
               into(arguments.output), true});
  command.add({"--light", "THETA,PHI",
               "Degrees from the normal, and around it from the image's right (default: 0,0)",
               into(arguments.light, parse_direction)});
  command.add({"--view", "THETA,PHI", "The same for the camera (default: 0,0)",
               into(arguments.view, parse_direction)});
  command.add({"--components", "N",
               "Use only the first N residual components; 0 is the lobes alone",
               into(arguments.shading.components, 0, 100'000)});
  command.add({"--lod", "LEVEL", "The level of detail: each whole step halves the resolution",
               into(arguments.lod, 0, 100)});
  add_capture_options(command, arguments.capture);
  command.examples = {
      "trama slice wool.zip --light 45,0 --view 30,90 -o photograph.png",
      "trama slice wool.trama --light 45,0 --view 30,90 --components 0 -o lobes.png"};
  command.run = [&arguments](const Progress& progress) {
    require_writable_image(arguments.output);
    const Image image = make_slice(arguments, progress);
    if (std::ranges::max(image.values()) < 1e-5F) {
      progress.warn(arguments.light.theta_deg >= 90
                        ? "the picture is black, since the light is on the horizon."
                        : "the picture is black, as the sample is under this light.");
    }
    write_image(arguments.output, image);
  };
}

}  // namespace trama::cli
