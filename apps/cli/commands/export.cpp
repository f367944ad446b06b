#include <fmt/format.h>

#include "cli/capture_options.h"
#include "cli/scene_options.h"
#include "cli/terminal.h"
#include "cli/values.h"
#include "trama/capture/reading/reading_record.h"
#include "trama/core/error.h"
#include "trama/core/output_set.h"
#include "trama/core/text/text_paths.h"
#include "trama/export/glb.h"
#include "trama/export/map_files.h"
#include "trama/export/web/page.h"
#include "trama/fit/measures/compare.h"
#include "trama/scene/build_scene.h"

namespace trama::cli {
namespace {

/// For a U3M file of a material whose size nobody has given.
constexpr float assumed_width_mm = 100;

struct ExportArguments {
  std::string output;
  std::string capture;
  std::string title;
  CaptureOptions capture_options;
  int texture_size = GlbOptions().atlas_size;
  float sharpness = MapOptions().sharpness;
  bool flat = false;
  const SceneOptions* scene = nullptr;
};

/// A measured material that the scene shows.
struct AssignedMaterial {
  std::string name;
  const MeasuredMaterial* material = nullptr;
  /// 0 where it is not known.
  float width_mm = 0;
};

/// Adds the scene's measured materials that are not in the list yet, each under a name of its own.
void add_assigned(const SceneDescription& description, const Scene& scene,
                  const std::string& suffix, std::vector<AssignedMaterial>& list) {
  const std::vector<Assignment> assignments = assignments_by_part(description, scene);
  for (std::size_t part = 0; part < assignments.size(); ++part) {
    for (const MappedMaterial* mapped : mapped_materials_of(*scene.surfaces[part])) {
      const auto* material = mapped->material.get();
      if (std::ranges::count(list, material, &AssignedMaterial::material) > 0) continue;
      const std::string stem = portable_name(assignments[part].material + suffix);
      std::string name = stem;
      for (int number = 2; std::ranges::count(list, name, &AssignedMaterial::name) > 0; ++number) {
        name = fmt::format("{}-{}", stem, number);
      }
      const float size_m = assignments[part].tiling.size;
      list.push_back({name, material, size_m > 0 ? 1000 * size_m : material->info().width_mm});
    }
  }
}

std::vector<AssignedMaterial> require_assigned(const ExportArguments& request,
                                               const SceneDescription& description,
                                               const Scene& scene) {
  std::vector<AssignedMaterial> list;
  add_assigned(description, scene, "", list);
  if (list.empty()) {
    throw RequestError(request.scene->scene, "has no measured material to make maps of",
                       "Name a .trama file, or export the model as .glb");
  }
  return list;
}

void print_loss(const std::string& name, const BakeScore& score) {
  clear_progress_bar();
  const double best_db = score.displaced_db.value_or(score.maps_db);
  const std::string reference =
      score.material_db ? fmt::format("the capture, {:.2f} dB below the material's {:.2f} dB",
                                      *score.material_db - best_db, *score.material_db)
                        : "the material";
  fmt::print(
      "{}: the maps reach {:.2f} dB against {}.\n"
      "  The top-view photograph as a diffuse texture reaches {:.2f} dB ({:+.2f} dB for the "
      "maps).\n",
      printable(name), best_db, reference, score.photograph_db, best_db - score.photograph_db);
  if (!score.displaced_db) return;
  fmt::print(
      "  That is with the height map as parallax. Laid flat, they reach {:.2f} dB ({:+.2f} dB).\n",
      score.maps_db, score.maps_db - score.photograph_db);
}

/// The capture, read as it was for the material's fit. Null without --capture.
std::shared_ptr<const Capture> open_reference(const ExportArguments& request,
                                              const MaterialInfo& material,
                                              const Progress& progress) {
  if (request.capture.empty()) return nullptr;
  const CaptureOptions options =
      as_recorded(request.capture_options, material.settings, material.source);
  auto capture = open_capture(request.capture, options, progress.part(0.05, 0.05));
  require_same_size(capture->info(), material);
  return capture;
}

/// Bakes the material, and prints what that lost.
StandardMaps bake(const AssignedMaterial& assigned, const MapOptions& options,
                  const Capture* capture, const Progress& progress) {
  const double middle = capture ? 0.3 : 0.85;
  StandardMaps maps = bake_maps(*assigned.material, options, progress.part(0, middle));
  print_loss(assigned.name,
             capture ? score_maps(maps, *assigned.material, *capture, progress.part(middle, 1))
                     : score_maps(maps, *assigned.material, progress.part(middle, 1)));
  return maps;
}

void export_maps(const ExportArguments& request, const SceneDescription& description,
                 const Progress& progress) {
  const Scene scene = build_scene(description, progress.part(0, 0.05));
  const std::vector<AssignedMaterial> list = require_assigned(request, description, scene);
  OutputSet files;
  for (std::size_t i = 0; i < list.size(); ++i) {
    const std::string folder =
        list.size() == 1 ? request.output : request.output + "/" + list[i].name;
    files.add_folder(folder);
    require_writable(folder + "/base_color.png");
    const Progress share =
        progress.part(0.05, 1).part(1.0 * i / list.size(), (i + 1.0) / list.size());
    const auto capture = open_reference(request, list[i].material->info(), progress);
    add_map_folder(
        files, folder,
        bake(list[i], {TargetBrdf::gltf, request.sharpness, !request.flat}, capture.get(), share));
  }
  files.commit();
}

void export_u3m(const ExportArguments& request, const SceneDescription& description,
                const Progress& progress) {
  const Scene scene = build_scene(description, progress.part(0, 0.05));
  const std::vector<AssignedMaterial> list = require_assigned(request, description, scene);
  if (list.size() > 1) {
    throw RequestError(
        request.scene->scene,
        fmt::format("has {} measured materials, and a U3M file holds one", list.size()),
        "Export each .trama file by itself");
  }
  const AssignedMaterial& assigned = list[0];
  const auto capture = open_reference(request, assigned.material->info(), progress);
  if (assigned.width_mm <= 0) {
    progress.warn(
        fmt::format("{} does not know its size, so the U3M file says {} mm. Give the true width "
                    "with --tile-size.",
                    assigned.name, assumed_width_mm));
  }
  write_u3m(request.output,
            bake(assigned, {TargetBrdf::principled, request.sharpness, !request.flat},
                 capture.get(), progress.part(0.05, 1)),
            {assigned.name, "Baked by trama from " + assigned.material->info().source,
             assigned.width_mm > 0 ? assigned.width_mm : assumed_width_mm});
}

void export_glb(const ExportArguments& request, const SceneDescription& description,
                const Progress& progress) {
  SceneBuilder builder;
  const Scene scene = builder.build(description, progress.part(0, 0.05));
  std::vector<AssignedMaterial> list;
  add_assigned(description, scene, "", list);
  GlbOptions options{.atlas_size = request.texture_size, .sharpness = request.sharpness};
  for (const Colourway& colourway : description.colourways) {
    SceneDescription variant = description;
    variant.colourway = colourway.name;
    const Scene variant_scene = builder.build(variant, progress.part(0.05, 0.05));
    if (variant_scene.geometry->triangles.size() != scene.geometry->triangles.size()) {
      progress.warn("The colourway \"" + colourway.name +
                    "\" displaces the model differently. A glTF variant changes only materials.");
    }
    add_assigned(variant, variant_scene, " (" + colourway.name + ")", list);
    options.variants.push_back({colourway.name, variant_scene.surfaces});
  }
  options.on_baked = [&](const MeasuredMaterial& material, const StandardMaps& maps) {
    print_loss(std::ranges::find(list, &material, &AssignedMaterial::material)->name,
               score_maps(maps, material));
  };
  write_file(request.output, encode_glb(scene, options, progress.part(0.05, 1)));
}

void export_page(const ExportArguments& request, const SceneDescription& description,
                 const Progress& progress) {
  PageOptions options{.title = request.title, .texture_size = request.texture_size};
  const std::string name = file_name(request.output);
  if (options.title.empty()) options.title = name.substr(0, name.rfind('.'));
  const std::vector<PageLook> looks =
      build_looks(description, options.shown, progress.part(0, 0.1));
  write_file(request.output, bytes_of(encode_page(looks, options, progress.part(0.1, 1))));
}

struct Format {
  /// Empty for a folder.
  std::string_view extension;
  void (*write)(const ExportArguments&, const SceneDescription&, const Progress&);
  /// Whether the format holds only materials, so that --capture can apply.
  bool is_material;
};

constexpr std::array formats{Format{"", export_maps, true}, Format{".u3m", export_u3m, true},
                             Format{".glb", export_glb, false},
                             Format{".html", export_page, false}};

void run(const ExportArguments& request, const Progress& progress) {
  const bool is_maps = request.output.ends_with('/') || is_folder(request.output);
  const std::string extension = is_maps ? "" : file_extension(request.output);
  const auto* format = std::ranges::find(formats, extension, &Format::extension);
  if (format == formats.end() || request.output.empty()) {
    std::string known;
    for (const Format& it : std::span(formats).subspan(1))
      known += fmt::format("{}, ", it.extension);
    throw UsageError(
        fmt::format("-o \"{}\": expected {}or a folder that ends in /", request.output, known));
  }
  if (!request.capture.empty() && !format->is_material) {
    throw UsageError("--capture is for a folder of maps or a .u3m file");
  }
  if (!extension.empty()) require_writable(request.output);
  format->write(request, load_description(*request.scene, progress), progress);
}

}  // namespace

void define_export(Command& command) {
  auto& request = command.make_state<ExportArguments>();
  command.summary = "Write a scene or a material for the web or for other tools";
  command.add({"-o,--output", "OUT",
               "An .html page, a .glb model, a .u3m material, or a folder of maps that ends in /",
               into(request.output), true});
  command.add({"--capture", "CAPTURE",
               "Measure what the maps lose against these photographs, and not against the material",
               into(request.capture)});
  command.add({"--sharpness", "0...1",
               "0 gives the maps with the least error, and 1 all the detail of the top view (0.5)",
               into(request.sharpness, 0, 1)});
  command.add_flag("--flat", "Fit the maps for a tool that leaves their heights out, as for a .glb",
                   request.flat);
  command.add({"--texture-size", "N",
               "The side of a .glb's images of decals, masks, bump and procedural textures, "
               "or the largest on a page (2048)",
               into(request.texture_size, 64, 8192)});
  command.add(
      {"--title", "TEXT", "The title of a web page (its file's name)", into(request.title)});
  request.scene = &add_scene_options(command);
  add_capture_options(command, request.capture_options);
  command.examples = {"trama export wool.trama -o wool-maps/",
                      "trama export wool.trama -o wool.u3m --tile-size 6cm",
                      "trama export shoe.gltf --material wool.trama -o shoe.glb",
                      "trama export shoe.toml -o shoe.html --title 'Wool runner'"};
  command.run = [&request](const Progress& progress) { run(request, progress); };
}

}  // namespace trama::cli
