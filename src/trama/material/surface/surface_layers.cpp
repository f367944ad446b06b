// Flattens a Surface, which is a tree of mixes, into a list of weighted layers for one batch of
// points. Normal maps, bump, occlusion and the masks' weights are handed down the tree.

#include "trama/material/surface/surface_layers.h"

#include "trama/core/exhaustive.h"

namespace trama {

/// Filtering a mask leaves tiny weights where it should give zero. They are not worth a layer.
constexpr float min_layer_weight = 1e-6F;

void SurfaceLayers::collect(const Surface& surface, const TexturePoints& points,
                            const Vec3Batch& view, SimdTarget simd) {
  points_ = &points;
  view_ = &view;
  simd_ = simd;
  used_ = 0;
  is_mixed_ = emits_ = false;
  reader_.start(points);
  Inherited inherited;
  inherited.normal = points.normal;
  inherited.weight.fill(1);
  inherited.occlusion.fill(1);
  visit(surface, inherited);
}

void SurfaceLayers::visit(const Surface& surface, Inherited& inherited) {
  const std::size_t count = padded(points_->count);
  if (surface.normal_map) apply_normal_map(*surface.normal_map, *points_, inherited.normal);
  if (surface.bump) apply_bump(*surface.bump, *points_, inherited.normal);
  if (!is_constant(surface.occlusion, 1)) {
    const FloatBatch& open = reader_.read(surface.occlusion).rgb.x;
    for (std::size_t i = 0; i < count; ++i) inherited.occlusion[i] *= open[i];
  }
  if (!is_constant(surface.emission, 0)) {
    if (!emits_) emission_.fill({});
    emits_ = true;
    const RgbBatch& emitted = reader_.read(surface.emission).rgb;
    for (std::size_t i = 0; i < count; ++i) {
      emission_.set(i, emission_.get(i) + emitted.get(i) * inherited.weight[i]);
    }
  }
  std::visit(Overloaded{[&](const PlainMaterial& plain) { add_plain(plain, inherited); },
                        [&](const MappedMaterial& mapped) { add_mapped(mapped, inherited); },
                        [&](const SurfaceMix& mixed) { visit_mix(mixed, inherited); },
                        [](const Unlit&) {}},
             surface.material);
}

void SurfaceLayers::visit_mix(const SurfaceMix& mixed, const Inherited& inherited) {
  is_mixed_ = true;
  const std::size_t count = padded(points_->count);
  FloatBatch over;
  read(mixed.mask, over);
  for (std::size_t i = 0; i < count; ++i) over[i] = saturate(over[i]);
  if (!is_opaque(*mixed.under) || !is_opaque(*mixed.over)) {
    // A ray that stopped here met each of the two in proportion to its opacity.
    FloatBatch under_opacity;
    FloatBatch over_opacity;
    evaluate_opacity(*mixed.under, *points_, under_opacity);
    evaluate_opacity(*mixed.over, *points_, over_opacity);
    for (std::size_t i = 0; i < count; ++i) {
      const float stopped = mix(under_opacity[i], over_opacity[i], over[i]);
      if (stopped > 0) over[i] = saturate(over[i] * over_opacity[i] / stopped);
    }
  }
  for (const bool is_over : {false, true}) {
    Inherited part = inherited;
    for (std::size_t i = 0; i < count; ++i) part.weight[i] *= is_over ? over[i] : 1 - over[i];
    if (std::none_of(part.weight.begin(), part.weight.begin() + points_->count,
                     [](float weight) { return weight > min_layer_weight; })) {
      continue;
    }
    visit(is_over ? *mixed.over : *mixed.under, part);
  }
}

void SurfaceLayers::add_plain(const PlainMaterial& plain, const Inherited& inherited) {
  inputs_.has_gloss = !is_constant(plain.specular, 0) || !is_constant(plain.metalness, 0);
  inputs_.has_sheen = !is_constant(plain.sheen_color, 0);
  inputs_.ior = plain.ior;
  read(plain.base_color, inputs_.base_color);
  if (inputs_.has_gloss) {
    read(plain.metalness, inputs_.metalness);
    read(plain.roughness, inputs_.roughness);
    read(plain.specular, inputs_.specular);
    read(plain.specular_color, inputs_.specular_color);
    read(plain.anisotropy, inputs_.anisotropy);
  }
  if (inputs_.has_sheen) {
    read(plain.sheen_color, inputs_.sheen_color);
    read(plain.sheen_roughness, inputs_.sheen_roughness);
  }
  const FloatBatch* turns = is_constant(plain.anisotropy_turns, 0)
                                ? nullptr
                                : &reader_.read(plain.anisotropy_turns).rgb.x;
  SurfaceLayer& layer = add_layer(nullptr, inherited);
  layer.orient(points_->uv, inherited.normal, *view_, turns);
  layer.plain.prepare(inputs_, layer.points, simd_);
}

void SurfaceLayers::add_mapped(const MappedMaterial& mapped, const Inherited& inherited) {
  const float aspect = mapped.material->info().aspect();
  const int projections = projection_count(mapped.mapping);
  is_mixed_ |= projections > 1;
  UvBatch uv;
  for (int projection = 0; projection < projections; ++projection) {
    FloatBatch shares;
    if (projections > 1 && !projection_weights(mapped.mapping, *points_, projection, shares))
      continue;
    SurfaceLayer& layer = add_layer(mapped.material.get(), inherited);
    if (projections > 1) {
      for (std::size_t i = 0; i < padded(points_->count); ++i) layer.weight[i] *= shares[i];
    }
    map_points(mapped.mapping, *points_, uv, projection);
    layer.orient(uv, inherited.normal, *view_, nullptr);
    layer.place(*points_, uv, aspect);
  }
}

SurfaceLayer& SurfaceLayers::add_layer(const Material* material, const Inherited& inherited) {
  if (used_ == layers_.size()) layers_.emplace_back();
  SurfaceLayer& layer = layers_[used_++];
  layer.material = material;
  layer.simd = simd_;
  layer.points.count = points_->count;

  layer.weight = inherited.weight;
  layer.occlusion = inherited.occlusion;
  return layer;
}

void SurfaceLayers::read(const Texture& texture, FloatBatch& values) {
  if (!texture.node) return values.fill(texture.color.x);
  values = reader_.read(texture).rgb.x;
}

void SurfaceLayers::read(const Texture& texture, RgbBatch& values) {
  if (!texture.node) return values.fill(texture.color);
  values = reader_.read(texture).rgb;
}

}  // namespace trama
