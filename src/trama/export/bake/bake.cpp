#include "trama/export/bake/baker.h"
#include "trama/export/bake/occlusion.h"
#include "trama/material/editing.h"
#include "trama/material/relief/height_fields.h"
#include "trama/material/relief/relief_material.h"

namespace trama {
namespace {

using namespace unknown;

constexpr int fitted_pairs = 324;
constexpr int top_view_lights = 81;

TexelFit first_settings(const MaterialInfo& info, TargetBrdf brdf, bool has_normals) {
  TexelFit fit{.brdf = brdf, .steps = 20};
  fit.usual[roughness] = fit.usual[sheen_shape] = 0.6F;
  fit.usual[specular] = 0.5F;
  // Enough to keep the maps clean. Metal must earn its place: people do not expect it in cloth,
  // and viewers differ most in how bright they make rough metal.
  fit.stiffness[tilt_x] = fit.stiffness[tilt_y] = 1e-5F;
  fit.stiffness[roughness] = fit.stiffness[sheen_shape] = 5e-4F;
  fit.stiffness[stretch_x] = fit.stiffness[stretch_y] = 5e-4F;
  for (const int k : {specular, sheen_red, sheen_green, sheen_blue}) fit.stiffness[k] = 1e-4F;
  fit.stiffness[metalness] = 4e-3F;

  fit.is_fixed[tilt_x] = fit.is_fixed[tilt_y] = has_normals;
  fit.is_fixed[sheen_green] = fit.is_fixed[sheen_blue] = brdf == TargetBrdf::principled;
  // Sheen shows towards the edges, of which a view from the top says nothing.
  if (std::ranges::max(info.views, {}, &Direction::theta_deg).theta_deg < 25) {
    for (const int k : {sheen_shape, sheen_red, sheen_green, sheen_blue}) fit.is_fixed[k] = true;
  }
  return fit;
}

/// Fits the colours and normals again, to the top view alone.
std::vector<Unknowns> fit_top_view(const MeasuredMaterial& material, TexelFit settings,
                                   const std::vector<Unknowns>& texels, const Progress& progress) {
  MaterialInfo info = material.info();
  info.views = {std::ranges::min(info.views, {}, &Direction::theta_deg)};
  for (int k = roughness; k < count; ++k) settings.is_fixed[k] = k < red || k > blue;
  settings.steps = 3;
  return Baker(material, spread_shots(info, top_view_lights, 0), settings)
      .fit_all([&](std::size_t i, Unknowns& unknowns) { unknowns = texels[i]; }, progress);
}

double mean_of(const std::vector<Unknowns>& texels, int k) {
  double sum = 0;
  for (const Unknowns& texel : texels) sum += texel[k];
  return sum / texels.size();
}

/// Brings the texels towards the top view's, but keeps their mean colour and tilt, which serve all
/// views.
void sharpen(const std::vector<Unknowns>& top, float amount, std::vector<Unknowns>& texels) {
  for (const int k : {tilt_x, tilt_y, red, green, blue}) {
    const double wanted = mean_of(texels, k);
    const double found = mean_of(top, k);
    for (std::size_t i = 0; i < texels.size(); ++i) {
      const double sharp = k < red ? top[i][k] - found + wanted
                                   : (top[i][k] + 1e-4) * (wanted + 1e-4) / (found + 1e-4) - 1e-4;
      texels[i][k] = mix(texels[i][k], sharp, amount);
    }
  }
}

/// The normals without their mean tilt, which comes from the nap of a cloth and not from its shape.
Image level_normals(const std::vector<Unknowns>& texels, int width, int height) {
  const float mean_x = mean_of(texels, tilt_x);
  const float mean_y = mean_of(texels, tilt_y);
  Image normals(width, height);
  for (std::size_t i = 0; i < texels.size(); ++i) {
    normals.set_rgb(i % width, i / width,
                    normalize({texels[i][tilt_x] - mean_x, texels[i][tilt_y] - mean_y, 1}));
  }
  return normals;
}

StandardMaps maps_of(const std::vector<Unknowns>& texels, const TexelFit& settings, int width,
                     int height) {
  StandardMaps maps{.brdf = settings.brdf};
  maps.base_color = maps.normal = Image(width, height);
  maps.sheen = Image(width, height, settings.brdf == TargetBrdf::gltf ? 3 : 1);
  maps.roughness = maps.metalness = maps.specular = maps.sheen_shape = maps.anisotropy =
      maps.anisotropy_turns = Image(width, height, 1);
  const float usual_turns = anisotropy_turns(settings.usual);
  for (std::size_t i = 0; i < texels.size(); ++i)
    store_texel(texels[i], usual_turns, i % width, i / width, maps);
  return maps;
}

}  // namespace

StandardMaps bake_maps(const MeasuredMaterial& material, const MapOptions& options,
                       const Progress& progress) {
  const MaterialInfo& info = material.info();
  const MeasuredMaterialPtr model = model_of({MeasuredMaterialPtr(), &material});
  const auto* relief = dynamic_cast<const ReliefMaterial*>(model.get());
  const ReliefGeometry* geometry = relief != nullptr ? &relief->data().geometry : nullptr;
  const auto keep_normal = [&](std::size_t i, Unknowns& unknowns) {
    if (geometry == nullptr) return;
    const Vec3 normal = geometry->normals.rgb(i % info.width, i / info.width);
    unknowns[tilt_x] = normal.x / normal.z;
    unknowns[tilt_y] = normal.y / normal.z;
  };

  // Some texels are fitted at length, so that the rest can start from what is usual among them.
  const CaptureInfo shots = spread_shots(info, fitted_pairs, 0);
  TexelFit settings = first_settings(info, options.brdf, geometry != nullptr);
  settings.usual =
      Baker(material, shots, settings).median(keep_normal, progress.part(0, 0.05, "baking"));
  // Few shots leave time for more steps, which the sharp highlights of a single view need.
  settings.steps = std::min<int>(5 * fitted_pairs / shots.shots.size(), 15);
  std::vector<Unknowns> texels =
      Baker(material, shots, settings).fit_all(keep_normal, progress.part(0.05, 0.85, "baking"));

  Image shape;
  if (info.views.size() > 1) {
    const auto top = fit_top_view(material, settings, texels, progress.part(0.85, 0.95, "baking"));
    sharpen(top, options.sharpness, texels);
    shape = level_normals(top, info.width, info.height);
  } else {
    shape = level_normals(texels, info.width, info.height);
  }
  StandardMaps maps = maps_of(texels, settings, info.width, info.height);
  const bool periodic = geometry != nullptr ? geometry->periodic : edges_meet(shape);
  maps.height = geometry != nullptr ? geometry->heights : heights_of_normals(shape, {periodic});
  maps.occlusion = relative_occlusion(maps.height, periodic);
  return maps;
}

}  // namespace trama
