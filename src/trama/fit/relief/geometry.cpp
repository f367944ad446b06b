// Recovers the shape of a sample. Photometric stereo gives normals, a Poisson equation integrates
// them to heights, and stereo matching between the views corrects the heights' low frequencies.

#include "trama/fit/relief/geometry.h"

#include "trama/fit/relief/normals.h"
#include "trama/fit/relief/stereo.h"
#include "trama/material/relief/height_fields.h"

namespace trama::relief {
namespace {

/// Trust in a normal rises between these shares of a bright texel's albedo (the 95th percentile).
constexpr float untrusted_albedo = 0.002F;
constexpr float trusted_albedo = 0.02F;
/// The first guess at the reflectance, which only serves to calibrate the depth. Some ambient light
/// and a soft penumbra keep a misplaced shadow from costing too much.
constexpr float first_ambient_share = 0.08F;
constexpr float first_penumbra = 0.25F;
/// How far stereo matching looks above and below the heights. A longer reach finds larger errors,
/// but spreads the same number of candidates more thinly.
constexpr float min_reach_texels = 4.0F;
constexpr float max_reach_texels = 12.0F;
/// The weight of a certain match. Parallax then decides wavelengths above about 60 texels (see
/// IntegrationOptions), and the normals decide shorter ones.
constexpr float anchor_weight = 0.01F;

/// A mask or a black backdrop has no normals worth following. Flattens those, and returns how far
/// each normal can be trusted.
Image discount_dark_texels(MatteFit& matte) {
  std::vector<float> sorted(matte.albedo.values().begin(), matte.albedo.values().end());
  const auto bright = sorted.begin() + static_cast<std::ptrdiff_t>(sorted.size() * 19 / 20);
  std::nth_element(sorted.begin(), bright, sorted.end());
  Image confidence = matte.albedo;
  for (int y = 0; y < confidence.height(); ++y) {
    for (int x = 0; x < confidence.width(); ++x) {
      const float trust =
          smoothstep(untrusted_albedo, trusted_albedo, matte.albedo.at(x, y) / (*bright + 1e-12F));
      confidence.at(x, y) = trust;
      matte.normals.set_rgb(x, y, normalize(mix({0, 0, 1}, matte.normals.rgb(x, y), trust)));
    }
  }
  return confidence;
}

ReliefReflectance matte_reflectance(const Image& albedo) {
  const Image black(albedo.width(), albedo.height());
  ReliefReflectance maps{
      black, black, black, {albedo.width(), albedo.height(), 1, 0.5F}, first_penumbra};
  for (std::size_t i = 0; i < black.values().size(); ++i) {
    maps.diffuse.values()[i] = albedo.values()[i / 3];
    maps.ambient.values()[i] = first_ambient_share * albedo.values()[i / 3];
  }
  return maps;
}

/// Four standard deviations of the heights, in texels.
float typical_depth(const Image& heights) {
  double sum = 0;
  for (const float height : heights.values()) sum += square(height * heights.width());
  return static_cast<float>(4 * std::sqrt(sum / heights.pixel_count()));
}

/// Small errors in the normals add up to large, smooth errors in the heights. So the heights are
/// integrated again, anchored to those that stereo matching finds.
Image heights_with_parallax(const Stereo& stereo, ReliefGeometry geometry, const Image& confidence,
                            const Progress& progress) {
  float reach = std::clamp(typical_depth(geometry.heights), min_reach_texels, max_reach_texels);
  constexpr int rounds = 2;
  for (int round = 0; round < rounds; ++round, reach /= 2) {
    progress.report(static_cast<double>(round) / rounds);
    Stereo::Match match = stereo.search(geometry, reach);
    for (float& weight : match.certainty.values()) weight *= anchor_weight;
    geometry.heights = heights_of_normals(
        geometry.normals,
        {geometry.periodic, &confidence, &match.heights, &match.certainty, progress});
  }
  return geometry.heights;
}

}  // namespace

ReliefData fit_geometry(const Photos& photos, const Progress& progress) {
  ReliefGeometry geometry{{photos.width, photos.height, 1}};
  Image confidence;
  Image albedo;
  // The second round knows from the first where the shadows fall, and where an oblique guide sees
  // each texel.
  constexpr int rounds = 2;
  for (int round = 0; round < rounds; ++round) {
    MatteFit matte =
        fit_normals(photos, make_height_table(geometry),
                    progress.part(0.25 * round, 0.25 * (round + 1), "finding normals"));
    confidence = discount_dark_texels(matte);
    if (round == 0) geometry.periodic = edges_meet(matte.normals) && edges_meet(matte.albedo);
    geometry.normals = std::move(matte.normals);
    albedo = std::move(matte.albedo);
    geometry.heights = heights_of_normals(
        geometry.normals,
        {.periodic = geometry.periodic, .confidence = &confidence, .progress = progress});
  }
  const Stereo stereo(photos);
  if (stereo.usable()) {
    geometry.heights = heights_with_parallax(stereo, geometry, confidence,
                                             progress.part(0.5, 1, "matching views"));
  }
  return {std::move(geometry), matte_reflectance(albedo)};
}

}  // namespace trama::relief
