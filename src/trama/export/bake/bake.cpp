// Bakes a measured material into standard texture maps. It finds the heights, fits a sample of
// texels to learn what is usual for the material, fits every texel from there, and brings back some
// of the top view's detail. docs/export.md describes the steps.
#include "trama/export/bake/baker.h"
#include "trama/export/bake/occlusion.h"
#include "trama/fit/relief/fit_relief.h"
#include "trama/material/edits/editing.h"
#include "trama/material/material_capture.h"
#include "trama/material/relief/relief_material.h"

namespace trama {
namespace {

using namespace unknown;

/// The pairs of light and view that each texel is fitted to: four lights for each view of a capture
/// with 81 of each. The time of a bake grows in proportion.
constexpr int fitted_pairs = 324;
constexpr int top_view_lights = 81;

/// Levenberg-Marquardt steps. The survey starts far from the answer, but has few texels. The main
/// fit starts from the survey's median. The top view's changes only colours and normals.
constexpr int survey_steps = 20;
constexpr int main_steps = 5;
constexpr int max_main_steps = 15;
constexpr int top_view_steps = 3;

/// Where the survey starts: a fairly rough non-metal.
constexpr float initial_roughness = 0.6F;
constexpr float initial_specular = 0.5F;

/// The weights of the regularisation. More gives cleaner maps, and less a closer fit.
constexpr float tilt_stiffness = 1e-5F;
constexpr float shape_stiffness = 5e-4F;
constexpr float strength_stiffness = 1e-4F;
/// Metalness is held back most: people do not expect it in cloth, and viewers differ most in how
/// bright they make rough metal.
constexpr float metalness_stiffness = 4e-3F;

/// Sheen shows at grazing angles, so it is fitted only if some view is this far from the normal.
constexpr int min_sheen_view_deg = 25;
/// Added to colours before their ratio is taken, so that black does not divide by zero.
constexpr double black_offset = 1e-4;

TexelFit first_settings(const MaterialInfo& info, TargetBrdf brdf, bool has_normals) {
  TexelFit fit{.brdf = brdf, .steps = survey_steps};
  fit.usual[roughness] = fit.usual[sheen_shape] = initial_roughness;
  fit.usual[specular] = initial_specular;
  fit.stiffness[tilt_x] = fit.stiffness[tilt_y] = tilt_stiffness;
  fit.stiffness[roughness] = fit.stiffness[sheen_shape] = shape_stiffness;
  fit.stiffness[stretch_x] = fit.stiffness[stretch_y] = shape_stiffness;
  for (const int k : {specular, sheen_red, sheen_green, sheen_blue})
    fit.stiffness[k] = strength_stiffness;
  fit.stiffness[metalness] = metalness_stiffness;

  fit.is_fixed[tilt_x] = fit.is_fixed[tilt_y] = has_normals;
  fit.is_fixed[sheen_green] = fit.is_fixed[sheen_blue] = !has_sheen_color(brdf);
  if (std::ranges::max(info.views, {}, &Direction::theta_deg).theta_deg < min_sheen_view_deg) {
    for (const int k : {sheen_shape, sheen_red, sheen_green, sheen_blue}) fit.is_fixed[k] = true;
  }
  return fit;
}

/// Fits the colours and normals again, to the top view alone.
std::vector<Unknowns> fit_top_view(const MeasuredMaterial& material, const Parallax* parallax,
                                   TexelFit settings, const std::vector<Unknowns>& texels,
                                   const Progress& progress) {
  MaterialInfo info = material.info();
  info.views = {std::ranges::min(info.views, {}, &Direction::theta_deg)};
  for (int k = roughness; k < count; ++k) settings.is_fixed[k] = k < red || k > blue;
  settings.steps = top_view_steps;
  return Baker(material, parallax, spread_shots(info, top_view_lights, 0), settings)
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
      const double sharp =
          k < red ? top[i][k] - found + wanted
                  : (top[i][k] + black_offset) * (wanted + black_offset) / (found + black_offset) -
                        black_offset;
      texels[i][k] = mix(texels[i][k], sharp, amount);
    }
  }
}

StandardMaps maps_of(const std::vector<Unknowns>& texels, const TexelFit& settings, int width,
                     int height) {
  StandardMaps maps{.brdf = settings.brdf};
  maps.base_color = maps.normal = Image(width, height);
  maps.sheen = Image(width, height, has_sheen_color(settings.brdf) ? 3 : 1);
  maps.roughness = maps.metalness = maps.specular = maps.sheen_shape = maps.anisotropy =
      maps.anisotropy_turns = Image(width, height, 1);
  const float usual_turns = anisotropy_turns(settings.usual);
  for (std::size_t i = 0; i < texels.size(); ++i)
    store_texel(texels[i], usual_turns, i % width, i / width, maps);
  return maps;
}

}  // namespace

ReliefGeometry shape_of(const MeasuredMaterial& material, const Progress& progress) {
  const auto* relief = material.model_if<ReliefMaterial>();
  return relief ? relief->data().geometry : fit_shape(MaterialCapture(material), progress);
}

StandardMaps bake_maps(const MeasuredMaterial& material, const MapOptions& options,
                       const Progress& progress) {
  const MaterialInfo& info = material.info();
  const ReliefGeometry shape = shape_of(material, progress.part(0, 0.3));
  const bool keeps_normals = material.model_if<ReliefMaterial>() != nullptr;
  const auto keep_normal = [&](std::size_t i, Unknowns& unknowns) {
    if (!keeps_normals) return;
    const Vec3 normal = shape.normals.rgb(i % info.width, i / info.width);
    unknowns[tilt_x] = normal.x / normal.z;
    unknowns[tilt_y] = normal.y / normal.z;
  };

  // Some texels are fitted at length, so that the rest can start from what is usual among them.
  const CaptureInfo shots = spread_shots(info, fitted_pairs, 0);
  TexelFit settings = first_settings(info, options.brdf, keeps_normals);
  const auto survey = [&](const Parallax* parallax) {
    return Baker(material, parallax, shots, settings)
        .survey(keep_normal, progress.part(0.3, 0.3, "baking"));
  };
  const Parallax heights(shape);
  const Parallax* parallax = nullptr;
  Baker::Survey usual = survey(nullptr);
  if (options.displaced && info.views.size() > 1) {
    if (const Baker::Survey displaced = survey(&heights); displaced.cost < usual.cost) {
      usual = displaced;
      parallax = &heights;
    }
  }
  settings.usual = usual.median;
  // Few shots leave time for more steps, which the sharp highlights of a single view need.
  settings.steps = std::min<int>(main_steps * fitted_pairs / shots.shots.size(), max_main_steps);
  std::vector<Unknowns> texels = Baker(material, parallax, shots, settings)
                                     .fit_all(keep_normal, progress.part(0.3, 0.9, "baking"));
  if (info.views.size() > 1 && options.sharpness > 0) {
    sharpen(fit_top_view(material, parallax, settings, texels, progress.part(0.9, 1, "baking")),
            options.sharpness, texels);
  }

  StandardMaps maps = maps_of(texels, settings, info.width, info.height);
  maps.height = shape.heights;
  maps.follows_heights = parallax != nullptr;
  maps.occlusion = relative_occlusion(shape.heights, shape.periodic);
  return maps;
}

}  // namespace trama
