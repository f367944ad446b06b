// Texture filtering in linear light: nearest, bilinear, trilinear with mipmaps (Williams 1983), and
// anisotropic by several trilinear taps.
#include "trama/texture/sources.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "trama/texture/image_filter.cpp"
#include <hwy/foreach_target.h>

#include "trama/texture/geometry-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {
namespace {

using Format = ImagePyramid::Format;

constexpr float max_anisotropic_taps = 16;
constexpr float max_footprint_taps = 8;

struct Texel {
  Float3 rgb;
  Float alpha;
};

/// The sRGB curve of a byte, to 1 part in 5,000. It is several times faster than a table's gather.
HWY_INLINE Float decode_code(Float encoded) {
  Float p = 0.0F;
  for (const float term : {0.138995696F, -0.532991239F, 0.876133571F, -0.876964148F, 0.876208633F,
                           0.482202617F, 0.0355672109F, 0.000847659381F}) {
    p = mul_add(p, encoded, term);
  }
  return select(encoded <= 0.04045F, encoded * (1 / 12.92F), min(p, 1.0F));
}

/// Sums weighted texels of a pyramid.
class Sampler {
 public:
  explicit Sampler(const ImageTexture& texture)
      : texture_(texture),
        format_(texture.image->format()),
        by_alpha_(texture.image->has_alpha() && format_ != Format::linear_bytes),
        last_level_(static_cast<int>(texture.image->levels().size()) - 1),
        bytes_(texture.image->bytes(0).data()),
        floats_(texture.image->floats(0).data()) {
    for (int i = 0; i <= last_level_; ++i) offsets_[i] = texture.image->levels()[i].offset;
  }

  HWY_INLINE void add_nearest(Float u, Float v) {
    const Float width = static_cast<float>(texture_.image->width());
    const Float height = static_cast<float>(texture_.image->height());
    const Int row = hn::Mul(wrapped(floor(v * height), height, texture_.wrap_v), to_int(width));
    add(hn::Add(row, wrapped(floor(u * width), width, texture_.wrap_u)), 1.0F);
  }

  HWY_INLINE void add_trilinear(Float u, Float v, Float level, Float weight) {
    level = clamp(level, 0.0F, static_cast<float>(last_level_));
    const Float coarser = fract(level);
    add_bilinear(u, v, to_int(level), weight * (1.0F - coarser));
    if (any(coarser > 0.0F)) add_bilinear(u, v, hn::Add(to_int(level), ints(1)), weight * coarser);
  }

  /// The mean of what was added. The sums start again.
  HWY_INLINE Texel take_mean() {
    const Texel mean{sum_.rgb * (1.0F / color_weight_), sum_.alpha / alpha_weight_};
    sum_ = {};
    color_weight_ = alpha_weight_ = 0.0F;
    return mean;
  }

 private:
  /// A whole number of texels, brought within the size whatever it was.
  static HWY_INLINE Int wrapped(Float texel, Float size, Wrap wrap) {
    if (wrap == Wrap::repeat) {
      texel = texel - size * floor((texel + 0.5F) * reciprocal(size));
    } else if (wrap == Wrap::mirror) {
      texel = texel - 2.0F * size * floor((texel + 0.5F) * reciprocal(2.0F * size));
      texel = min(texel, 2.0F * size - 1.0F - texel);
    }
    return hn::Max(to_int(min(texel, size - 1.0F)), ints(0));
  }

  HWY_INLINE Texel fetch(Int index) const {
    if (format_ == Format::floats) {
      const Int at = hn::ShiftLeft<2>(index);
      return {{gather(floats_, at), gather(floats_ + 1, at), gather(floats_ + 2, at)},
              texture_.image->has_alpha() ? gather(floats_ + 3, at) : Float(1.0F)};
    }
    const Int word =
        hn::GatherIndex(IntTag(), reinterpret_cast<const std::int32_t*>(bytes_), index);
    const auto unit = [](Int bits)
                          HWY_ATTR { return to_float(hn::And(bits, ints(255))) * (1.0F / 255); };
    Float3 rgb{unit(word), unit(hn::ShiftRight<8>(word)), unit(hn::ShiftRight<16>(word))};
    if (format_ == Format::srgb_bytes) {
      rgb = {decode_code(rgb.x), decode_code(rgb.y), decode_code(rgb.z)};
    }
    return {rgb, unit(hn::ShiftRight<24>(word))};
  }

  HWY_INLINE void add(Int index, Float weight) {
    const Texel texel = fetch(index);
    const Float color_weight = by_alpha_ ? weight * (texel.alpha + transparent_weight) : weight;
    sum_.rgb += texel.rgb * color_weight;
    sum_.alpha += texel.alpha * weight;
    color_weight_ += color_weight;
    alpha_weight_ += weight;
  }

  void add_bilinear(Float u, Float v, Int level, Float weight) {
    level = hn::Min(hn::Max(level, ints(0)), ints(last_level_));
    const Int columns = hn::Max(hn::Shr(ints(texture_.image->width()), level), ints(1));
    const Float width = to_float(columns);
    const Float height = max(to_float(hn::Shr(ints(texture_.image->height()), level)), 1.0F);
    const Int offset = hn::GatherIndex(IntTag(), offsets_.data(), level);
    const Float x = u * width - 0.5F;
    const Float y = v * height - 0.5F;
    const Int left = wrapped(floor(x), width, texture_.wrap_u);
    const Int right = wrapped(floor(x) + 1.0F, width, texture_.wrap_u);
    for (const float below : {0.0F, 1.0F}) {
      const Int row =
          hn::Add(offset, hn::Mul(wrapped(floor(y) + below, height, texture_.wrap_v), columns));
      const Float row_weight = weight * abs(1.0F - below - fract(y));
      add(hn::Add(row, left), row_weight * (1.0F - fract(x)));
      add(hn::Add(row, right), row_weight * fract(x));
    }
  }

