// Reads glTF's images, its metallic-roughness materials, and those of the KHR_materials extensions
// that the plain material can show.
#include <fmt/core.h>

#include <charconv>

#include "trama/core/text/text_paths.h"
#include "trama/scene/formats/gltf_file.h"

namespace trama::gltf {
namespace {

/// The glossiness texture of the older workflow is not read, and its factor is often left at 1.
/// This keeps such a material from turning into a mirror.
constexpr float min_converted_roughness = 0.3F;
/// Nothing refracts here, so glass becomes a faint film. It lets this share of the light through,
/// which leaves enough of it to be seen.
constexpr float glass_transparency = 0.8F;

using Channel = Texture::Channel;
using tinygltf::Value;

std::string without_percent_codes(const std::string& uri) {
  std::string name;
  for (std::size_t i = 0; i < uri.size(); ++i) {
    std::uint8_t code = 0;
    const char* digits = uri.data() + i + 1;
    const bool is_code = uri[i] == '%' && i + 2 < uri.size() &&
                         std::from_chars(digits, digits + 2, code, 16).ptr == digits + 2;
    name += is_code ? static_cast<char>(code) : uri[i];
    if (is_code) i += 2;
  }
  return name;
}

void read_images(tinygltf::Model& file, Model& model) {
  FileFinder finder(folder_of(model.path));
  for (tinygltf::Image& source : file.images) {
    ModelImage image{.name = without_percent_codes(source.uri),
                     .embedded = std::move(source.image)};
    if (source.bufferView >= 0) {
      const auto& view = entry(model, file.bufferViews, source.bufferView, "buffer view");
      ByteReader buffer(entry(model, file.buffers, view.buffer, "buffer").data, model.path);
      buffer.take(view.byteOffset);
      const ByteView bytes = buffer.take(view.byteLength);
      image.embedded.assign(bytes.begin(), bytes.end());
    }
    if (image.name.empty()) {
      image.name = fmt::format("image {}", model.images.size());
    } else {
      image.path = finder.find(image.name).value_or(finder.find(source.uri).value_or(""));
    }
    model.images.push_back(std::move(image));
  }
}

float number(const Value& value, float otherwise) {
  return value.IsNumber() ? static_cast<float>(value.GetNumberAsDouble()) : otherwise;
}

/// A list of up to three numbers.
Vec3 numbers(const Value& list, float otherwise) {
  Vec3 found = grey(otherwise);
  for (int i = 0; i < std::min<int>(3, elements(list).size()); ++i) {
    found[i] = number(elements(list)[i], otherwise);
  }
  return found;
}

Rgb color_of(const std::vector<double>& factor) {
  Rgb color;
  for (int i = 0; i < std::min<int>(3, factor.size()); ++i)
    color[i] = static_cast<float>(factor[i]);
  return color;
}

Wrap wrap_of(int mode) {
  if (mode == TINYGLTF_TEXTURE_WRAP_CLAMP_TO_EDGE) return Wrap::clamp;
  return mode == TINYGLTF_TEXTURE_WRAP_MIRRORED_REPEAT ? Wrap::mirror : Wrap::repeat;
}

class MaterialReader {
 public:
  MaterialReader(const tinygltf::Model& file, const Model& model) : file_(file), model_(model) {}

  ModelMaterial read(const tinygltf::Material& source) const {
    const tinygltf::PbrMetallicRoughness& pbr = source.pbrMetallicRoughness;
    const auto scalar = [](double factor) { return grey(static_cast<float>(factor)); };
    const auto packed = texture(pbr.metallicRoughnessTexture);
    ModelMaterial material{
        .name = source.name,
        .color = {color_of(pbr.baseColorFactor), texture(pbr.baseColorTexture)},
        .metalness = {scalar(pbr.metallicFactor), packed, Channel::blue},
        .roughness = {scalar(pbr.roughnessFactor), packed, Channel::green},
        .emission = {color_of(source.emissiveFactor), texture(source.emissiveTexture)},
        .occlusion = {scalar(source.occlusionTexture.strength), texture(source.occlusionTexture),
                      Channel::red},
        .normal = {scalar(source.normalTexture.scale), texture(source.normalTexture)},
        .double_sided = source.doubleSided,
        .unlit = source.extensions.contains("KHR_materials_unlit")};
    read_extensions(source.extensions, material);
    // Every alpha reaches a cutoff of 0, whereas our own cutoff of 0 would blend.
    const bool keeps_all = source.alphaMode == "MASK" && source.alphaCutoff <= 0;
    if (source.alphaMode != "OPAQUE" && !keeps_all) {
      const double alpha = pbr.baseColorFactor.size() == 4 ? pbr.baseColorFactor[3] : 1;
      material.opacity = {scalar(alpha), material.color.texture, Channel::alpha};
    }
    if (source.alphaMode == "MASK")
      material.opacity_cutoff = static_cast<float>(source.alphaCutoff);
    return material;
  }

