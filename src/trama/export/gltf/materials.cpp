// Writes surfaces as glTF 2.0's metallic-roughness materials, with the KHR_materials extensions for
// specular, sheen, anisotropy, IOR, emissive strength and unlit. Inputs are packed into the
// channels that glTF gives them.
#include "trama/export/gltf/materials.h"

#include "trama/core/exhaustive.h"
#include "trama/export/gltf/expressible.h"
#include "trama/export/standard_maps.h"
#include "trama/image/image_file.h"

namespace trama::gltf_export {
namespace {

/// An image whose PNG is larger than this may become a JPEG. Large photographs take several times
/// the room as PNG. Drawings, which are small, stay exact.
constexpr int max_exact_bytes = 1'000'000;
/// A lower quality gives smaller files, and artefacts in normals and roughness as well as colours.
constexpr int jpeg_quality = 95;
/// The number that stands for an image's luminance, after those of its four channels.
constexpr int luminance_source = 4;

Json list_of(Rgb color) { return {saturate(color.x), saturate(color.y), saturate(color.z)}; }

/// OpenGL's numbers, which glTF's samplers use.
enum SamplerCode {
  gl_nearest = 9728,
  gl_linear = 9729,
  gl_linear_mipmap_linear = 9987,
  gl_repeat = 10497,
  gl_clamp_to_edge = 33071,
  gl_mirrored_repeat = 33648,
};

int wrap_code(Wrap wrap) {
  switch (wrap) {
    case Wrap::repeat:
      return gl_repeat;
    case Wrap::mirror:
      return gl_mirrored_repeat;
    case Wrap::clamp:
      return gl_clamp_to_edge;
    case Wrap::border:
      // is_expressible() refuses it.
      break;
  }
  unreachable();
}

/// The codes for magnification and for minification.
std::pair<int, int> filter_codes(Filter filter) {
  switch (filter) {
    case Filter::nearest:
      return {gl_nearest, gl_nearest};
    case Filter::bilinear:
      return {gl_linear, gl_linear};
    case Filter::footprint:
    case Filter::trilinear:
    case Filter::anisotropic:
      return {gl_linear, gl_linear_mipmap_linear};
  }
  unreachable();
}

Json sampler_of(const ImageTexture& image) {
  const auto [magnify, minify] = filter_codes(image.filter);
  return {{"wrapS", wrap_code(image.wrap_u)},
          {"wrapT", wrap_code(image.wrap_v)},
          {"magFilter", magnify},
          {"minFilter", minify}};
}

/// What a texture reads of its image, as in MaterialWriter::Source. `whole` is the answer for a
/// texture that reads all channels.
int source_channel(Texture::Channel channel, int whole) {
  switch (channel) {
    case Texture::Channel::all:
      return whole;
    case Texture::Channel::red:
      return 0;
    case Texture::Channel::green:
      return 1;
    case Texture::Channel::blue:
      return 2;
    case Texture::Channel::alpha:
      return 3;
    case Texture::Channel::luminance:
      return luminance_source;
  }
  unreachable();
}

void copy_channel(const Image& from, int source, Image& to, int channel) {
  for (int y = 0; y < to.height(); ++y) {
    for (int x = 0; x < to.width(); ++x) {
      to.at(x, y, channel) = source == luminance_source ? luminance(from.rgb(x, y))
                             : source < from.channels() ? from.at(x, y, source)
                                                        : 1;
    }
  }
}

}  // namespace

int MaterialWriter::image(const Recipe& recipe) {
  if (images_.contains(recipe)) return images_[recipe];
  const auto& [content, sources] = recipe;
  const ImagePyramid& first = *std::ranges::max(sources).first;
  Image packed(first.width(), first.height(), sources[3].first ? 4 : 3, 1);
  Image from;
  const ImagePyramid* loaded = nullptr;
  for (int c = 0; c < 4; ++c) {
    if (!sources[c].first) continue;
    if (loaded != sources[c].first.get()) from = (loaded = sources[c].first.get())->image();
    copy_channel(from, sources[c].second, packed, c);
  }
  for (int y = 0; content == Content::anisotropy && y < packed.height(); ++y) {
    for (int x = 0; x < packed.width(); ++x) {
      packed.set_rgb(x, y, encode_anisotropy(packed.at(x, y, 2), packed.at(x, y, 0)));
    }
  }
  const ImageWriteOptions options{
      .encoding = content == Content::color ? Encoding{} : linear_encoding,
      .jpeg_quality = jpeg_quality};
  Bytes file = encode_image(packed, ".png", options);
  if (packed.channels() == 3 && file.size() > max_exact_bytes) {
    Bytes lossy = encode_image(packed, ".jpg", options);
    if (2 * lossy.size() < file.size()) file = std::move(lossy);
  }
  return images_[recipe] = document_.add_image(file);
}

Json MaterialWriter::texture_info(const ImageTexture& layout, const Recipe& recipe) {
  const Json texture{{"source", image(recipe)},
                     {"sampler", document_.add("samplers", sampler_of(layout))}};
  const UvPlace place = (*placer_)(layout.mapping);
  Json info{{"index", document_.add("textures", texture)}, {"texCoord", place.set}};
  if (place.scale != Vec2{1, 1} || place.offset != Vec2{}) {
    document_.extension(info, "KHR_texture_transform") = {
        {"scale", {place.scale.x, place.scale.y}}, {"offset", {place.offset.x, place.offset.y}}};
  }
  return info;
}

void MaterialWriter::set_texture(Json& owner, const std::string& key, Content content,
                                 const std::array<const Texture*, 4>& channels) {
  Recipe recipe{content, {}};
  const ImageTexture* layout = nullptr;
  for (int c = 0; c < 4; ++c) {
    const auto* image = channels[c] != nullptr ? node_as<ImageTexture>(*channels[c]) : nullptr;
    if (image == nullptr) continue;
    layout = image;
    const int whole = content == Content::color && c < 3 ? c : 0;
    recipe.second[c] = {image->image, source_channel(channels[c]->channel, whole)};
  }
  if (layout != nullptr) owner[key] = texture_info(*layout, recipe);
}

void MaterialWriter::write_extensions(const PlainMaterial& plain, Json& material) {
  const auto colors = [](const Texture& it) {
    return std::array<const Texture*, 4>{&it, &it, &it};
  };
  if (!is_constant(plain.specular, 1) || !is_constant(plain.specular_color, 1)) {
    Json& specular = document_.extension(material, "KHR_materials_specular");
    specular["specularFactor"] = saturate(plain.specular.color.x);
    specular["specularColorFactor"] = list_of(plain.specular_color.color);
    set_texture(specular, "specularTexture", Content::numbers,
                {nullptr, nullptr, nullptr, &plain.specular});
    set_texture(specular, "specularColorTexture", Content::color, colors(plain.specular_color));
  }
  if (!is_constant(plain.sheen_color, 0)) {
    Json& sheen = document_.extension(material, "KHR_materials_sheen");
    sheen["sheenColorFactor"] = list_of(plain.sheen_color.color);
    sheen["sheenRoughnessFactor"] = saturate(plain.sheen_roughness.color.x);
    set_texture(sheen, "sheenColorTexture", Content::color, colors(plain.sheen_color));
    set_texture(sheen, "sheenRoughnessTexture", Content::numbers,
                {nullptr, nullptr, nullptr, &plain.sheen_roughness});
  }
  if (!is_constant(plain.anisotropy, 0)) {
    Json& anisotropy = document_.extension(material, "KHR_materials_anisotropy");
    anisotropy["anisotropyStrength"] = saturate(plain.anisotropy.color.x);
    if (!plain.anisotropy_turns.node)
      anisotropy["anisotropyRotation"] = 2 * pi * plain.anisotropy_turns.color.x;
    set_texture(anisotropy, "anisotropyTexture", Content::anisotropy,
                {&plain.anisotropy_turns, nullptr, &plain.anisotropy});
  }
  if (plain.ior != 1.5F)
    document_.extension(material, "KHR_materials_ior")["ior"] = std::max(plain.ior, 1.0F);
}

void MaterialWriter::write_plain(const PlainMaterial& plain, const Texture& occlusion,
                                 Json& material) {
  Json& basic = material["pbrMetallicRoughness"];
  basic["metallicFactor"] = saturate(plain.metalness.color.x);
  basic["roughnessFactor"] = saturate(plain.roughness.color.x);
  const bool is_packed = (plain.roughness.node || plain.metalness.node) && occlusion.node &&
                         can_share(occlusion, plain.roughness) &&
                         can_share(occlusion, plain.metalness);
  set_texture(basic, "metallicRoughnessTexture", Content::numbers,
              {is_packed ? &occlusion : nullptr, &plain.roughness, &plain.metalness});
  if (is_packed) {
    material["occlusionTexture"] = basic["metallicRoughnessTexture"];
  } else {
    set_texture(material, "occlusionTexture", Content::numbers,
                {&occlusion, &occlusion, &occlusion});
  }
  write_extensions(plain, material);
}

WrittenMaterial MaterialWriter::write(const Surface& surface, const std::string& name,
                                      const Placer& placer) {
  placer_ = &placer;
  Json material{{"name", name}, {"doubleSided", surface.double_sided}};
  const Texture& color = color_of(surface);
  const bool is_solid = is_opaque(surface);
  Json& basic = material["pbrMetallicRoughness"];
  basic["baseColorFactor"] = list_of(color.color);
  basic["baseColorFactor"].push_back(is_solid ? 1 : saturate(surface.opacity.color.x));
  set_texture(basic, "baseColorTexture", Content::color,
              {&color, &color, &color, is_solid ? nullptr : &surface.opacity});
  if (!is_solid) material["alphaMode"] = surface.opacity_cutoff > 0 ? "MASK" : "BLEND";
  if (!is_solid && surface.opacity_cutoff > 0) material["alphaCutoff"] = surface.opacity_cutoff;

  if (std::holds_alternative<Unlit>(surface.material)) {
    basic["metallicFactor"] = 0;
    document_.extension(material, "KHR_materials_unlit");
    return {document_.add("materials", material)};
  }
  const auto& plain = std::get<PlainMaterial>(surface.material);
  const auto [occlusion, strength] = occlusion_of(surface);
  write_plain(plain, *occlusion, material);
  if (occlusion->node && strength != 1)
    material["occlusionTexture"]["strength"] = saturate(strength);
  if (const Texture& emission = surface.emission; !is_constant(emission, 0)) {
    const float gain = std::max(max_component(emission.color), 1.0F);
    material["emissiveFactor"] = list_of(emission.color / gain);
    set_texture(material, "emissiveTexture", Content::color, {&emission, &emission, &emission});
    if (gain > 1)
      document_.extension(material, "KHR_materials_emissive_strength")["emissiveStrength"] = gain;
  }
  int tangent_set = -1;
  if (surface.normal_map) {
    const ImageTexture& normals = surface.normal_map->image;
    const Recipe recipe{Content::numbers,
                        {{{normals.image, 0}, {normals.image, 1}, {normals.image, 2}}}};
    material["normalTexture"] = texture_info(normals, recipe);
    material["normalTexture"]["scale"] = surface.normal_map->strength;
    tangent_set = material["normalTexture"]["texCoord"];
  } else if (!is_constant(plain.anisotropy, 0)) {
    tangent_set = placer({}).set;
  }
  return {document_.add("materials", material), tangent_set};
}

}  // namespace trama::gltf_export
