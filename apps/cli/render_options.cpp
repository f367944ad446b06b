#include "cli/render_options.h"

#include "cli/values.h"

namespace trama::cli {
namespace {

Device parse_device(const std::string& text) {
  return static_cast<Device>(parse_choice(text, {device_names.begin(), device_names.end()}));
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

}  // namespace trama::cli
