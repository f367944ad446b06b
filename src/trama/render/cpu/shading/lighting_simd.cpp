// Direct light: for each lamp its direction, its unshadowed strength and a shadow ray. All pixels
// of a sample are shaded from the same point of a lamp's disc, which keeps the materials' look-ups
// coherent. Their shadow rays aim at slightly different points, so that shadows are soft and show
// no bands.
#include "trama/render/cpu/shading/lighting.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "trama/render/cpu/shading/lighting_simd.cpp"
#include <hwy/foreach_target.h>

#include "trama/render/cpu/visibility/rays-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {
namespace {

struct Float2 {
  Float x;
  Float y;
};

/// Two axes at right angles to a unit vector, as in Frame::around().
struct Axes {
  Float3 tangent;
  Float3 bitangent;

  HWY_INLINE Float3 at(const Float2& point) const {
    return tangent * point.x + bitangent * point.y;
  }
};

HWY_INLINE Axes axes_around(const Float3& n) {
  const Float sign = select(n.z < 0.0F, -1.0F, 1.0F);
  const Float a = -reciprocal(sign + n.z);
  const Float b = n.x * n.y * a;
  return {{1.0F + sign * n.x * n.x * a, sign * b, -sign * n.x}, {b, sign + n.y * n.y * a, -n.y}};
}

/// disc_from_square(). Its angle stays within 45 degrees, where short series serve.
HWY_INLINE Float2 disc_point(Uint x_bits, Uint y_bits) {
  const Float x = mul_add(to_unit(x_bits), 2.0F, -1.0F);
  const Float y = mul_add(to_unit(y_bits), 2.0F, -1.0F);
  const Mask wide = abs(x) > abs(y);
  const Float radius = select(wide, x, y);
  const Float angle = select(wide, y, x) * reciprocal(radius + 1e-12F) * (pi / 4);
  const Float a2 = square(angle);
  const Float sine = angle * mul_add(mul_add(a2, 1 / 120.0F, -1 / 6.0F), a2, 1.0F);
  const Float cosine = mul_add(mul_add(mul_add(a2, -1 / 720.0F, 1 / 24.0F), a2, -0.5F), a2, 1.0F);
  return {radius * select(wide, cosine, sine), radius * select(wide, sine, cosine)};
}

/// Keeping a quarter of the width around the point that all pixels share is enough to break up
/// bands, and little enough to keep packets coherent.
constexpr int quarter = 2;
constexpr int whole = 0;

/// Each pixel's point of a lamp's disc, within a window of 2^-shift of its width. The offsets form
/// a lattice (Roberts 2018), so the errors of neighbouring pixels cancel.
template <int shift>
HWY_INLINE Float2 own_disc_point(const Lamp& lamp, const cpu::IntBatch& seeds, std::size_t i) {
  constexpr std::uint32_t first = 0xC13FA9A9U;   // 1 over the plastic number
  constexpr std::uint32_t second = 0x91E10DA5U;  // and its square
  constexpr std::uint32_t half_window = 0x80000000U >> shift;
  const Uint seed = hn::BitCast(UintTag(), load(&seeds[i]));
  const Uint column = hn::And(seed, uints(0xFFFF));
  const Uint row = hn::ShiftRight<16>(seed);
  const auto coordinate = [&](std::uint32_t shared, std::uint32_t across, std::uint32_t down,
                              std::uint32_t start) HWY_ATTR {
    const Uint offset = hn::Add(hn::Mul(column, uints(across)), hn::Mul(row, uints(down)));
    return hn::Add(uints(shared - half_window),
                   hn::ShiftRight<shift>(hn::Add(offset, uints(start))));
  };
  return disc_point(coordinate(lamp.random.x, first, second, lamp.random.salt),
                    coordinate(lamp.random.y, second, -first, lamp.random.salt << 16));
}

struct Aim {
  Float3 direction;
  Float strength;
  /// The shadow ray, and its end in its own lengths.
  Float3 ray;
  Float far;
};

HWY_INLINE Aim aim_near(const Lamp& lamp, const cpu::Hits& hits, const cpu::IntBatch& seeds,
                        std::size_t i) {
  const Float3 to_lamp = broadcast(lamp.position) - load(hits.points.position, i);
  const Float per_distance = inverse_sqrt(max(dot(to_lamp, to_lamp), 1e-12F));
  // The ray ends just short, so that a lamp may sit on a surface.
  Aim aim{to_lamp * per_distance, square(per_distance),
          broadcast(lamp.position) - load(hits.origin, i), 0.9999F};
  if (lamp.cos_outer >= -1) {
    const Float t = saturate((dot(aim.direction, broadcast(lamp.axes.normal)) - lamp.cos_outer) *
                             (1 / (lamp.cos_inner - lamp.cos_outer)));
    aim.strength *= t * t * (3.0F - 2.0F * t);
  }
  if (lamp.radius > 0) {
    const Axes axes = axes_around(aim.direction);
    aim.direction = normalize(to_lamp + axes.at({lamp.disc.x, lamp.disc.y}) * lamp.radius);
    aim.ray += axes.at(own_disc_point<quarter>(lamp, seeds, i)) * lamp.radius;
  }
  return aim;
}

HWY_INLINE Aim aim_distant(const Lamp& lamp, Vec3 direction, Mask on_floor,
                           const cpu::IntBatch& seeds, std::size_t i) {
  Aim aim{broadcast(direction), 1.0F, broadcast(lamp.axes.normal),
          select(on_floor, endless, lamp.reach)};
  if (lamp.radius > 0 && lamp.reach > 0) {
    const Axes axes{broadcast(lamp.axes.tangent), broadcast(lamp.axes.bitangent)};
    aim.ray += axes.at(own_disc_point<quarter>(lamp, seeds, i)) * lamp.radius;
  }
  return aim;
}

/// A point of the disc, raised onto the hemisphere, is a direction that follows the cosine.
HWY_INLINE Aim aim_sky(const Lamp& lamp, const Float3& normal, const cpu::IntBatch& seeds,
                       std::size_t i) {
  const Axes axes = axes_around(normal);
  const float cosine = std::sqrt(std::max(1 - trama::dot(lamp.disc, lamp.disc), 1e-4F));
  const Float2 own = own_disc_point<whole>(lamp, seeds, i);
  const Float height = sqrt(max(1.0F - square(own.x) - square(own.y), 1e-4F));
  return {axes.at({lamp.disc.x, lamp.disc.y}) + normal * cosine, 1 / cosine,
          axes.at(own) + normal * height, lamp.reach};
}

template <Lamp::Kind kind>
void aim_batch(const cpu::Hits& hits, const cpu::IntBatch& seeds, cpu::LampLight& light,
               Rays& rays) {
  const Lamp& lamp = *light.lamp;
  const Vec3 direction = kind == Lamp::Kind::distant ? lamp.direction() : Vec3{};
  light.lit = 0;
  for (std::size_t i = 0; i < batch_size; i += lane_count) {
    const Float3 normal = load(hits.points.normal, i);
    Aim aim = kind == Lamp::Kind::near ? aim_near(lamp, hits, seeds, i)
              : kind == Lamp::Kind::distant
                  ? aim_distant(lamp, direction, mask_of(hits.on_floor, i), seeds, i)
                  : aim_sky(lamp, normal, seeds, i);
    const Mask lit =
        mask_of(hits.lanes, i) & (dot(aim.direction, normal) > 0.0F) & (aim.strength > 0.0F);
    if (lamp.radius > 0) {
      // A ray that strays below the horizon would darken what the cosine has darkened already.
      const Float length = kind == Lamp::Kind::near ? sqrt(dot(aim.ray, aim.ray)) : 1.0F;
      aim.ray = select(dot(aim.ray, normal) > 0.0F, aim.ray, aim.direction * length);
    }
    light.lit |= lanes_of(lit, i);
    store(aim.direction, light.direction, i);
    store(select(lit, aim.strength, 0.0F), &light.unshadowed[i]);
    store(select(lit, aim.strength, 0.0F), &light.arriving[i]);
    set_rays(rays, i, load(hits.origin, i), aim.ray, aim.far);
  }
}

}  // namespace

