#include <fmt/core.h>

#include "cli/command.h"
#include "cli/terminal.h"
#include "cli/values.h"
#include "trama/capture/writers/write_capture.h"
#include "trama/core/error.h"
#include "trama/core/output_set.h"
#include "trama/synth/virtual_capture.h"

namespace trama::cli {
namespace {

struct SynthArguments {
  VirtualCaptureOptions capture;
  std::string output;
  std::string truth_folder;
  ImageArchiveOptions archive{.extension = ".jpg", .image = {.jpeg_quality = 95}};
};

Setter into_directions(std::vector<Direction>& target) {
  return
      [&target](const std::string& text) { target = some_bonn_directions(parse_int(text, 1, 81)); };
}

void add_truth(OutputSet& files, const GroundTruth& truth, const std::string& folder) {
  files.add_folder(folder);
  for (const auto& [name, map] : {std::pair{"height", &truth.heights},
                                  {"normal", &truth.normals},
                                  {"diffuse", &truth.diffuse},
                                  {"specular", &truth.specular},
                                  {"roughness", &truth.roughness}}) {
    files.add(fmt::format("{}/{}.exr", folder, name), encode_image(*map, ".exr", {.deep = true}));
  }
}

void run(const SynthArguments& request, const Progress& progress) {
  if (file_extension(request.output) != ".zip") {
    throw RequestError(request.output, "is not named like a zip archive",
                       "End the name in .zip. `trama convert` makes other formats from that");
  }
  require_writable(request.output);
  const auto capture = make_virtual_capture(request.capture, progress.part(0, 0.1, "modelling"));
  OutputSet truth;
  if (!request.truth_folder.empty())
    add_truth(truth, capture->ground_truth(), request.truth_folder);
  write_image_archive(*capture, request.output, request.archive,
                      progress.part(0.1, 1, "photographing"));
  truth.commit();
  clear_progress_bar();
  const CaptureInfo& info = capture->info();
  fmt::print("{}: {} x {} texels, {} mm wide, {} lights x {} views\n", printable(request.output),
             info.width, info.height, info.width_mm, info.lights.size(), info.views.size());
}

}  // namespace

void define_synth(Command& command) {
  using Options = VirtualCaptureOptions;
  auto& request = command.make_state<SynthArguments>();
  Options& capture = request.capture;
  command.summary = "Photograph a modelled knit, corduroy or leather, as a capture";
  command.add({"SAMPLE", "", "knit, corduroy or leather",
               [&](const std::string& text) {
                 capture.sample =
                     static_cast<VirtualSample>(parse_choice(text, virtual_sample_names()));
               },
               true});
  command.add({"-o,--output", "OUT.zip", "The archive to write", into(request.output), true});
  command.add({"--resolution", "N", "The side of the photographs (default 256)",
               into(capture.resolution, Options::min_resolution, Options::max_resolution)});
  command.add(
      {"--color", "COLOR", "The dye, as #rrggbb or lab(L,a,b)", into(capture.color, parse_rgb)});
  command.add({"--width-mm", "MM", "The physical width of the tile (default 40, 36 or 32)",
               into(capture.width_mm, 0.001F, 1e5F)});
  command.add({"--lights", "N", "How many of the 81 lights to use, evenly spread",
               into_directions(capture.lights)});
  command.add({"--views", "N", "How many of the 81 views to use; 1 is the view from above",
               into_directions(capture.views)});
  command.add({"--images", "jpg|png|exr",
               "JPEG, lossless PNG, or EXR, whose highlights do not clip (default jpg)",
               [&](const std::string& text) {
                 const std::vector<std::string> kinds{"jpg", "png", "exr"};
                 request.archive.extension = "." + kinds[parse_choice(text, kinds)];
               }});
  command.add({"--truth", "DIR",
               "Also write the true heights, normals and Ward parameters there, as EXR",
               into(request.truth_folder)});
  command.examples = {"trama synth knit -o knit.zip",
                      "trama synth leather -o oxblood.zip --color '#5a1a1f' --resolution 512",
                      "trama synth corduroy -o quick.zip --resolution 64 --lights 25 --views 9"};
  command.run = [&](const Progress& progress) { run(request, progress); };
}

}  // namespace trama::cli
