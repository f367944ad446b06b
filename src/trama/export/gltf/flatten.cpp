// Paints what glTF cannot express into an atlas: evaluates each surface's inputs at every texel,
// and blends the inputs of its layers by their masks.
#include "trama/core/exhaustive.h"
#include "trama/export/gltf/plain_surfaces.h"

namespace trama::gltf_export {
namespace {

/// What a normal's component of 0 is stored as. It lies just above a half, so that rounding errors
/// do not flip a flat normal between the codes 127 and 128.
constexpr float encoded_zero = 0.5001F;

/// The images of an atlas, with glTF's use of their channels.
enum Sheet {
  color_opacity,
  occlusion_roughness_metalness,
  normal_specular,
  sheen,
  emission,
  sheet_count
};
using Sheets = std::array<RgbaBatch, sheet_count>;

bool is_color(int sheet) { return sheet == color_opacity || sheet == sheen || sheet == emission; }

void read_plain(const PlainMaterial& plain, const TexturePoints& points, Sheets& sheets) {
  evaluate(plain.base_color, points, sheets[color_opacity]);
  FloatBatch& roughness = sheets[occlusion_roughness_metalness].rgb.y;
  FloatBatch anisotropy;
  evaluate(plain.roughness, points, roughness);
  evaluate(plain.anisotropy, points, anisotropy);
  // The atlas has no anisotropy, so GGX gets the geometric mean of its two alphas.
  for (std::size_t i = 0; i < points.count; ++i) {
    const float alpha = square(roughness[i]);
    roughness[i] = std::sqrt(std::sqrt(alpha * mix(alpha, 1, square(saturate(anisotropy[i])))));
  }
  evaluate(plain.metalness, points, sheets[occlusion_roughness_metalness].rgb.z);
  evaluate(plain.specular, points, sheets[normal_specular].alpha);
  evaluate(plain.sheen_color, points, sheets[sheen]);
  evaluate(plain.sheen_roughness, points, sheets[sheen].alpha);
}

void mix_sheets(const Sheets& over, const FloatBatch& mask, std::size_t count, Sheets& sheets) {
  for (int sheet = 0; sheet < sheet_count; ++sheet) {
    RgbaBatch& to = sheets[sheet];
    for (std::size_t i = 0; i < count; ++i) {
      to.rgb.set(i, mix(to.rgb.get(i), over[sheet].rgb.get(i), saturate(mask[i])));
      to.alpha[i] = mix(to.alpha[i], over[sheet].alpha[i], saturate(mask[i]));
    }
  }
}

/// Fills all but the opacity. Normals are in the scene's space.
void read_surface(const Surface& surface, const TexturePoints& points, Vec3Batch normals,
                  const BakedMaterials& baked, Sheets& sheets) {
  if (surface.normal_map) apply_normal_map(*surface.normal_map, points, normals);
  if (surface.bump) apply_bump(*surface.bump, points, normals);
  const auto on_plain = [&](const PlainMaterial& plain) {
    read_plain(plain, points, sheets);
    sheets[normal_specular].rgb = normals;
    sheets[occlusion_roughness_metalness].rgb.x.fill(1);
    sheets[emission].rgb.fill({});
  };
  const auto on_unlit = [&](const Unlit&) { on_plain(matte(0.0F)); };
  const auto on_mapped = [&](const MappedMaterial& mapped) {
    read_surface(baked.surface(mapped), points, normals, baked, sheets);
  };
  const auto on_mix = [&](const SurfaceMix& mixed) {
    FloatBatch mask;
    Sheets over{};
    evaluate(mixed.mask, points, mask);
    read_surface(*mixed.under, points, normals, baked, sheets);
    read_surface(*mixed.over, points, normals, baked, over);
    mix_sheets(over, mask, points.count, sheets);
  };
  std::visit(Overloaded{on_plain, on_unlit, on_mapped, on_mix}, surface.material);
  FloatBatch unoccluded;
  RgbaBatch emitted;
  evaluate(surface.occlusion, points, unoccluded);
  evaluate(surface.emission, points, emitted);
  for (std::size_t i = 0; i < points.count; ++i) {
    sheets[occlusion_roughness_metalness].rgb.x[i] *= unoccluded[i];
    sheets[emission].rgb.set(i, sheets[emission].rgb.get(i) + emitted.rgb.get(i));
  }
}

void store(RgbaBatch values, bool is_srgb, const Atlas::Texels& texels, ByteImage& image) {
  const std::array channels{&values.rgb.x, &values.rgb.y, &values.rgb.z, &values.alpha};
  for (int c = 0; c < 4; ++c) {
    if (is_srgb && c < 3) encode_srgb(*channels[c]);
    for (std::size_t i = 0; i < texels.points.count; ++i) {
      image.rgba[std::size_t{4} * texels.places[i] + c] =
          std::lrint(saturate((*channels[c])[i]) * 255);
    }
  }
}

/// Gives each texel that was not painted the value before it, which compresses to nothing and keeps
/// black out of the mipmaps.
void fill_gaps(const Bytes& is_painted, ByteImage& image) {
  std::size_t last = std::ranges::find(is_painted, 1) - is_painted.begin();
  for (std::size_t i = 0; i < is_painted.size() && last < is_painted.size(); ++i) {
    if (is_painted[i] != 0) {
      last = i;
    } else {
      std::copy_n(&image.rgba[4 * last], 4, &image.rgba[4 * i]);
    }
  }
}

/// A texture of the colour or of one channel of a sheet, or a constant if that never varies.
Texture read_back(const std::shared_ptr<const ImagePyramid>& image, Texture::Channel channel) {
  const int first = std::max(static_cast<int>(channel) - 1, 0);
  const int count = channel == Texture::Channel::all ? 3 : 1;
  const auto bytes = image->bytes(0);
  Texture texture = make_texture(ImageTexture{image, {}, Wrap::clamp, Wrap::clamp});
  texture.channel = channel;
  for (std::size_t i = first; i < bytes.size(); i += 4) {
    if (!std::equal(&bytes[i], &bytes[i] + count, &bytes[first])) return texture;
  }
  const auto value = [&](int c) { return bytes[c] / 255.0F; };
  return count == 3 ? Texture(linear_from_srgb(Rgb{value(0), value(1), value(2)})) : value(first);
}

}  // namespace

Surface flatten(const Atlas& atlas, float time_s, const std::vector<SurfacePtr>& surfaces,
                const BakedMaterials& baked, const Progress& progress) {
  const int size = atlas.size();
  Bytes is_painted(static_cast<std::size_t>(size) * size);
  std::array<ByteImage, sheet_count> images;
  images.fill({size, size, true, Bytes(4 * is_painted.size())});
  const auto paint = [&](const Atlas::Texels& texels) {
    if (!surfaces[texels.part]) return;
    TexturePoints points = texels.points;
    points.time_s = time_s;
    Sheets sheets{};
    read_surface(*surfaces[texels.part], points, points.normal, baked, sheets);
    evaluate_opacity(*surfaces[texels.part], points, sheets[color_opacity].alpha);
    RgbBatch& normals = sheets[normal_specular].rgb;
    for (std::size_t i = 0; i < points.count; ++i) {
      normals.set(i,
                  texels.frames[i].to_local(normalize(normals.get(i))) * 0.5F + grey(encoded_zero));
      is_painted[texels.places[i]] = 1;
    }
    for (int sheet = 0; sheet < sheet_count; ++sheet)
      store(sheets[sheet], is_color(sheet), texels, images[sheet]);
  };
  atlas.for_each_batch(paint, progress);

  std::array<std::shared_ptr<const ImagePyramid>, sheet_count> sheets;
  for (int sheet = 0; sheet < sheet_count; ++sheet) {
    fill_gaps(is_painted, images[sheet]);
    sheets[sheet] = std::make_shared<const ImagePyramid>(std::move(images[sheet]), is_color(sheet));
  }
  using enum Texture::Channel;
  Surface flat{
      .material =
          PlainMaterial{.base_color = read_back(sheets[color_opacity], all),
                        .metalness = read_back(sheets[occlusion_roughness_metalness], blue),
                        .roughness = read_back(sheets[occlusion_roughness_metalness], green),
                        .specular = read_back(sheets[normal_specular], alpha),
                        .sheen_color = read_back(sheets[sheen], all),
                        .sheen_roughness = read_back(sheets[sheen], alpha)},
      .emission = read_back(sheets[emission], all),
      .occlusion = read_back(sheets[occlusion_roughness_metalness], red),
      .opacity = read_back(sheets[color_opacity], alpha)};
  const Texture normals = read_back(sheets[normal_specular], all);
  if (normals.node || normals.color.z < 1 || normals.color.x != normals.color.y) {
    flat.normal_map = {{sheets[normal_specular], {}, Wrap::clamp, Wrap::clamp}};
  }
  return flat;
}

}  // namespace trama::gltf_export
