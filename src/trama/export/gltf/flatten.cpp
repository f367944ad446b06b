// Painting what glTF cannot express into an atlas.
#include <atomic>

#include "trama/export/gltf/plain_surfaces.h"

namespace trama::gltf_export {
namespace {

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
  // An even lobe that covers as much as the stretched one.
  for (std::size_t i = 0; i < points.count; ++i) {
    const float alpha = square(roughness[i]);
    roughness[i] = std::sqrt(std::sqrt(alpha * mix(alpha, 1, square(saturate(anisotropy[i])))));
  }
  evaluate(plain.metalness, points, sheets[occlusion_roughness_metalness].rgb.z);
  evaluate(plain.specular, points, sheets[normal_specular].alpha);
  evaluate(plain.sheen_color, points, sheets[sheen]);
  evaluate(plain.sheen_roughness, points, sheets[sheen].alpha);
}

/// Fills all but the opacity. Normals are in the scene's space.
void read_surface(const Surface& surface, const TexturePoints& points, Vec3Batch normals,
                  const BakedMaterials& baked, Sheets& sheets) {
  if (surface.normal_map) apply_normal_map(*surface.normal_map, points, normals);
  if (surface.bump) apply_bump(*surface.bump, points, normals);
  if (const auto* mapped = std::get_if<MappedMaterial>(&surface.material)) {
    read_surface(baked.surface(*mapped), points, normals, baked, sheets);
  } else if (const auto* mixed = std::get_if<SurfaceMix>(&surface.material)) {
    FloatBatch mask;
    Sheets over{};
    evaluate(mixed->mask, points, mask);
    read_surface(*mixed->under, points, normals, baked, sheets);
    read_surface(*mixed->over, points, normals, baked, over);
    for (int sheet = 0; sheet < sheet_count; ++sheet) {
      RgbaBatch& to = sheets[sheet];
      for (std::size_t i = 0; i < points.count; ++i) {
        to.rgb.set(i, mix(to.rgb.get(i), over[sheet].rgb.get(i), saturate(mask[i])));
        to.alpha[i] = mix(to.alpha[i], over[sheet].alpha[i], saturate(mask[i]));
      }
    }
  } else {
    const auto* plain = std::get_if<PlainMaterial>(&surface.material);
    read_plain(plain != nullptr ? *plain : matte(0.0F), points, sheets);
    sheets[normal_specular].rgb = normals;
    sheets[occlusion_roughness_metalness].rgb.x.fill(1);
    sheets[emission].rgb.fill({});
  }
  FloatBatch open;
  RgbaBatch emitted;
  evaluate(surface.occlusion, points, open);
  evaluate(surface.emission, points, emitted);
  for (std::size_t i = 0; i < points.count; ++i) {
    sheets[occlusion_roughness_metalness].rgb.x[i] *= open[i];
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

/// Some channels of a sheet, or a constant if they are the same everywhere.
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

/// What is left when the mask of a mix is 0, if one surface can say it.
SurfacePtr without_top(const Surface& surface) {
  const auto* mixed = std::get_if<SurfaceMix>(&surface.material);
  if (mixed == nullptr || !is_constant(surface.emission, 0)) return nullptr;
  const Surface& under = *mixed->under;
  if (under.normal_map || under.bump || !is_constant(under.occlusion, 1) || !is_opaque(under))
    return nullptr;
  Surface rest = surface;
  rest.material = under.material;
  rest.emission = under.emission;
  return make_surface(std::move(rest));
}

}  // namespace

void remove_unseen_decals(const Atlas& atlas, float time_s, std::vector<SurfacePtr>& surfaces,
                          const Progress& progress) {
  // For each part: the surface with ever fewer decals, and how many of those steps go unnoticed.
  std::vector<std::vector<SurfacePtr>> stripped(surfaces.size());
  std::vector<std::atomic<std::size_t>> unseen(surfaces.size());
  for (std::size_t part = 0; part < surfaces.size(); ++part) {
    for (SurfacePtr it = surfaces[part]; it; it = without_top(*it)) stripped[part].push_back(it);
    unseen[part] = stripped[part].size() - 1;
  }
  const auto probe = [&](const Atlas::Texels& texels) {
    TexturePoints points = texels.points;
    points.time_s = time_s;
    std::atomic<std::size_t>& count = unseen[texels.part];
    for (std::size_t k = 0; k < count; ++k) {
      FloatBatch mask;
      evaluate(std::get<SurfaceMix>(stripped[texels.part][k]->material).mask, points, mask);
      if (*std::max_element(mask.begin(), mask.begin() + points.count) < 0.5F / 255) continue;
      std::size_t before = count;
      while (k < before && !count.compare_exchange_weak(before, k)) {
      }
    }
  };
  if (std::ranges::all_of(unseen, [](const auto& count) { return count == 0; })) return;
  atlas.for_each_batch(probe, progress);
  for (const std::uint32_t part : atlas.parts()) surfaces[part] = stripped[part][unseen[part]];
}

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
      // The margin keeps rounding errors from flipping a flat normal between the codes 127 and 128.
      normals.set(i, texels.frames[i].to_local(normalize(normals.get(i))) * 0.5F + grey(0.5001F));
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
