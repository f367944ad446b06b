// Every example, on the GPU and on the CPU.
#include <filesystem>
#include <set>

#include "gpu/rig.h"
#include "support/paths.h"
#include "support/program.h"
#include "trama/material/container/material_file.h"
#include "trama/render/prepared/light_map.h"
#include "trama/scene/build_scene.h"
#include "trama/scene/scene_file.h"

namespace trama::test {
namespace {

/// Copies the examples, and makes their assets as scripts/gallery does, but far smaller.
void copy_examples(const ScratchFolder& folder) {
  const Outcome made = run_shell(
      "set -e; cd " + shell_word(folder.path()) + "; cp " + shell_word(source_path("examples")) +
      "/*.toml .; mkdir assets; PYTHONPATH=" + shell_word(source_path("scripts")) +
      " /usr/bin/python3 -B -c 'import gallery_images as g, pathlib as p; "
      "g.save_all(p.Path(\"assets\"))'");
  ASSERT_EQ(made.status, 0) << made.err;
  const MeasuredMaterialPtr mixture = small_material("spmm");
  save_material(folder / "assets/knit.trama", *mixture);
  save_material(folder / "assets/leather.trama", *mixture);
  save_material(folder / "assets/corduroy.trama", *small_material("pyramid"));
  save_material(folder / "assets/corduroy-relief.trama", *small_material("relief"));
  const Outcome room = run_trama({"cubemap", folder / "path-tracing.toml", "--at", "0.04,0.12,0.16",
                                  "--size", "16", "--spp", "2", "-o", folder / "assets/room.exr"});
  ASSERT_EQ(room.status, 0) << room.err;
}

SceneDescription small_example(const std::string& path) {
  SceneDescription description = read_scene_file(path);
  description.displacement_triangles = 20'000;
  SceneSettings& settings = description.settings;
  settings.width = 60;
  settings.height = 42;
  settings.samples = std::min(finished_sample_count(settings), 3);
  settings.shadow_map_size = std::min(settings.shadow_map_size, 96);
  // What is drawn of such a scene while the camera moves.
  settings.path_tracing = false;
  return description;
}

TEST_P(OnBothPaths, EveryExampleAgreesWithTheCpu) {
  const ScratchFolder folder;
  ASSERT_NO_FATAL_FAILURE(copy_examples(folder));
  std::set<std::filesystem::path> files;
  for (const auto& entry : std::filesystem::directory_iterator(folder.path())) {
    if (entry.path().extension() == ".toml") files.insert(entry.path());
  }
  ASSERT_GE(files.size(), 25);
  SceneBuilder builder;
  for (const std::filesystem::path& file : files) {
    SceneDescription description = small_example(file);
    // A later frame, so that what moves has moved.
    expect_as_on_cpu(*gpu, at_frame(builder.build(description), 2), file.stem());
    for (const Colourway& colourway : description.colourways) {
      description.colourway = colourway.name;
      expect_as_on_cpu(*gpu, builder.build(description), "  " + colourway.name);
    }
  }

  Scene corner = builder.build(small_example(folder / "light-map.toml"));
  for (const LightMap::Kind kind : {LightMap::Kind::surfaces, LightMap::Kind::grid}) {
    const std::string name = kind == LightMap::Kind::grid ? "grid.lightmap" : "surfaces.lightmap";
    save_light_map(folder / name, bake_light_map(corner, {kind, 12}));
    Scene baked = corner;
    baked.settings.light_map = folder / name;
    baked.surfaces[0] =
        make_surface({MappedMaterial{load_material(folder / "assets/corduroy.trama")}});
    expect_as_on_cpu(*gpu, baked, name);
  }
}

}  // namespace
}  // namespace trama::test
