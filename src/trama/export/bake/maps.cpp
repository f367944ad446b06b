// Converts between the unknowns of the fit and the texture maps, and shades maps as a material.
#include "trama/core/exhaustive.h"
#include "trama/export/bake/texel_fit.h"

namespace trama {
namespace {

float as_byte(float value) { return std::round(saturate(value) * 255) / 255; }

Rgb as_srgb_bytes(Rgb color) {
  for (int c = 0; c < 3; ++c) {
    color[c] = linear_from_srgb8()[std::lround(saturate(srgb_from_linear(color[c])) * 255)];
  }
  return color;
}

Unknowns load_texel(const StandardMaps& maps, int x, int y) {
  const Vec3 normal = maps.normal.rgb(x, y);
  const Rgb base = maps.base_color.rgb(x, y);
  const Rgb sheen = maps.sheen.rgb(x, y);
  const float stretch = square(maps.anisotropy.at(x, y));
  const float twice = 4 * pi * maps.anisotropy_turns.at(x, y);
  return {normal.x / normal.z,
          normal.y / normal.z,
          maps.roughness.at(x, y),
          stretch * std::cos(twice),
          stretch * std::sin(twice),
          maps.sheen_shape.at(x, y),
          base.x,
          base.y,
          base.z,
          maps.specular.at(x, y),
          maps.metalness.at(x, y),
          sheen.x,
          sheen.y,
          sheen.z};
}

class ShadedMaps final : public Material {
 public:
  explicit ShadedMaps(const StandardMaps& maps)
      : brdf_(maps.brdf), width_(maps.normal.width()), height_(maps.normal.height()) {
    texels_.reserve(maps.normal.pixel_count());
    for (int y = 0; y < height_; ++y) {
      for (int x = 0; x < width_; ++x) texels_.push_back(load_texel(maps, x, y));
    }
  }

  void evaluate(const ShadingPoints& points, std::span<const Vec3Batch> lights,
                std::span<RgbBatch> values, const ShadingOptions& /*options*/) const override {
    const auto texel_at = [](float tiles, int size) {
      return std::min<std::size_t>((tiles - std::floor(tiles)) * size, size - 1);
    };
    UnknownBatch unknowns;
    for (std::size_t i = 0; i < batch_size; ++i) {
      const Unknowns& texel =
          texels_[texel_at(points.v[i], height_) * width_ + texel_at(points.u[i], width_)];
      for (int k = 0; k < unknown::count; ++k) unknowns[k][i] = texel[k];
    }
    shade_texels(brdf_, unknowns, points, lights, values);
  }

 private:
  TargetBrdf brdf_;
  int width_;
  int height_;
  std::vector<Unknowns> texels_;
};

}  // namespace

bool has_sheen_color(TargetBrdf brdf) {
  switch (brdf) {
    case TargetBrdf::gltf:
      return true;
    case TargetBrdf::principled:
      return false;
  }
  unreachable();
}

void store_texel(const Unknowns& unknowns, float usual_turns, int x, int y, StandardMaps& maps) {
  using namespace unknown;
  const auto color_from = [&](int k) { return Rgb{unknowns[k], unknowns[k + 1], unknowns[k + 2]}; };
  maps.base_color.set_rgb(x, y, as_srgb_bytes(color_from(red)));
  maps.normal.set_rgb(x, y, normalize({unknowns[tilt_x], unknowns[tilt_y], 1}));
  maps.roughness.at(x, y) = as_byte(unknowns[roughness]);
  maps.metalness.at(x, y) = as_byte(unknowns[metalness]);
  maps.specular.at(x, y) = as_byte(unknowns[specular]);
  if (has_sheen_color(maps.brdf)) {
    maps.sheen.set_rgb(x, y, as_srgb_bytes(color_from(sheen_red)));
  } else {
    maps.sheen.at(x, y) = as_byte(unknowns[sheen_red]);
  }
  maps.sheen_shape.at(x, y) = as_byte(unknowns[sheen_shape]);
  maps.anisotropy.at(x, y) =
      as_byte(std::sqrt(length(Vec2{unknowns[stretch_x], unknowns[stretch_y]})));
  // Half a turn gives the same direction.
  maps.anisotropy_turns.at(x, y) =
      as_byte(0.5F + usual_turns + std::remainder(anisotropy_turns(unknowns) - usual_turns, 0.5F));
}

std::unique_ptr<const Material> shade_maps(const StandardMaps& maps) {
  return std::make_unique<ShadedMaps>(maps);
}

Image encode_normals(const Image& normals) {
  Image encoded = normals;
  for (float& value : encoded.values()) value = 0.5F + 0.5F * value;
  return encoded;
}

Rgb encode_anisotropy(float strength, float turns) {
  return {0.5F + 0.5F * std::cos(2 * pi * turns), 0.5F + 0.5F * std::sin(2 * pi * turns), strength};
}

}  // namespace trama
