// Renders the photographs of a virtual capture. Each pixel averages a few surface points, each with
// a Lambertian term and an anisotropic Ward lobe under traced shadows. Interreflection and the
// sheen of loose fibres are approximated by simple terms, whose constants only set the look.

#include "trama/synth/camera_view.h"

#include "trama/capture/directions/direction.h"
#include "trama/core/parallel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "trama/synth/camera_view.cpp"
#include <hwy/foreach_target.h>

#include "trama/material/lobes/ward-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {

/// The sheen grows with this less the view's cosine, so a little remains from above.
constexpr float sheen_offset = 1.15F;
/// White light that the sheen adds, which makes it paler than the dye.
constexpr float white_sheen_share = 0.25F;
/// Bounced light that is tinted only once, beside that which takes the colour twice.
constexpr float single_tint_share = 0.3F;

void photograph_batch(const synth::CameraView& view, std::size_t batch, Vec3 light,
                      const std::uint8_t* lit_shares, RgbBatch& colors) {
  const Float3 half = broadcast(trama::normalize(light + view.direction));
  for (std::size_t i = 0; i < batch_size; i += lane_count) {
    Float3 sum = broadcast({});
    for (std::size_t sample = 0; sample < view.samples_per_pixel; ++sample) {
      const synth::CameraView::SurfacePoints& points =
          view.points[batch * view.samples_per_pixel + sample];
      const Int word = hn::GatherOffset(IntTag(), reinterpret_cast<const std::int32_t*>(lit_shares),
                                        load(&points.point[i]));
      const Float lit = to_float(hn::And(word, ints(255))) * (1 / 255.0F);
      const Float3 normal = load(points.normal, i);
      const Float3 tangent = load(points.tangent, i);
      const Float cos_light = max(dot(normal, broadcast(light)), 0.0F);
      const Float cos_view = saturate(dot(normal, broadcast(view.direction)));
      const Float3 local_half{dot(tangent, half), dot(cross(normal, tangent), half),
                              dot(normal, half)};
      const Ward ward{load(&points.sharpness_along[i]), load(&points.sharpness_across[i])};
      const Float gloss =
          load(&points.specular[i]) *
          ward({{0.0F, 0.0F, cos_light}, {0.0F, 0.0F, cos_view}, local_half, 0.0F, 0.0F});
      // Loose fibres stand up from the surface, and the more so in the way of a grazing view.
      const Float glow = lit * sqrt(cos_light * light.z) * square(1.0F - cos_view) *
                         (view.sheen * (sheen_offset - view.direction.z));
      const Float bounce = load(&points.bounce[i]) * light.z;
      const Float3 diffuse = load(points.diffuse, i);
      const Float white =
          lit * gloss + glow * white_sheen_share * dot(diffuse, broadcast(luminance_weights));
      sum += diffuse * (lit * cos_light + glow + bounce * single_tint_share) +
             diffuse * diffuse * bounce + Float3{white, white, white};
    }
    store(sum * (1.0F / view.samples_per_pixel), colors, i);
  }
}

}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace trama {

HWY_EXPORT(photograph_batch);

namespace synth {

Specimen::Specimen(MicroSurface surface, int resolution)
    : surface_(std::move(surface)),
      resolution_(resolution),
      rays_(surface_),
      points_(surface_.heights.size()) {
  // Ambient occlusion: the share of the sky that a point sees is estimated from a ring of lights
  // with very soft shadows, about halfway down the sky.
  constexpr float ring_theta_deg = 55;
  constexpr float ring_penumbra = 0.5F;
  std::array<Bytes, 8> ring;
  parallel_for(ring.size(), [&](std::size_t k) {
    ring[k] = rays_.lit_shares(unit_vector({ring_theta_deg, 20 + 360.0F * k / ring.size()}),
                               ring_penumbra);
  });
  parallel_for(surface_.size, [&](std::size_t y) {
    for (int x = 0; x < surface_.size; ++x) {
      const std::size_t i = y * surface_.size + x;
      float open = 0;
      for (const Bytes& shares : ring) open += shares[i] / (255.0F * ring.size());
      const Vec3 normal = surface_.normal(x, static_cast<int>(y));
      const Vec2 grain = surface_.finishes[i].grain;
      const Vec3 across =
          cross(normal, length(grain) > 0 ? Vec3{grain.x, -grain.y, 0} : Vec3{1, 0, 0});
      // Bounced light peaks in half-open places: an open point has no walls to light it, and the
      // walls of a deep pit are dark themselves.
      constexpr float bounce_strength = 1.2F;
      constexpr float pit_brightness = 0.1F;
      points_[i] = {normal, normalize(cross(across, normal)),
                    bounce_strength * (1 - open) * (pit_brightness + open)};
    }
  });
}

CameraView Specimen::look_from(Vec3 view) const {
  const int side = surface_.size / resolution_;
  const int pixels = resolution_ * resolution_;
  CameraView seen{view, surface_.sheen, static_cast<std::size_t>(side * side)};
  seen.points.resize((pixels + batch_size - 1) / batch_size * seen.samples_per_pixel);
  const std::vector<std::int32_t> visible = rays_.visible_points(view);
  for (std::size_t k = 0; k < seen.points.size(); ++k) {
    CameraView::SurfacePoints& points = seen.points[k];
    const auto sample = static_cast<int>(k % seen.samples_per_pixel);
    const auto first = static_cast<int>(k / seen.samples_per_pixel * batch_size);
    const int within = sample / side * surface_.size + sample % side;
    for (int i = 0; i < static_cast<int>(batch_size); ++i) {
      const int pixel = std::min(first + i, pixels - 1);
      const int point =
          visible[(pixel / resolution_ * surface_.size + pixel % resolution_) * side + within];
      const Finish& finish = surface_.finishes[point];
      points.point[i] = point;
      points.normal.set(i, points_[point].normal);
      points.tangent.set(i, points_[point].tangent);
      points.diffuse.set(i, finish.diffuse);
      points.specular[i] = finish.specular;
      points.sharpness_along[i] = 1 / finish.roughness_along;
      points.sharpness_across[i] = 1 / finish.roughness_across;
      points.bounce[i] = points_[point].bounce;
    }
  }
  return seen;
}

void photograph(const CameraView& view, Vec3 light, ByteView lit_shares, std::size_t first,
                std::span<float> rgb) {
  const std::size_t count = rgb.size() / 3;
  RgbBatch colors;
  for (std::size_t done = 0; done < count;) {
    const std::size_t skip = (first + done) % batch_size;
    const std::size_t run = std::min(batch_size - skip, count - done);
    HWY_DYNAMIC_DISPATCH(photograph_batch)(view, (first + done) / batch_size, light,
                                           lit_shares.data(), colors);
    std::copy_n(&colors.x[skip], run, &rgb[done]);
    std::copy_n(&colors.y[skip], run, &rgb[count + done]);
    std::copy_n(&colors.z[skip], run, &rgb[2 * count + done]);
    done += run;
  }
}

}  // namespace synth
}  // namespace trama
#endif
