// Measures what a bake lost: the PSNR of the maps against the material or its capture, beside that
// of a single photograph used as a texture.
#include <numeric>

#include "trama/core/parallel.h"
#include "trama/export/bake/baker.h"
#include "trama/fit/brick_kernels.h"
#include "trama/fit/measures/compare.h"
#include "trama/material/material_capture.h"

namespace trama {
namespace {

/// Dividing a photograph by a smaller cosine of its light would mostly amplify noise.
constexpr float min_light_cosine = 0.1F;
/// The pairs of directions that maps are scored on. More give a steadier figure, and take longer.
constexpr int scored_pairs = 512;
/// These bound the block that a thread compares at once, and with it the memory: its texels where
/// the capture is stored by texel, its shots, and the product of the two.
constexpr int max_block_texels = 2048;
constexpr int max_block_shots = 32;
constexpr int max_block_samples = 1'100'000;

/// A photograph used as a diffuse texture.
class MattePhotograph final : public Material {
 public:
  MattePhotograph(Image photograph, Direction light)
      : photograph_(std::move(photograph)),
        gain_(1 / std::max(unit_vector(light).z, min_light_cosine)) {}

  void evaluate(const ShadingPoints& points, std::span<const Vec3Batch> lights,
                std::span<RgbBatch> values, const ShadingOptions& /*options*/) const override {
    for (std::size_t i = 0; i < points.count; ++i) {
      const Rgb color =
          photograph_.rgb(points.u[i] * photograph_.width(), points.v[i] * photograph_.height()) *
          gain_;
      for (std::size_t k = 0; k < lights.size(); ++k)
        values[k].set(i, color * std::max(lights[k].z[i], 0.0F));
    }
  }

 private:
  Image photograph_;
  float gain_;
};

/// A flat material, laid on heights.
class Displaced final : public Material {
 public:
  Displaced(const Material& flat, const Image& heights) : flat_(flat), parallax_({heights}) {}

  void evaluate(const ShadingPoints& points, std::span<const Vec3Batch> lights,
                std::span<RgbBatch> values, const ShadingOptions& options) const override {
    ShadingPoints moved = points;
    parallax_.to_texels(moved);
    flat_.evaluate(moved, lights, values, options);
  }

 private:
  const Material& flat_;
  Parallax parallax_;
};

/// The PSNR of each material, from one pass over the reference.
std::vector<double> psnrs_db(const Capture& reference,
                             const std::vector<const Material*>& materials,
                             const Progress& progress) {
  const CaptureInfo& info = reference.info();
  std::vector<MaterialCapture> shaded;
  shaded.reserve(materials.size());
  for (const Material* material : materials) shaded.emplace_back(*material, info);
  const std::size_t texels = info.texel_count();
  const std::size_t run_texels =
      reference.access() == Capture::Access::by_shot ? texels : max_block_texels;
  const std::size_t run_shots =
      std::clamp<std::size_t>(max_block_samples / run_texels, 1, max_block_shots);
  std::vector errors(materials.size(), std::vector<double>(info.shots.size()));
  const auto compare_shots = [&](std::size_t begin, std::size_t end) {
    std::vector<float> expected;
    std::vector<float> got;
    for (std::size_t first = 0; first < texels; first += run_texels) {
      const SampleBlock block{begin, end - begin, first, std::min(run_texels, texels - first)};
      expected.resize(3 * block.shot_count * block.texel_count);
      got.resize(expected.size());
      reference.read(block, expected);
      for (std::size_t m = 0; m < shaded.size(); ++m) {
        shaded[m].read(block, got);
        errors[m][begin] += encoded_squared_error(expected, got);
      }
    }
  };
  parallel_runs(info.shots.size(), run_shots, compare_shots, progress.part(0, 1, "comparing"));
  std::vector<double> scores;
  scores.reserve(errors.size());
  for (const std::vector<double>& error : errors) {
    scores.push_back(
        psnr_db(std::reduce(error.begin(), error.end()) / (3.0 * texels * error.size())));
  }
  return scores;
}

/// `material` is null where it is itself the reference.
BakeScore score_against(const Capture& reference, const StandardMaps& maps,
                        const MattePhotograph& photograph, const Material* material,
                        const Progress& progress) {
  const auto flat = shade_maps(maps);
  const Displaced displaced(*flat, maps.height);
  std::vector<const Material*> materials{flat.get(), &photograph};
  if (material != nullptr) materials.push_back(material);
  if (maps.follows_heights) materials.push_back(&displaced);
  const std::vector<double> scores = psnrs_db(reference, materials, progress);
  BakeScore score{scores[0], scores[1]};
  if (material != nullptr) score.material_db = scores[2];
  if (maps.follows_heights) score.displaced_db = scores.back();
  return score;
}

}  // namespace

BakeScore score_maps(const StandardMaps& maps, const MeasuredMaterial& material,
                     const Progress& progress) {
  const MaterialInfo& info = material.info();
  const Direction light = std::ranges::min(info.lights, {}, &Direction::theta_deg);
  const Direction view = std::ranges::min(info.views, {}, &Direction::theta_deg);
  const MattePhotograph photograph(slice(material, light, view), light);
  const MaterialCapture reference(material, spread_shots(info, scored_pairs, 0.5));
  return score_against(reference, maps, photograph, nullptr, progress);
}

BakeScore score_maps(const StandardMaps& maps, const MeasuredMaterial& material,
                     const Capture& capture, const Progress& progress) {
  const CaptureInfo& info = capture.info();
  require_same_size(info, material.info());
  const auto top = std::ranges::min_element(info.shots, {}, [&](Shot shot) {
    return std::pair(info.views[shot.view].theta_deg, info.lights[shot.light].theta_deg);
  });
  const MattePhotograph photograph(read_shot(capture, top - info.shots.begin()),
                                   info.lights[top->light]);
  return score_against(capture, maps, photograph, &material, progress);
}

}  // namespace trama
