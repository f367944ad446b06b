#include <system_error>

#include "cli/render_options.h"
#include "cli/scene_options.h"
#include "cli/terminal.h"
#include "trama/core/error.h"
#include "trama/core/file.h"
#include "trama/core/parallel.h"
#include "trama/core/platform/devices.h"
#include "trama/core/platform/file_system.h"
#include "trama/core/platform/process.h"
#include "trama/core/text/text_paths.h"
#include "trama/scene/scene_file.h"

namespace trama::cli {
namespace {

void require_display() {
  if (platform::has_display()) return;
  throw RequestError("", "there is no display to open the viewer on",
                     "Start it from a desktop, or use `trama render` for pictures");
}

std::string viewer_path() {
  std::string path = folder_of(platform::program_path()) + "/trama-viewer";
  if (platform::is_executable(path)) return path;
  throw FileError(path, "the viewer is not there", "Install Qt 6, and build trama again");
}

/// The descriptor of a file without a name, which the viewer inherits.
int hand_over(const std::string& text) {
  if (const std::optional<int> descriptor = platform::inheritable_file(text)) return *descriptor;
  throw FileError("the temporary folder", "cannot be written", "Check the disk");
}

std::vector<std::string> scene_arguments(const SceneOptions& options, const Progress& progress) {
  const bool has_flags = !options.changes.empty() || options.material_flags.size() > 1 ||
                         !options.material_flags[0].changes.empty() || !options.save_path.empty();
  if (options.scene.empty()) {
    if (has_flags) throw UsageError("these options need a SCENE to apply to");
    return {};
  }
  // The viewer opens a file itself, so that it may also be a capture or an environment.
  if (!has_flags && platform::exists(options.scene)) return {"--", options.scene};
  const std::string text = format_scene(load_description(options, progress), "./scene.toml");
  if (!options.save_path.empty()) return {"--", options.save_path};
  std::vector<std::string> words{"--scene-from", std::to_string(hand_over(text))};
  if (file_extension(options.scene) == ".toml") words.push_back("--scene-path=" + options.scene);
  return words;
}

void run(bool shows_demo, const SceneOptions& scene, const RendererOptions& renderer,
         const Progress& progress) {
  if (shows_demo && !scene.scene.empty()) throw UsageError("--demo takes the place of SCENE");
  require_display();
  if (renderer.device == Device::gpu) make_renderer(renderer);  // refuses one that is not there
  std::vector<std::string> words{viewer_path(), "--threads", std::to_string(thread_count()),
                                 "--device",
                                 device_names[static_cast<std::size_t>(renderer.device)]};
  if (shows_demo) words.emplace_back("--demo");
  std::ranges::move(scene_arguments(scene, progress), std::back_inserter(words));
  clear_progress_bar();
  try {
    platform::replace_program(words);
  } catch (const std::system_error& error) {
    throw FileError(words[0], "cannot be started (" + error.code().message() + ")",
                    "Build trama again");
  }
}

}  // namespace

void define_view(Command& command) {
  auto& shows_demo = command.make_state<bool>();
  command.summary = "Open the viewer, to dress a model and design its colourways";
  command.add_flag("--demo", "Open a cushion in three modelled materials", shows_demo);
  const RendererOptions& renderer = add_renderer_options(command);
  const SceneOptions& scene = add_scene_options(command, false);
  command.examples = {"trama view", "trama view --demo", "trama view shoe.toml",
                      "trama view shoe.gltf --material wool.trama"};
  command.run = [&](const Progress& progress) { run(shows_demo, scene, renderer, progress); };
}

}  // namespace trama::cli
