#include "trama/export/gltf/materials.h"

#include "trama/export/standard_maps.h"
#include "trama/image/image_file.h"

namespace trama::gltf_export {
namespace {

template <typename Kind>
const Kind* node_as(const Texture& texture) {
  return texture.node ? std::get_if<Kind>(&texture.node->source) : nullptr;
}

/// The texture that the vertex colours multiply, or null.
const Texture* under_vertex_colors(const Texture& texture) {
  const auto* product = node_as<ProductTexture>(texture);
  const bool is_bare = texture.color == grey(1) && texture.channel == Texture::Channel::all;
  return product && is_bare && node_as<VertexColorTexture>(product->second) ? &product->first
                                                                            : nullptr;
}

const Texture& color_of(const Surface& surface) {
  const auto* plain = std::get_if<PlainMaterial>(&surface.material);
  const Texture& color = plain != nullptr ? plain->base_color : surface.emission;
  const Texture* under = under_vertex_colors(color);
  return under != nullptr ? *under : color;
}

/// The occlusion's image and its strength, which glTF applies as a mix from 1.
std::pair<const Texture*, float> occlusion_of(const Surface& surface) {
  const auto* mixed = node_as<MixTexture>(surface.occlusion);
  if (mixed && is_constant(mixed->from, 1) && !mixed->amount.node)
    return {&mixed->to, mixed->amount.color.x};
  return {&surface.occlusion, 1};
}

bool can_lay(const ImageTexture& image) {
  const Mapping& mapping = image.mapping;
  return image.wrap_u != Wrap::border && image.wrap_v != Wrap::border &&
         mapping.homography == Homography{} && !mapping.front_only && mapping.reach_m == 0;
}

/// Whether the two can be channels of one image.
bool can_share(const Texture& a, const Texture& b) {
  const auto* first = node_as<ImageTexture>(a);
  const auto* second = node_as<ImageTexture>(b);
  const auto layout = [](const ImageTexture& it) {
    return std::tuple(it.mapping, it.wrap_u, it.wrap_v, it.image->width(), it.image->height());
  };
  return first == nullptr || second == nullptr || layout(*first) == layout(*second);
}

Json list_of(Rgb color) { return {saturate(color.x), saturate(color.y), saturate(color.z)}; }

Json sampler_of(const ImageTexture& image) {
  // OpenGL's numbers.
  const auto wrap = [](Wrap it) {
    return it == Wrap::repeat ? 10497 : it == Wrap::mirror ? 33648 : 33071;
  };
  const int near = image.filter == Filter::nearest ? 9728 : 9729;
  return {{"wrapS", wrap(image.wrap_u)},
          {"wrapT", wrap(image.wrap_v)},
          {"magFilter", near},
          {"minFilter", image.filter <= Filter::bilinear ? near : 9987}};
}

void copy_channel(const Image& from, int source, Image& to, int channel) {
  for (int y = 0; y < to.height(); ++y) {
    for (int x = 0; x < to.width(); ++x) {
      to.at(x, y, channel) = source == 4                ? luminance(from.rgb(x, y))
                             : source < from.channels() ? from.at(x, y, source)
                                                        : 1;
    }
  }
}

}  // namespace

bool has_vertex_colors(const Surface& surface) {
  const auto* plain = std::get_if<PlainMaterial>(&surface.material);
  return under_vertex_colors(plain != nullptr ? plain->base_color : surface.emission) != nullptr;
}

bool is_expressible(const Surface& surface) {
  const auto* plain = std::get_if<PlainMaterial>(&surface.material);
  if (plain == nullptr && !std::holds_alternative<Unlit>(surface.material)) return false;
  if (surface.bump || (surface.normal_map && !can_lay(surface.normal_map->image))) return false;
  for (const Texture* texture : textures_of(surface)) {
    if (texture == (plain != nullptr ? &plain->base_color : &surface.emission))
      texture = &color_of(surface);
    if (texture == &surface.occlusion) texture = occlusion_of(surface).first;
    const auto* image = node_as<ImageTexture>(*texture);
    if (texture->node && (image == nullptr || !can_lay(*image))) return false;
  }
  return can_share(color_of(surface), surface.opacity) &&
         (plain == nullptr || (can_share(plain->roughness, plain->metalness) &&
                               can_share(plain->anisotropy, plain->anisotropy_turns)));
}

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
  // Large photographs take six times the room as PNG. Drawings, which are small, stay exact.
  const ImageWriteOptions options{
      .encoding = content == Content::color ? Encoding{} : linear_encoding, .jpeg_quality = 95};
  Bytes file = encode_image(packed, ".png", options);
  if (packed.channels() == 3 && file.size() > 1'000'000) {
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
    const int chosen = static_cast<int>(channels[c]->channel) - 1;
    recipe.second[c] = {image->image, chosen >= 0                          ? chosen
                                      : content == Content::color && c < 3 ? c
                                                                           : 0};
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

  const auto* plain = std::get_if<PlainMaterial>(&surface.material);
  if (plain == nullptr) {
    basic["metallicFactor"] = 0;
    document_.extension(material, "KHR_materials_unlit");
    return {document_.add("materials", material)};
  }
  const auto [occlusion, strength] = occlusion_of(surface);
  write_plain(*plain, *occlusion, material);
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
  } else if (!is_constant(plain->anisotropy, 0)) {
    tangent_set = placer({}).set;
  }
  return {document_.add("materials", material), tangent_set};
}

}  // namespace trama::gltf_export