void aim_lamp(const cpu::Hits& hits, const cpu::IntBatch& seeds, cpu::LampLight& light,
              Rays& rays) {
  switch (light.lamp->kind) {
    case Lamp::Kind::near:
      return aim_batch<Lamp::Kind::near>(hits, seeds, light, rays);
    case Lamp::Kind::distant:
      return aim_batch<Lamp::Kind::distant>(hits, seeds, light, rays);
    case Lamp::Kind::sky:
      return aim_batch<Lamp::Kind::sky>(hits, seeds, light, rays);
  }
}

void remove_occluded(const Rays& rays, cpu::LampLight& light) {
  for (std::size_t i = 0; i < batch_size; i += lane_count) {
    const Mask occluded = load(&rays.packet(i).far[i % packet_size]) < 0.0F;
    store(select(occluded, 0.0F, load(&light.arriving[i])), &light.arriving[i]);
    light.lit &= ~lanes_of(occluded, i);
  }
}

void share_of_lamps(std::span<const cpu::LampLight> lights, const Vec3Batch& normals,
                    RgbBatch& share) {
  for (std::size_t i = 0; i < batch_size; i += lane_count) {
    const Float3 normal = load(normals, i);
    Float3 unshadowed{};
    Float3 arriving{};
    for (const cpu::LampLight& light : lights) {
      const Float3 facing = broadcast(light.lamp->color) * dot(load(light.direction, i), normal);
      unshadowed += facing * load(&light.unshadowed[i]);
      arriving += facing * load(&light.arriving[i]);
    }
    const auto part = [](Float some, Float total) HWY_ATTR {
      return select(some < total, some * reciprocal(max(total, 1e-30F)), 1.0F);
    };
    store({part(arriving.x, unshadowed.x), part(arriving.y, unshadowed.y),
           part(arriving.z, unshadowed.z)},
          share, i);
  }
}

}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace trama {

HWY_EXPORT(aim_lamp);
HWY_EXPORT(remove_occluded);
HWY_EXPORT(share_of_lamps);

void cpu::aim_at_lamp(const Hits& hits, const IntBatch& seeds, LampLight& light, Rays& rays,
                      SimdTarget simd) {
  TRAMA_DISPATCH(aim_lamp, simd)(hits, seeds, light, rays);
}

void cpu::apply_shadows(const Rays& rays, LampLight& light, SimdTarget simd) {
  TRAMA_DISPATCH(remove_occluded, simd)(rays, light);
}

void cpu::unshadowed_share(std::span<const LampLight> lights, const Vec3Batch& normals,
                           RgbBatch& share, SimdTarget simd) {
  TRAMA_DISPATCH(share_of_lamps, simd)(lights, normals, share);
}

}  // namespace trama
#endif
