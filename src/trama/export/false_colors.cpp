// False-colour views of measured materials. A material that wraps the real one shows its normals,
// heights, clusters, lobes, residual or level of detail, so the renderer need know nothing of them.
#include "trama/export/false_colors.h"

#include <fmt/core.h>

#include <map>

#include "trama/core/error.h"
#include "trama/core/exhaustive.h"
#include "trama/export/color_ramp.h"
#include "trama/export/standard_maps.h"
#include "trama/material/edits/editing.h"
#include "trama/material/edits/seam.h"
#include "trama/material/material_capture.h"
#include "trama/material/relief/relief_material.h"
#include "trama/material/spmm/spmm_material.h"
#include "trama/render/pictures/part_chart.h"

namespace trama {
namespace {

/// The residual is small, so it is amplified to be seen.
constexpr int residual_gain = 2;
/// A material's mean is shown at this brightness under its level's tint, which leaves room for
/// highlights.
constexpr float tinted_brightness = 0.4F;
/// The grey of surfaces that lack the view. It is dark enough for the false colours to stand out.
constexpr float neutral_albedo = 0.35F;

bool has_view(const MeasuredMaterial& material, MaterialView view) {
  switch (view) {
    case MaterialView::shaded:
    case MaterialView::normals:
    case MaterialView::height:
    case MaterialView::level_of_detail:
      return true;
    case MaterialView::clusters:
    case MaterialView::lobes:
    case MaterialView::residual:
      return material.info().model == MaterialModel::spmm;
  }
  unreachable();
}

Rgb level_color(float level) {
  constexpr std::array<Rgb, 7> ramp{{{0.25F, 0.45F, 1},
                                     {0.2F, 0.85F, 0.95F},
                                     {0.3F, 0.9F, 0.35F},
                                     {1, 0.92F, 0.25F},
                                     {1, 0.6F, 0.15F},
                                     {1, 0.25F, 0.2F},
                                     {0.75F, 0.3F, 0.9F}}};
  return ramp_color(ramp, level);
}

Image colored_normals(const Image& normals) {
  Image colors = encode_normals(normals);
  decode_srgb(colors.values());
  return colors;
}

Image colored_heights(const Image& heights) {
  constexpr std::array<Rgb, 4> ramp{
      {{0.08F, 0.06F, 0.3F}, {0.15F, 0.45F, 0.6F}, {0.4F, 0.78F, 0.45F}, {1, 0.95F, 0.4F}}};
  // A few stray texels must not take all the range, so it leaves out 0.5 % at each end.
  std::vector<float> sorted(heights.values().begin(), heights.values().end());
  std::ranges::sort(sorted);
  const float low = sorted[sorted.size() / 200];
  const float range = std::max(sorted[sorted.size() - 1 - sorted.size() / 200] - low, 1e-9F);
  Image colors(heights.width(), heights.height());
  for (int y = 0; y < colors.height(); ++y) {
    for (int x = 0; x < colors.width(); ++x)
      colors.set_rgb(x, y, ramp_color(ramp, 3 * (heights.at(x, y) - low) / range));
  }
  return colors;
}

Image colored_clusters(const Mixture& mixture) {
  Image colors(mixture.levels.width(), mixture.levels.height());
  for (int y = 0; y < colors.height(); ++y) {
    for (int x = 0; x < colors.width(); ++x)
      colors.set_rgb(x, y, part_color(mixture.texel(y * colors.width() + x)[record::cluster]));
  }
  return colors;
}

class FalseColorMaterial final : public MeasuredMaterial {
 public:
  /// If `is_lit`, its colours dim with the light's cosine, which shows the shape of a model.
  FalseColorMaterial(MeasuredMaterialPtr source, MaterialView view,
                     std::shared_ptr<const Image> map, bool is_lit)
      : source_(std::move(source)), view_(view), map_(std::move(map)), is_lit_(is_lit) {
    seam_ = seam_of(*source_);
    if (view == MaterialView::level_of_detail)
      brightness_ = std::max(luminance(material_color(*source_)), 1e-3F);
  }

  void evaluate(const ShadingPoints& points, std::span<const Vec3Batch> lights,
                std::span<RgbBatch> values, const ShadingOptions& options) const override {
    const ShadingOptions lobes_alone{0, options.simd};
    if (!map_)
      source_->evaluate(points, lights, values,
                        view_ == MaterialView::lobes ? lobes_alone : options);
    if (view_ == MaterialView::lobes) return;
    RgbBatch colors;
    for (std::size_t i = 0; i < points.count; ++i) colors.set(i, color_at(points, i));
    for (std::size_t l = 0; l < lights.size(); ++l) {
      if (view_ == MaterialView::residual)
        source_->evaluate(points, lights.subspan(l, 1), {&colors, 1}, lobes_alone);
      for (std::size_t i = 0; i < points.count; ++i) {
        const float cosine = is_lit_ ? std::max(lights[l].z[i], 0.0F) : 1;
        values[l].set(
            i, map_ ? colors.get(i) * cosine : combined(values[l].get(i), colors.get(i), cosine));
      }
    }
  }

