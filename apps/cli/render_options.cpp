#include "cli/render_options.h"

#include "cli/values.h"
#include "trama/core/file.h"
#include "trama/image/image_file.h"

namespace trama::cli {
namespace {

Device parse_device(const std::string& text) {
  return static_cast<Device>(parse_choice(text, {"auto", "cpu", "gpu"}));
}

bool is_black(const Image& image) {
  for (int y = 0; y < image.height(); ++y) {
    for (int x = 0; x < image.width(); ++x) {
      if (max_component(image.rgb(x, y)) > 0) return false;
    }
  }
  return true;
}

}  // namespace

RendererOptions& add_renderer_options(Command& command) {
  auto& options = command.make_state<RendererOptions>();
  command.add({"--device", "auto|cpu|gpu", "What draws the picture (default: auto)",
               [&options](const std::string& text) {
                 options.device = parse_device(text);
                 options.tells_of_no_gpu = true;
               }});
  return options;
}

EnvironmentLayout parse_layout(const std::string& text) {
  return static_cast<EnvironmentLayout>(
      parse_choice(text, {"lat-long", "cube", "cross", "vertical-cross", "strip"}));
}

void write_picture(const std::string& path, Image light, const SceneSettings& settings,
                   const Progress& progress) {
  if (is_black(light)) {
    progress.warn(file_name(path) +
                  " is all black. Check that the camera faces the model, and that a light does "
                  "too, from the same side and with nothing in its way.");
  }
  Tone tone = tone_of(settings);
  const std::string extension = file_extension(path);
  if (extension == ".exr" || extension == ".hdr") tone.map = SceneSettings::ToneMap::none;
  write_image(path, develop(std::move(light), tone));
}

}  // namespace trama::cli
