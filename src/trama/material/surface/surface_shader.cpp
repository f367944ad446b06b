// The BSDF of a whole Surface: the weighted sum of its layers' BSDFs, each in its own frame.
// Sampling chooses one layer by its weight, so the pdf is the same weighted sum of the layers'
// pdfs.

#include "trama/material/surface/surface_shader.h"

#include "trama/material/surface/surface_layers.h"

namespace trama {
namespace {

/// Lights that go to a material in one call, and so share the work that does not depend on them.
constexpr std::size_t light_group = 16;

}  // namespace

struct SurfaceShader::State {
  SurfaceLayers surface;
  std::array<Vec3Batch, light_group> local_lights{};
  std::array<RgbBatch, light_group> values{};
  Vec3Batch directions{};
  FloatBatch numbers{};
  ShadingOptions options;
  std::size_t count = 0;

  /// Evaluates as many of local_lights as there are `results`.
  void evaluate(const SurfaceLayer& layer, std::span<RgbBatch> results) const {
    layer.bsdf().evaluate(layer.points, std::span(local_lights).first(results.size()), results,
                          options);
  }

  void add_prefiltered(const SurfaceLayer& layer, const Environment& environment,
                       const FloatBatch& weights, RgbBatch& sums) {
    diffuse_light(environment, count, layer.normal, values[0], options.simd);
    layer.add(values[0], weights, &layer.plain.broad_albedo, sums);
    if (!layer.plain.has_gloss) return;
    layer.mirror_view(&layer.plain.roughness, directions);
    specular_light(environment, count, directions, layer.plain.roughness, values[0], options.simd);
    layer.add(values[0], weights, &layer.plain.gloss_albedo, sums);
  }

