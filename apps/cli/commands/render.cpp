#include <optional>

#include "cli/render_options.h"
#include "cli/scene_options.h"
#include "cli/values.h"
#include "trama/image/image_file.h"
#include "trama/render/pictures/contact_sheet.h"
#include "trama/render/pictures/part_chart.h"
#include "trama/render/pictures/picture_file.h"

namespace trama::cli {
namespace {

struct Frames {
  int first = 0;
  int last = 0;
};

struct RenderArguments {
  std::string output;
  std::optional<Frames> frames;
  bool parts = false;
  bool contact_sheet = false;
};

Frames parse_frames(const std::string& text) {
  constexpr int max_frame = 1'000'000;
  const std::size_t colon = text.find(':');
  const int first = parse_int(text.substr(0, colon), 0, max_frame);
  const int last =
      colon == std::string::npos ? first : parse_int(text.substr(colon + 1), 0, max_frame);
  if (last < first) throw UsageError("expected FIRST:LAST with the first no later than the last");
  return {first, last};
}

void run(const RenderArguments& request, const SceneOptions& scene_options,
         const RendererOptions& options, const Progress& progress) {
  const Frames frames = request.frames.value_or(Frames{});
  const auto path_of = [&](int frame) {
    return request.frames ? frame_path(request.output, frame) : request.output;
  };
  if (request.contact_sheet && (request.frames || request.parts))
    throw UsageError("--contact-sheet goes with neither --frames nor --parts");
  require_writable_image(path_of(frames.first));
  const std::unique_ptr<Renderer> renderer = make_renderer(options);
  if (request.contact_sheet) {
    const SceneDescription description = load_description(scene_options, progress.part(0, 0));
    return write_image(request.output, render_contact_sheet(*renderer, description, progress));
  }
  const Scene scene = load_scene(scene_options, progress.part(0, 0.02));
  if (!request.parts) require_picture_path(path_of(frames.first), scene.settings);

  const Progress all_frames = progress.part(0.02, 1);
  const double count = frames.last - frames.first + 1;
  for (int i = 0; i < count; ++i) {
    const Progress part = all_frames.part(i / count, (i + 1) / count);
    const int frame = frames.first + i;
    const Scene moment = at_frame(scene, frame);
    if (request.parts) {
      write_image(path_of(frame), render_part_chart(*renderer, moment, part));
    } else {
      write_picture(path_of(frame), render(*renderer, moment, part), moment.settings, progress);
    }
  }
}

}  // namespace

void define_render(Command& command) {
  auto& request = command.make_state<RenderArguments>();
  command.summary = "Draw a scene, a model or a material";
  command.add({"-o,--output", "FILE", "The picture: .png, .jpg, .tif, or linear .exr or .hdr",
               into(request.output), true});
  command.add({"--frames", "A:B",
               "Draw frames A to B of the animation, as FILE_0000.png or in place of ### in FILE",
               into(request.frames, parse_frames)});
  command.add_flag("--parts", "Show each part in a false colour, with its island's number",
                   request.parts);
  command.add_flag("--contact-sheet",
                   "Put all the scene's colourways on one sheet, with their names",
                   request.contact_sheet);
  const RendererOptions& options = add_renderer_options(command);
  const SceneOptions& scene = add_scene_options(command);
  command.examples = {"trama render shoe.gltf --material wool.trama -o shoe.png",
                      "trama render wool.trama -o swatch.png --transparent",
                      "trama render shoe.gltf --parts -o islands.png",
                      "trama render shoe.toml --path-trace --resolution 1920x1080 -o final.exr",
                      "trama render shoe.toml --turntable 120 --frames 0:119 -o turn-###.png"};
  command.run = [&](const Progress& progress) { run(request, scene, options, progress); };
}

}  // namespace trama::cli
