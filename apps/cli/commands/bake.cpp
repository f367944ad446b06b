#include <fmt/core.h>

#include "cli/container_output.h"
#include "cli/scene_options.h"
#include "cli/terminal.h"
#include "cli/values.h"
#include "trama/core/file.h"
#include "trama/render/prepared/light_map.h"

namespace trama::cli {
namespace {

struct BakeArguments {
  std::string output;
  bool grid = false;
  int steps = 0;
};

void run(const BakeArguments& request, const SceneOptions& scene_options,
         const Progress& progress) {
  require_container_output(request.output, ".lightmap");
  const Scene scene = load_scene(scene_options, progress.part(0, 0.02));
  const BakeOptions options{request.grid ? LightMap::Kind::grid : LightMap::Kind::surfaces,
                            request.steps};
  const LightMap map = bake_light_map(scene, options, progress.part(0.02, 1));
  save_light_map(request.output, map);
  clear_progress_bar();
  fmt::print("{}: {} samples, {}\n", printable(request.output), format_count(map.samples.size()),
             format_bytes(InputFile(request.output).size()));
}

}  // namespace

void define_bake(Command& command) {
  auto& request = command.make_state<BakeArguments>();
  command.summary = "Bake a scene's light and shadows into a light map, for --light-map";
  command.add({"-o,--output", "FILE", "The light map", into(request.output), true});
  command.add_flag("--grid", "Bake a grid in space, which can light other models too",
                   request.grid);
  command.add({"--steps", "N",
               "Samples along the subject's diagonal (default: 160, or 40 for a grid)",
               into(request.steps, 1, 2048)});
  const SceneOptions& scene = add_scene_options(command);
  command.examples = {"trama bake room.toml --path-trace -o room.lightmap",
                      "trama render room.toml --light-map room.lightmap -o room.png"};
  command.run = [&](const Progress& progress) { run(request, scene, progress); };
}

}  // namespace trama::cli
