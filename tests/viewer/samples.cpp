#include "samples.h"

#include "support/paths.h"
#include "trama/capture/open_capture.h"
#include "trama/capture/writers/write_capture.h"
#include "trama/fit/fit.h"
#include "trama/material/container/material_file.h"
#include "trama/synth/virtual_capture.h"

namespace trama::test {
namespace {

struct Samples {
  Samples() {
    const std::vector<Direction> directions = some_bonn_directions(9);
    const VirtualCaptureOptions options{.sample = VirtualSample::leather,
                                        .resolution = 16,
                                        .lights = directions,
                                        .views = directions};
    write_image_archive(*make_virtual_capture(options), capture);
    save_material(material, *fit(*open_capture(capture), {.dictionary_lobes = 8, .clusters = 4}));
  }

  ScratchFolder folder;
  std::string capture = folder / "leather.zip";
  std::string material = folder / "leather.trama";
};

const Samples& samples() {
  static const Samples made;
  return made;
}

}  // namespace

const std::string& leather_capture() { return samples().capture; }
const std::string& leather_file() { return samples().material; }

SceneDescription leather_cushion() {
  SceneDescription scene{.objects = {{.shape = Shape::cushion}}};
  scene.assignments = {{.material = add_material(scene, leather_file())}};
  scene.settings = {.width = 48, .height = 40, .samples = 4};
  return scene;
}

}  // namespace trama::test