  const MaterialInfo& info() const override { return source_->info(); }
  std::vector<Finding> describe() const override { return source_->describe(); }
  void write(ChunkWriter& chunks) const override { source_->write(chunks); }

 private:
  Rgb color_at(const ShadingPoints& points, std::size_t i) const {
    const MaterialInfo& tile = info();
    if (!map_) return level_color(std::log2(std::max(points.footprint[i] * tile.width, 1.0F)));
    Vec2 texel{(points.u[i] - std::floor(points.u[i])) * tile.width,
               (points.v[i] - std::floor(points.v[i])) * tile.height};
    if (seam_ != nullptr) texel = seam_->source(texel, points.dither.z[i]);
    return map_->rgb(wrap(static_cast<int>(texel.x), map_->width()),
                     wrap(static_cast<int>(texel.y), map_->height()));
  }

  /// `other` is the value of the lobes, or the level's colour.
  Rgb combined(Rgb value, Rgb other, float cosine) const {
    switch (view_) {
      case MaterialView::level_of_detail:
        return other * (tinted_brightness * luminance(value) / brightness_);
      case MaterialView::residual: {
        const Rgb residual = srgb_from_linear(value) - srgb_from_linear(other);
        return linear_from_srgb(max(grey(0.5F) + residual_gain * residual, {})) * cosine;
      }
      case MaterialView::shaded:
      case MaterialView::normals:
      case MaterialView::height:
      case MaterialView::clusters:
      case MaterialView::lobes:
        // These show a map, or the material's own values.
        break;
    }
    unreachable();
  }

  MeasuredMaterialPtr source_;
  MaterialView view_;
  std::shared_ptr<const Image> map_;
  bool is_lit_;
  const Seam* seam_ = nullptr;
  float brightness_ = 1;
};

}  // namespace

std::shared_ptr<const Image> FalseColors::map_for(const MeasuredMaterialPtr& material,
                                                  MaterialView view, const Progress& progress) {
  switch (view) {
    case MaterialView::normals:
      return shape_maps(material, progress).normals;
    case MaterialView::height:
      return shape_maps(material, progress).heights;
    case MaterialView::clusters:
      return std::make_shared<const Image>(
          colored_clusters(model_of(material)->model_if<SpmmMaterial>()->data()->mixture));
    case MaterialView::shaded:
    case MaterialView::lobes:
    case MaterialView::residual:
    case MaterialView::level_of_detail:
      return nullptr;
  }
  unreachable();
}

const FalseColors::Maps& FalseColors::shape_maps(const MeasuredMaterialPtr& material,
                                                 const Progress& progress) {
  const MeasuredMaterialPtr model = model_of(material);
  // Edits change only a relief's geometry. For other models, all edited versions share one entry.
  const auto* relief = model->model_if<ReliefMaterial>();
  const MeasuredMaterialPtr source = relief != nullptr ? model : with_edits(material, {});
  if (std::ranges::count(maps_, source, &Maps::source) == 0) {
    const ReliefGeometry found = shape_of(*source, progress);
    constexpr std::size_t max_kept = 16;
    if (maps_.size() == max_kept) maps_.erase(maps_.begin());
    maps_.push_back({source, std::make_shared<const Image>(colored_normals(found.normals)),
                     std::make_shared<const Image>(colored_heights(found.heights))});
  }
  return *std::ranges::find(maps_, source, &Maps::source);
}

Scene FalseColors::apply(Scene scene, MaterialView view, const Progress& progress) {
  if (view == MaterialView::shaded) return scene;
  const SurfacePtr plain = make_surface({.material = matte(neutral_albedo)});
  std::map<MeasuredMaterialPtr, MeasuredMaterialPtr> made;
  for (SurfacePtr& surface : scene.surfaces) {
    const std::vector<const MappedMaterial*> layers = mapped_materials_of(*surface);
    const auto measured = layers.empty() ? nullptr : layers[0]->material;
    if (!measured || !has_view(*measured, view)) {
      surface = plain;
      continue;
    }
    MeasuredMaterialPtr& colored = made[measured];
    if (!colored) {
      colored = std::make_shared<FalseColorMaterial>(measured, view,
                                                     map_for(measured, view, progress), true);
    }
    surface = make_surface({.material = MappedMaterial{colored, layers[0]->mapping}});
  }
  return scene;
}

Image FalseColors::slice(const MeasuredMaterialPtr& material, MaterialView view, Direction light,
                         Direction eye, const ShadingOptions& options, float lod,
                         const Progress& progress) {
  if (view == MaterialView::shaded) return trama::slice(*material, light, eye, options, lod);
  if (!has_view(*material, view)) {
    throw RequestError(material->info().source,
                       fmt::format("a {} material has no lobes, clusters or residual",
                                   name_of(material->info().model)),
                       "Fit the capture as a mixture");
  }
  const FalseColorMaterial colored(material, view, map_for(material, view, progress), false);
  return trama::slice(colored, light, eye, options, lod);
}

}  // namespace trama
