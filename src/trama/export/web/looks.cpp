#include "trama/export/web/looks.h"

#include <fmt/core.h>

#include "trama/core/parallel.h"
#include "trama/export/web/pictures.h"
#include "trama/export/web/sources.h"
#include "trama/export/web/surface_code.h"
#include "trama/render/program/shader_layout.h"

namespace trama::web {
namespace {

class LookWriter {
 public:
  LookWriter(const Scene& shown, Blobs& blobs, const Progress& warnings)
      : center_(shown.subject().center()),
        blobs_(blobs),
        warnings_(warnings),
        materials_(blobs, shown.settings.components) {}

  /// A PageLook without its name and colour. `numbers` gets one number for each part, which is the
  /// same for parts that are drawn alike.
  Json write(const Scene& scene, std::vector<int>& numbers, const Progress& progress) {
    const auto [mesh, is_new] = meshes_.try_emplace(scene.geometry.get());
    auto& [index, parts] = mesh->second;
    if (is_new) index = intern(mesh_list_, write_mesh(scene, center_, blobs_, parts, progress));
    const PreparedScene prepared = prepare_scene(scene);
    Json draws = Json::array();
    for (std::size_t part = 0; part < parts.size(); ++part) {
      if (scene.floor() == part && scene.floor_catches_shadows) continue;
      Json draw = write_binding(scene, prepared.bindings[part]);
      draw["floor"] = scene.floor() == part;
      numbers.push_back(intern(bindings_, draw));
      if (part > 0 && numbers[part] == numbers[part - 1]) {
        draws.back()["count"] =
            draws.back()["count"].get<std::uint32_t>() + parts[part].triangle_count;
        continue;
      }
      draw["first"] = parts[part].first_triangle;
      draw["count"] = parts[part].triangle_count;
      draws.push_back(std::move(draw));
    }
    return {{"mesh", index}, {"draws", draws}};
  }

  /// Returns whether any pass is of the plain shader.
  bool finish(int texture_size, Json& manifest, const Progress& progress) {
    materials_.write(manifest);
    manifest["meshes"] = mesh_list_;
    manifest["passes"] = passes_;
    manifest["programs"] = programs_;
    manifest["images"] = write_images(texture_size, progress);
    Json& shaders = manifest["shaders"];
    for (const std::string name :
         {"mesh.vert", "screen.vert", "backdrop.frag", "average.frag", "display.frag"}) {
      shaders[name] = shader_source("web/shaders/" + name);
    }
    for (const Json& program : programs_) {
      const auto name = program["shader"].get<std::string>();
      shaders[name] = shader_source("web/shaders/" + name);
    }
    return shaders.contains("plain.frag");
  }

 private:
  Json write_binding(const Scene& scene, const MaterialBinding& binding) {
    std::vector<int> passes;
    for (const Pass& pass : passes_for(binding, center_, scene.time_s)) {
      passes.push_back(intern(passes_, write_pass(pass)));
      if (pass.is_mirror && scene.settings.mirrors) {
        warnings_.warn(
            "On the page, mirrors reflect the environment or the background, and no objects.");
      }
    }
    return {{"depth", passes[0]},
            {"layers", std::vector(passes.begin() + 1, passes.end())},
            {"doubleSided", binding.surface->double_sided}};
  }

  Json write_pass(const Pass& pass) {
    std::vector<int> images;
    for (const ImageUse& use : pass.inputs.images()) images.push_back(intern(images_, use));
    if (pass.inputs.lacks_images()) {
      warnings_.warn(
          fmt::format("On the page, a material can have {} images, with those of its masks. "
                      "Further ones show their mean colour.",
                      TextureCode::max_images));
    }
    Json json{{"values", pass.inputs.values()}, {"images", images}};
    std::string code = pass.inputs.declarations() + pass.code;
    if (pass.measured) {
      const MaterialList::Entry& entry = materials_.add(pass.measured);
      json["material"] = entry.index;
      code += fmt::format("const int measured_models = {};\n", entry.packed.model);
    }
    json["program"] = intern(programs_, Json{{"shader", pass.shader}, {"code", code}});
    return json;
  }

  Json write_images(int texture_size, const Progress& progress) {
    std::vector<ImageFile> files(images_.size());
    parallel_for(files.size(), [&](std::size_t i) {
      progress.report(1.0 * i / files.size());
      files[i] =
          encode_texture(images_[i], std::clamp(texture_size, 1, max_texture_side), warnings_);
    });
    Json images = Json::array();
    for (std::size_t i = 0; i < files.size(); ++i) {
      images.push_back(
          {{"blob", blobs_.add(std::move(files[i].bytes))},
           {"srgb", files[i].is_srgb},
           {"wrap", {shader::number_of(images_[i].wrap_u), shader::number_of(images_[i].wrap_v)}},
           {"filter", shader::number_of(images_[i].filter)}});
    }
    return images;
  }

  Vec3 center_;
  Blobs& blobs_;
  const Progress& warnings_;
  MaterialList materials_;
  std::map<const Geometry*, std::pair<int, std::vector<Part>>> meshes_;
  std::vector<Json> mesh_list_;
  std::vector<Json> bindings_;
  std::vector<Json> passes_;
  std::vector<Json> programs_;
  std::vector<ImageUse> images_;
};

/// The largest part that is not the same in all looks. Each look's button takes its colour.
std::size_t swatch_part(const Geometry& geometry, const std::vector<std::vector<int>>& bindings) {
  std::pair<bool, float> best{false, -1};
  std::size_t found = 0;
  const std::size_t count = std::ranges::min(bindings, {}, &std::vector<int>::size).size();
  for (std::size_t part = 0; part < count; ++part) {
    const auto differs = [&](const std::vector<int>& look) {
      return look[part] != bindings[0][part];
    };
    const std::pair rank{std::ranges::any_of(bindings, differs), geometry.parts[part].area};
    if (rank > best) best = rank, found = part;
  }
  return found;
}

}  // namespace

bool write_looks(const std::vector<PageLook>& looks, const PageOptions& options, Blobs& blobs,
                 Json& manifest, const Progress& progress) {
  LookWriter writer(looks[options.shown].scene, blobs, progress);
  std::vector<Json> written;
  std::vector<std::vector<int>> bindings(looks.size());
  for (std::size_t i = 0; i < looks.size(); ++i) {
    // The first look bakes the occlusion, which the others mostly share.
    const Progress share =
        i == 0 ? progress.part(0, 0.6)
               : progress.part(0.6, 0.7).part(1.0 * i / looks.size(), (i + 1.0) / looks.size());
    written.push_back(writer.write(looks[i].scene, bindings[i], share));
  }
  const std::size_t part = swatch_part(*looks[0].scene.geometry, bindings);
  manifest["looks"] = Json::array();
  for (std::size_t i = 0; i < looks.size(); ++i) {
    // The scene's own materials need no button if a colourway has them too.
    const auto same = std::find(written.begin() + i + 1, written.end(), written[i]);
    const bool is_spare = looks[i].name.empty() && same != written.end();
    if (i == options.shown) {
      manifest["shown"] =
          manifest["looks"].size() + (is_spare ? same - written.begin() - i - 1 : 0);
    }
    if (is_spare) continue;
    Json& look = manifest["looks"].emplace_back(written[i]);
    look["name"] = looks[i].name.empty() ? "Original" : looks[i].name;
    look["color"] = surface_color(*looks[i].scene.surfaces[part]);
  }
  return writer.finish(options.texture_size, manifest, progress.part(0.7, 1, "encoding textures"));
}

}  // namespace trama::web
