#include "viewer/document/demo.h"

#include "trama/core/error.h"
#include "trama/core/file.h"
#include "trama/fit/fit.h"
#include "trama/material/container/material_file.h"
#include "trama/synth/virtual_capture.h"

namespace trama::viewer {
namespace {

bool is_fitted(const std::string& path, int side) {
  try {
    return load_material(path)->info().width == side;
  } catch (const Error&) {
    return false;
  }
}

Colourway dyed(std::string name, const std::string& front, const std::string& dye,
               const std::string& piping_dye) {
  return {std::move(name),
          {{.parts = "front", .material = front}},
          {{front, {parse_edit("recolor=" + dye)}},
           {"leather", {parse_edit("recolor=" + piping_dye)}}}};
}

}  // namespace

Demo make_demo(const std::string& folder, int side, const Progress& progress) {
  make_folder(folder);
  Demo demo;
  const std::vector<Direction> directions = some_bonn_directions(25);
  const std::vector<std::string> names = virtual_sample_names();
  const auto count = static_cast<double>(names.size());
  for (std::size_t i = 0; i < names.size(); ++i) {
    const Progress part = progress.part(i / count, (i + 1) / count);
    const std::string path = folder + "/" + names[i] + ".trama";
    const auto capture = make_virtual_capture({.sample = static_cast<VirtualSample>(i),
                                               .resolution = side,
                                               .lights = directions,
                                               .views = directions},
                                              part.part(0, 0.1));
    if (!is_fitted(path, side)) save_material(path, *fit(*capture, {}, part.part(0.1, 1)));
    demo.scene.materials[names[i]] = {.file = path};
    demo.captures[path] = capture;
  }
  demo.scene.objects = {{.shape = Shape::cushion}};
  demo.scene.assignments = {{.material = "corduroy"},
                            {.parts = "front", .material = "knit"},
                            {.parts = "piping", .material = "leather"}};
  demo.scene.colourways = {dyed("Ochre", "corduroy", "#b9852a", "#33261e"),
                           dyed("Moss", "knit", "#5d7044", "#a9794a"),
                           dyed("Ink", "corduroy", "#27365a", "#c9bca4")};
  return demo;
}

}  // namespace trama::viewer
