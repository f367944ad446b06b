#include "trama/scene/assembly/assets.h"

#include <fmt/core.h>

#include "trama/core/error.h"
#include "trama/core/file.h"
#include "trama/core/platform/file_system.h"
#include "trama/material/container/material_file.h"
#include "trama/material/edits/editing.h"
#include "trama/material/relief/relief_material.h"
#include "trama/texture/texture_image.h"

namespace trama {
namespace {

ImagePtr decode_as(ImageUse use, ByteView bytes, const std::string& name,
                   const DecodeOptions& options) {
  if (use != ImageUse::turns)
    return decode_texture_image(bytes, name, use == ImageUse::color, options);
  const DecodeOptions numbers{.follows_profile = false,
                              .follows_orientation = options.follows_orientation};
  const Image directions = image_from_raster(decode_raster(bytes, name, numbers), linear_encoding);
  Image turns(directions.width(), directions.height(), 1);
  for (int y = 0; y < turns.height(); ++y) {
    for (int x = 0; x < turns.width(); ++x) {
      const Rgb opposite = grey(0.5F) - directions.rgb(x, y);
      turns.at(x, y) = 0.5F + std::atan2(opposite.y, opposite.x) / (2 * pi);
    }
  }
  return std::make_shared<const ImagePyramid>(turns);
}

/// The heights of the seamless tile, in its own widths, blended across the cuts as its colours are.
Image heights_across(const Seam& seam, const Image& whole) {
  constexpr int dithers = 8;
  const float weight = static_cast<float>(whole.width()) / seam.width / dithers;
  Image heights(seam.width, seam.height, 1);
  for (int y = 0; y < seam.height; ++y) {
    for (int x = 0; x < seam.width; ++x) {
      for (int i = 0; i < dithers; ++i) {
        const Vec2 from = seam.source({x + 0.5F, y + 0.5F}, (i + 0.5F) / dithers);
        heights.at(x, y) += weight * whole.at(std::min<int>(from.x, whole.width() - 1),
                                              std::min<int>(from.y, whole.height() - 1));
      }
    }
  }
  return heights;
}

}  // namespace

FileKey::FileKey(std::string file) : path(std::move(file)) {
  const std::optional<platform::FileStatus> status = platform::file_status(path);
  if (!status) return;
  size = static_cast<std::int64_t>(status->size);
  changed_ns = status->changed_s * 1'000'000'000 + status->changed_ns;
}

ModelPtr Assets::model(const ObjectDescription& object, const Progress& progress) {
  if (!object.model.empty()) {
    return models.get(FileKey(object.model), [&] {
      return std::make_shared<const Model>(read_model(object.model, progress));
    });
  }
  return shapes.get(object.shape, [&] {
    return std::make_shared<const Model>(Model{
        .has_units = true, .meshes = make_shape(object.shape), .materials = {{.name = "default"}}});
  });
}

MeasuredMaterialPtr Assets::material(const std::string& path, const std::vector<Edit>& edits) {
  const auto held = provided.find(path);
  MeasuredMaterialPtr saved =
      held != provided.end() ? held->second
                             : materials.get(FileKey(path), [&] { return load_material(path); });
  if (edits.empty()) return saved;
  std::vector<Edit> loaded = edits;
  for (Edit& edit : loaded) {
    if (edit.file.empty() || edit.content) continue;
    edit =
        file_edits.get({FileKey(edit.file), edit.kind}, [&] { return load_edit(to_text(edit)); });
  }
  return edited.get({saved, loaded}, [&] {
    std::vector<Edit> all = edits_of(*saved);
    all.insert(all.end(), loaded.begin(), loaded.end());
    // The last version lends its seam and its reshaped relief, so that a slider can be followed.
    return with_edits(edited.newest([&](const auto& key) { return key.first == saved; }, saved),
                      std::move(all));
  });
}

ImagePtr Assets::heights(const MeasuredMaterialPtr& relief, const MeasuredMaterial& shown) {
  const MeasuredMaterialPtr model = model_of(relief);
  std::optional<Seam> seam;
  if (const Seam* found = seam_of(shown)) seam = *found;
  return relief_heights.get({model, seam}, [&] {
    const Image& whole = model->model_if<ReliefMaterial>()->data().geometry.heights;
    return std::make_shared<const ImagePyramid>(seam ? heights_across(*seam, whole) : whole);
  });
}

ImagePtr Assets::image(const std::string& path, bool is_color) {
  return images.get({FileKey(path), is_color}, [&] {
    return decode_texture_image(read_file(path), path, is_color, {.warnings = warnings});
  });
}

ImagePtr Assets::model_image(const ModelPtr& model, std::size_t index, ImageUse use,
                             const Progress& progress) {
  return model_images.get({model, index, use}, [&]() -> ImagePtr {
    const ModelImage& image = model->images[index];
    // glTF's specification has the tags in an image ignored.
    const DecodeOptions options =
        model->format == "glTF" ? as_stored : DecodeOptions{.warnings = progress};
    std::string problem = "is missing";
    try {
      if (!image.embedded.empty()) return decode_as(use, image.embedded, image.name, options);
      if (!image.path.empty()) return decode_as(use, read_file(image.path), image.name, options);
    } catch (const Error& error) {
      problem = fmt::format("cannot be read ({})", error.cause());
    }
    progress.warn(fmt::format("{}: the texture \"{}\" {}. The model is shown without it.",
                              model->path, image.name, problem));
    return nullptr;
  });
}

EnvironmentPtr Assets::environment(const EnvironmentDescription& description, bool is_studio) {
  if (description.file.empty() && !description.color && !is_studio) return nullptr;
  return environments.get({FileKey(description.file), description.color}, [&] {
    if (!description.file.empty())
      return read_environment(description.file, {.warnings = warnings});
    return description.color ? constant_environment(*description.color) : studio_environment();
  });
}

void Assets::end_build() {
  [](auto&... caches) { (caches.end_build(), ...); }(
      models, shapes, materials, edited, file_edits, relief_heights, images, model_images,
      environments, geometries, warned, displaced_geometries);
}

}  // namespace trama