  void add_lit(const SurfaceLayer& layer, std::span<const DistantLight> lights,
               const FloatBatch& weights, RgbBatch& sums) {
    for (std::size_t first = 0; first < lights.size(); first += light_group) {
      const auto group = lights.subspan(first, std::min(light_group, lights.size() - first));
      for (std::size_t k = 0; k < group.size(); ++k) {
        directions.fill(group[k].direction);
        layer.to_local(directions, local_lights[k]);
      }
      evaluate(layer, std::span(values).first(group.size()));
      for (std::size_t k = 0; k < group.size(); ++k) {
        directions.fill(group[k].color);
        layer.add(values[k], weights, &directions, sums);
      }
    }
  }
};

SurfaceShader::SurfaceShader() : state_(std::make_unique<State>()) {}
SurfaceShader::~SurfaceShader() = default;
SurfaceShader::SurfaceShader(SurfaceShader&&) noexcept = default;
SurfaceShader& SurfaceShader::operator=(SurfaceShader&&) noexcept = default;

void SurfaceShader::prepare(const Surface& surface, const TexturePoints& points,
                            const Vec3Batch& view, const ShadingOptions& options) {
  state_->options = options;
  state_->count = points.count;
  state_->surface.collect(surface, points, view, options.simd);
}

void SurfaceShader::evaluate(std::span<const Vec3Batch> lights, std::span<RgbBatch> values) {
  State& state = *state_;
  const bool is_single = state.surface.is_single();
  for (std::size_t first = 0; first < lights.size(); first += light_group) {
    const std::size_t size = std::min(light_group, lights.size() - first);
    const std::span<RgbBatch> sums = values.subspan(first, size);
    if (!is_single) std::ranges::fill(sums, RgbBatch{});
    for (const SurfaceLayer& layer : state.surface.layers()) {
      for (std::size_t k = 0; k < size; ++k)
        layer.to_local(lights[first + k], state.local_lights[k]);
      state.evaluate(layer, is_single ? sums : std::span(state.values).first(size));
      if (is_single) break;
      for (std::size_t k = 0; k < size; ++k)
        layer.add(state.values[k], layer.weight, nullptr, sums[k]);
    }
  }
}

void SurfaceShader::sample(const Vec3Batch& random, Vec3Batch& lights) {
  State& state = *state_;
  const auto draw = [&](const SurfaceLayer& layer, const Vec3Batch& numbers, Vec3Batch& drawn) {
    Vec3Batch& local = state.local_lights[0];
    layer.bsdf().sample(layer.points, numbers, local, state.options);
    layer.to_world(local, drawn);
  };
  if (state.surface.is_single()) return draw(state.surface.layers()[0], random, lights);

  // The third number chooses a layer by its weight, and is stretched to serve that layer again.
  lights.fill({});
  FloatBatch left = random.z;
  Vec3Batch numbers = random;
  for (const SurfaceLayer& layer : state.surface.layers()) {
    for (std::size_t i = 0; i < state.count; ++i) {
      numbers.z[i] = std::clamp(left[i] / std::max(layer.weight[i], 1e-20F), 0.0F, 0.9999999F);
    }
    draw(layer, numbers, state.directions);
    for (std::size_t i = 0; i < state.count; ++i) {
      if (left[i] >= 0 && left[i] < layer.weight[i]) lights.set(i, state.directions.get(i));
      left[i] -= layer.weight[i];
    }
  }
}

void SurfaceShader::pdf(const Vec3Batch& lights, FloatBatch& pdfs) {
  State& state = *state_;
  Vec3Batch& local = state.local_lights[0];
  pdfs.fill(0);
  for (const SurfaceLayer& layer : state.surface.layers()) {
    layer.to_local(lights, local);
    layer.bsdf().pdf(layer.points, local, state.numbers, state.options);
    for (std::size_t i = 0; i < state.count; ++i) {
      pdfs[i] += local.z[i] > 0 ? layer.weight[i] * state.numbers[i] : 0;
    }
  }
}

bool SurfaceShader::mirror(RgbBatch& reflectance, Vec3Batch& directions) {
  State& state = *state_;
  FloatBatch& strongest = state.numbers;
  bool has_mirror = false;
  for (const SurfaceLayer& layer : state.surface.layers()) {
    if (!layer.is_plain() || !layer.plain.has_mirror) continue;
    const RgbBatch& share = layer.plain.mirror_albedo;
    if (!has_mirror) {
      reflectance.fill({});
      strongest.fill(-1);
      has_mirror = true;
    }
    layer.add(share, layer.weight, nullptr, reflectance);
    // One ray serves all layers, and follows the one that reflects most.
    layer.mirror_view(nullptr, state.directions);
    for (std::size_t i = 0; i < padded(state.count); ++i) {
      const float strength = max_component(share.get(i)) * layer.weight[i];
      if (strength < strongest[i]) continue;
      strongest[i] = strength;
      directions.set(i, state.directions.get(i));
    }
  }
  return has_mirror;
}

bool SurfaceShader::emission(RgbBatch& radiance) const {
  const RgbBatch* emitted = state_->surface.emission();
  if (emitted != nullptr) radiance = *emitted;
  return emitted != nullptr;
}

void SurfaceShader::reflect(const Environment& environment, std::span<const DistantLight> lights,
                            RgbBatch& radiance) {
  State& state = *state_;
  FloatBatch& weights = state.numbers;
  radiance.fill({});
  for (const SurfaceLayer& layer : state.surface.layers()) {
    for (std::size_t i = 0; i < batch_size; ++i) weights[i] = layer.weight[i] * layer.occlusion[i];
    if (!layer.is_plain()) {
      state.add_lit(layer, lights, weights, radiance);
    } else {
      state.add_prefiltered(layer, environment, weights, radiance);
    }
  }
}

void SurfaceShader::albedo(RgbBatch& colors) {
  State& state = *state_;
  colors.fill({});
  for (const SurfaceLayer& layer : state.surface.layers()) {
    if (layer.is_plain()) {
      layer.add(layer.plain.broad_albedo, layer.weight, nullptr, colors);
      if (layer.plain.has_gloss) layer.add(layer.plain.gloss_albedo, layer.weight, nullptr, colors);
      continue;
    }
    // Four lights at 45 degrees, which is the middle of the cosine-weighted hemisphere.
    constexpr int lights = 4;
    for (int k = 0; k < lights; ++k) {
      state.local_lights[k].fill(cosine_direction(0.5F, (k + 0.5F) / lights));
    }
    state.evaluate(layer, std::span(state.values).first(lights));
    state.directions.fill(grey(std::numbers::sqrt2_v<float> / lights));
    for (int k = 0; k < lights; ++k)
      layer.add(state.values[k], layer.weight, &state.directions, colors);
  }
}

}  // namespace trama
