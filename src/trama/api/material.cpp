#include "trama/api/material.h"

#include <fmt/core.h>

#include "trama/api/convert.h"
#include "trama/image/image_file.h"
#include "trama/material/container/material_file.h"
#include "trama/material/edits/editing.h"
#include "trama/material/material_capture.h"

namespace trama::api {
namespace {

/// Numbers between these lie safely within the range of floats.
constexpr float tiny = 1e-30F;
constexpr float huge = 1e30F;
/// In tile widths. One tile already reads the coarsest level, so this only keeps products finite.
constexpr float max_footprint = 1e6F;

/// Clamps random numbers to [0, 1).
Vec3 below_one(Vector numbers) {
  constexpr float one_minus_epsilon = 0.99999994F;
  return min(max(to_vec3(numbers), {}), grey(one_minus_epsilon));
}

/// Unlike normalize(), it leaves a vector without length at zero, which is no light at all.
Vec3 unit_or_zero(Vector vector) {
  const Vec3 v = to_vec3(vector);
  const float squared = dot(v, v);
  if (squared > tiny && squared < huge) return v * (1 / std::sqrt(squared));
  // The square has overflowed or lost its precision, so the vector is scaled first.
  const float largest = std::max(max_component(v), -min_component(v));
  return largest > tiny ? normalize(v / largest) : Vec3{};
}

/// Calls `shade(batch, its vectors, first)` for each batch of the points.
template <Vec3 (*convert)(Vector), typename Shade>
void for_each_batch(std::span<const Point> points, std::span<const Vector> vectors,
                    std::size_t results, const Shade& shade) {
  if (vectors.size() != points.size() || results != points.size()) {
    throw RequestError("",
                       fmt::format("{} points come with {} vectors and {} results", points.size(),
                                   vectors.size(), results),
                       "Give one of each for every point");
  }
  ShadingPoints batch;
  Vec3Batch converted{};
  for (std::size_t first = 0; first < points.size(); first += batch_size) {
    batch.count = std::min(batch_size, points.size() - first);
    for (std::size_t i = 0; i < batch.count; ++i) {
      const Point& point = points[first + i];
      if (!is_finite({point.u, point.v, point.footprint}) || !is_finite(to_vec3(point.view)) ||
          !is_finite(to_vec3(point.dither)) || !is_finite(to_vec3(vectors[first + i]))) {
        throw RequestError("", "a point or a direction is not finite", "Leave such points out");
      }
      const Vec3 view = unit_or_zero(point.view);
      batch.u[i] = point.u - std::floor(point.u);
      batch.v[i] = point.v - std::floor(point.v);
      batch.footprint[i] = std::clamp(point.footprint, 0.0F, max_footprint);
      batch.dither.set(i, below_one(point.dither));
      batch.view.set(i, view.z > 0 ? view : Vec3{0, 0, 1});
      converted.set(i, convert(vectors[first + i]));
    }
    shade(batch, converted, first);
  }
}

Vector to_vector(Vec3 v) { return {v.x, v.y, v.z}; }

}  // namespace

void save_picture(const std::string& path, const Picture& picture) {
  const bool has_channels = picture.channels == 3 || picture.channels == 4;
  Image image(picture.width, picture.height, has_channels ? picture.channels : 3);
  if (!has_channels || image.values().size() != picture.values.size()) {
    throw RequestError(path, "the picture's values do not match its size",
                       "Give 3 or 4 for each pixel");
  }
  std::ranges::copy(picture.values, image.values().begin());
  write_image(path, image);
}

Material Material::load(const std::string& path) { return Material(load_material(path)); }
void Material::save(const std::string& path) const { save_material(path, *inner_); }

std::string Material::model() const { return name_of(inner_->info().model); }
int Material::width() const { return inner_->info().width; }
int Material::height() const { return inner_->info().height; }
float Material::width_mm() const { return inner_->info().width_mm; }

void Material::evaluate(std::span<const Point> points, std::span<const Vector> lights,
                        std::span<Vector> values, int components) const {
  RgbBatch colors;
  for_each_batch<unit_or_zero>(
      points, lights, values.size(),
      [&](const ShadingPoints& batch, const Vec3Batch& directions, std::size_t first) {
        inner_->evaluate(batch, {&directions, 1}, {&colors, 1}, {.components = components});
        for (std::size_t i = 0; i < batch.count; ++i) {
          values[first + i] = points[first + i].view.z > 0 ? to_vector(colors.get(i)) : Vector{};
        }
      });
}

void Material::sample(std::span<const Point> points, std::span<const Vector> random,
                      std::span<Vector> lights) const {
  Vec3Batch sampled;
  for_each_batch<below_one>(
      points, random, lights.size(),
      [&](const ShadingPoints& batch, const Vec3Batch& numbers, std::size_t first) {
        inner_->sample(batch, numbers, sampled, {});
        for (std::size_t i = 0; i < batch.count; ++i) lights[first + i] = to_vector(sampled.get(i));
      });
}

void Material::pdf(std::span<const Point> points, std::span<const Vector> lights,
                   std::span<float> densities) const {
  FloatBatch pdfs;
  for_each_batch<unit_or_zero>(
      points, lights, densities.size(),
      [&](const ShadingPoints& batch, const Vec3Batch& directions, std::size_t first) {
        inner_->pdf(batch, directions, pdfs, {});
        std::copy_n(pdfs.begin(), batch.count, &densities[first]);
      });
}

Picture Material::slice(Angles light, Angles view, int components, float lod) const {
  return to_picture(trama::slice(*inner_, to_direction(light), to_direction(view),
                                 {.components = components}, lod > 0 ? lod : 0));
}

Material Material::edited(const std::vector<std::string>& edits) const {
  std::vector<Edit> loaded(edits.size());
  std::ranges::transform(edits, loaded.begin(),
                         [](const std::string& text) { return load_edit(text); });
  return Material(add_edits(inner_, loaded));
}

std::vector<std::string> Material::edits() const {
  std::vector<std::string> texts;
  std::ranges::transform(edits_of(*inner_), std::back_inserter(texts), to_text);
  return texts;
}

Material Material::undone(int count) const {
  std::vector<Edit> kept = edits_of(*inner_);
  if (count < 0 || count > std::ssize(kept)) {
    throw RequestError(inner_->info().source,
                       fmt::format("has {} edits, so {} cannot be undone", kept.size(), count),
                       "Undo fewer");
  }
  kept.resize(kept.size() - count);
  return Material(with_edits(inner_, std::move(kept)));
}

}  // namespace trama::api
