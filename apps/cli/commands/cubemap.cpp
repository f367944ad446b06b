#include <optional>

#include "cli/render_options.h"
#include "cli/scene_options.h"
#include "cli/values.h"
#include "trama/image/image_file.h"
#include "trama/render/pictures/picture_file.h"
#include "trama/render/pictures/surroundings.h"

namespace trama::cli {
namespace {

struct CubemapArguments {
  std::string output;
  std::optional<Vec3> position;
  int side = 256;
  EnvironmentLayout layout = EnvironmentLayout::openexr_cube;
};

void run(const CubemapArguments& request, const SceneOptions& scene_options,
         const RendererOptions& options, const Progress& progress) {
  require_writable_image(request.output);
  const std::unique_ptr<Renderer> renderer = make_renderer(options);
  const Scene scene = load_scene(scene_options, progress.part(0, 0.02));
  const CubeMap cube =
      render_cube_map(*renderer, scene, request.position.value_or(scene.camera.position),
                      request.side, progress.part(0.02, 1));
  write_picture(request.output,
                request.layout == EnvironmentLayout::lat_long ? lat_long_from_cube(cube)
                                                              : pack_cube(cube, request.layout),
                scene.settings, progress);
}

}  // namespace

void define_cubemap(Command& command) {
  auto& request = command.make_state<CubemapArguments>();
  command.summary = "Draw all that is seen from a point of a scene, as an environment map";
  command.add({"-o,--output", "FILE", "The map: linear .exr or .hdr, or .png, .jpg or .tif",
               into(request.output), true});
  command.add({"--at", "X,Y,Z", "The point (default: where the camera stands)",
               into(request.position, parse_vec3)});
  command.add({"--size", "N", "The side of one face (default: 256)", into(request.side, 2, 2048)});
  command.add({"--layout", "NAME",
               "cube (OpenEXR's, the default), cross, vertical-cross, strip or lat-long",
               into(request.layout, parse_layout)});
  const RendererOptions& options = add_renderer_options(command);
  const SceneOptions& scene = add_scene_options(command);
  command.examples = {"trama cubemap room.toml --at 0,1,0 --path-trace -o room.exr",
                      "trama render shoe.gltf --environment room.exr -o shoe.png"};
  command.run = [&](const Progress& progress) { run(request, scene, options, progress); };
}

}  // namespace trama::cli
