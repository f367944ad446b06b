// Opens any file as a scene. It stands apart from the parser, so that the parser can be linked
// without the model formats.
#include "trama/core/error.h"
#include "trama/core/file.h"
#include "trama/core/text/text_paths.h"
#include "trama/material/container/material_file.h"
#include "trama/scene/formats/model.h"
#include "trama/scene/scene_file.h"

namespace trama {

SceneDescription open_scene(const std::string& path, const Progress& progress) {
  SceneDescription scene;
  const auto shape = std::ranges::find(shape_names, path);
  if (shape != shape_names.end() && (is_folder(path) || !find_named_file(".", path))) {
    scene.objects.push_back({.shape = static_cast<Shape>(shape - shape_names.begin())});
  } else if (file_extension(path) == ".toml") {
    scene = read_scene_file(path, progress);
  } else if (is_material_file(path)) {
    scene.objects.emplace_back();
    scene.assignments.push_back({.material = add_material(scene, path)});
  } else if (is_model_file(path)) {
    scene.objects.push_back({.model = path});
  } else {
    // Opening it gives the better message for a file that is not there.
    if (!is_folder(path)) InputFile{path};
    throw FormatError(path,
                      "this is not a scene (.toml), a model (glTF, GLB, OBJ, PLY, STL, FBX) or a "
                      "material (.trama)",
                      "If it is a capture, `trama fit` makes a material of it");
  }
  return scene;
}

}  // namespace trama