 private:
  void read_extensions(const tinygltf::ExtensionMap& all, ModelMaterial& material) const {
    const auto input = [&](const Value& from, const std::string& name, float otherwise,
                           Channel channel) {
      const Value& factor = member(from, name + "Factor");
      return ModelInput(numbers(factor, number(factor, otherwise)),
                        texture(member(from, name + "Texture")), channel);
    };
    const Value& specular = member(all, "KHR_materials_specular");
    material.specular = input(specular, "specular", 1, Channel::alpha);
    material.specular_color = input(specular, "specularColor", 1, Channel::all);
    const Value& sheen = member(all, "KHR_materials_sheen");
    material.sheen_color = input(sheen, "sheenColor", 0, Channel::all);
    material.sheen_roughness = input(sheen, "sheenRoughness", 0, Channel::alpha);
    const Value& anisotropy = member(all, "KHR_materials_anisotropy");
    material.anisotropy = {grey(number(member(anisotropy, "anisotropyStrength"), 0)),
                           texture(member(anisotropy, "anisotropyTexture")), Channel::blue};
    material.anisotropy_turns = number(member(anisotropy, "anisotropyRotation"), 0) / (2 * pi);
    material.ior = number(member(member(all, "KHR_materials_ior"), "ior"), 1.5F);
    material.emission.factor *=
        number(member(member(all, "KHR_materials_emissive_strength"), "emissiveStrength"), 1);
    // The older specular-glossiness workflow becomes a non-metal of the same colour and gloss.
    if (const Value& old = member(all, "KHR_materials_pbrSpecularGlossiness"); old.IsObject()) {
      material.color = input(old, "diffuse", 1, Channel::all);
      material.metalness = 0.0F;
      material.roughness =
          std::max(1 - number(member(old, "glossinessFactor"), 1), min_converted_roughness);
    }
    const Value& glass = member(all, "KHR_materials_transmission");
    material.opacity = 1 - glass_transparency * number(member(glass, "transmissionFactor"), 0);
  }

  template <typename Info>
  std::optional<ModelTexture> texture(const Info& info) const {
    return texture(info.index, info.texCoord, member(info.extensions, "KHR_texture_transform"));
  }

  std::optional<ModelTexture> texture(const Value& info) const {
    return texture(index_of(member(info, "index")), index_of(member(info, "texCoord")),
                   member(member(info, "extensions"), "KHR_texture_transform"));
  }

  std::optional<ModelTexture> texture(int index, int uv_set, const Value& transform) const {
    if (index < 0) return {};
    const tinygltf::Texture& source = entry(model_, file_.textures, index, "texture");
    // An image in a format of an extension fails to decode later, with a warning that names it.
    int image = source.source;
    for (const auto& [name, extension] : source.extensions) {
      if (image < 0) image = index_of(member(extension, "source"));
    }
    if (image < 0) return {};
    entry(model_, file_.images, image, "image");
    if (transform.Has("texCoord")) uv_set = index_of(transform.Get("texCoord"));
    const Vec3 scale = numbers(member(transform, "scale"), 1);
    const Vec3 offset = numbers(member(transform, "offset"), 0);
    ModelTexture found{.image = static_cast<std::size_t>(image),
                       .second_uvs = uv_set > 0,
                       .transform = {{scale.x, scale.y},
                                     degrees(number(member(transform, "rotation"), 0)),
                                     {offset.x, offset.y}}};
    if (source.sampler < 0) return found;
    const tinygltf::Sampler& sampler = entry(model_, file_.samplers, source.sampler, "sampler");
    found.wrap_u = wrap_of(sampler.wrapS);
    found.wrap_v = wrap_of(sampler.wrapT);
    if (sampler.magFilter == TINYGLTF_TEXTURE_FILTER_NEAREST) found.filter = Filter::nearest;
    return found;
  }

  const tinygltf::Model& file_;
  const Model& model_;
};

}  // namespace

void read_materials(tinygltf::Model& file, Model& model) {
  read_images(file, model);
  for (const tinygltf::Material& source : file.materials) {
    ModelMaterial material = MaterialReader(file, model).read(source);
    if (material.name.empty()) material.name = fmt::format("material{}", model.materials.size());
    model.materials.push_back(std::move(material));
  }
  model.materials.push_back({.name = "default", .is_default = true});
  const Value& variants = member(member(file.extensions, "KHR_materials_variants"), "variants");
  for (const Value& variant : elements(variants)) {
    const Value& name = member(variant, "name");
    model.variants.push_back({name.IsString() ? name.Get<std::string>() : ""});
  }
}

}  // namespace trama::gltf