  Texel sum_{};
  Float color_weight_;
  Float alpha_weight_;
  const ImageTexture& texture_;
  Format format_;
  bool by_alpha_;
  int last_level_;
  const std::uint8_t* bytes_;
  const float* floats_;
  std::array<std::int32_t, 32> offsets_{};
};

/// Trilinear taps that fill a pixel's footprint evenly.
struct TapGrid {
  Float level;
  /// How many lie along each of the footprint's two steps.
  Float along_x = 1.0F;
  Float along_y = 1.0F;
};

HWY_INLINE TapGrid choose_taps(const ImageTexture& texture, const Footprint& footprint) {
  if (texture.filter == Filter::bilinear) return {};
  const auto width = static_cast<float>(texture.image->width());
  const auto height = static_cast<float>(texture.image->height());
  const Float x_texels = sqrt(square(footprint.du_dx * width) + square(footprint.dv_dx * height));
  const Float y_texels = sqrt(square(footprint.du_dy * width) + square(footprint.dv_dy * height));
  const Float longer = max(max(x_texels, y_texels), 1.0F);
  if (texture.filter == Filter::trilinear) return {log2(longer)};

  const auto taps = [](Float texels, Float spacing, float max_taps) HWY_ATTR {
    return clamp(-floor(0.01F - texels / spacing), 1.0F, max_taps);
  };
  if (texture.filter == Filter::footprint) {
    const Float spacing = max(longer * (1 / max_footprint_taps), 1.0F);
    return {log2(spacing), taps(x_texels, spacing, max_footprint_taps),
            taps(y_texels, spacing, max_footprint_taps)};
  }
  const Float area = abs(footprint.du_dx * footprint.dv_dy - footprint.dv_dx * footprint.du_dy);
  const Float across = area * (width * height) / longer;
  const Float spacing = max(max(across, longer * (1 / max_anisotropic_taps)), 1.0F);
  const Float count = taps(longer, spacing, max_anisotropic_taps);
  const Mask is_x_longer = x_texels > y_texels;
  // Bilinear taps blur by about a texel of their level themselves, so half a level finer is
  // nearer to the footprint's box.
  return {log2(spacing) - 0.5F, select(is_x_longer, count, Float(1.0F)),
          select(is_x_longer, Float(1.0F), count)};
}

/// The share of an interval around `middle` that lies within 0...1.
HWY_INLINE Float share_inside(Float middle, Float size) {
  const Float scale = 1.0F / max(size, 1e-6F);
  return max(saturate(middle * scale + 0.5F) - saturate((middle - 1.0F) * scale + 0.5F), 0.0F);
}

/// Brings far coordinates near, where floats can still count texels.
HWY_INLINE Float near_origin(Float a, Wrap wrap) {
  const bool repeats = wrap == Wrap::repeat || wrap == Wrap::mirror;
  return repeats ? 2.0F * fract(a * 0.5F) : clamp(a, -64.0F, 64.0F);
}

void filter_lanes(const ImageTexture& texture, const TexturePoints& points, const UvBatch& uv,
                  RgbaBatch& values) {
  Sampler sampler(texture);
  const bool is_sharp = texture.filter == Filter::nearest || texture.filter == Filter::bilinear;
  for (std::size_t i = 0; i < padded(points.count); i += lane_count) {
    const Footprint footprint = is_sharp ? Footprint{} : footprint_of(points, uv, i);
    Float coverage = 1.0F;
    if (texture.wrap_u == Wrap::border) coverage *= share_inside(load(&uv.u[i]), footprint.width());
    if (texture.wrap_v == Wrap::border)
      coverage *= share_inside(load(&uv.v[i]), footprint.height());
    const Mask is_inside = coverage > 0.0F;
    if (!any(is_inside)) {
      store(Float3{}, values.rgb, i);
      store(Float(0.0F), &values.alpha[i]);
      continue;
    }
    const Float u = near_origin(load(&uv.u[i]), texture.wrap_u);
    const Float v = near_origin(load(&uv.v[i]), texture.wrap_v);
    if (texture.filter == Filter::nearest) {
      sampler.add_nearest(u, v);
    } else {
      const TapGrid grid = choose_taps(texture, footprint);
      for (int row = 0; any(grid.along_y > row); ++row) {
        const Float y = (row + 0.5F) / grid.along_y - 0.5F;
        for (int column = 0; any((grid.along_x > column) & (grid.along_y > row)); ++column) {
          const Float x = (column + 0.5F) / grid.along_x - 0.5F;
          const Float weight = select(max(x, y) < 0.5F, Float(1.0F), Float(0.0F));
          sampler.add_trilinear(u + x * footprint.du_dx + y * footprint.du_dy,
                                v + x * footprint.dv_dx + y * footprint.dv_dy, grid.level, weight);
        }
      }
    }
    const Texel mean = sampler.take_mean();
    store(select(is_inside, mean.rgb, Float3{}), values.rgb, i);
    store(mean.alpha * coverage, &values.alpha[i]);
  }
}

}  // namespace
}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace trama {

HWY_EXPORT(filter_lanes);

void filter_image(const ImageTexture& texture, const TexturePoints& points, const UvBatch& uv,
                  RgbaBatch& values) {
  TRAMA_DISPATCH(filter_lanes, points.simd)(texture, points, uv, values);
}

}  // namespace trama
#endif
