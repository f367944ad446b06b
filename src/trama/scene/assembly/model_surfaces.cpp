#include "trama/scene/assembly/model_surfaces.h"

#include <set>
#include <utility>

#include "trama/core/parallel.h"

namespace trama {
namespace {

/// Gives an image of the model, as a colour or as numbers, or null.
using ImageSource = std::function<ImagePtr(const ModelPtr&, std::size_t index, bool is_color)>;

/// Programs write normal maps under OBJ's key for bump. Such a map is blue on average.
bool looks_like_normals(const ImagePyramid& image) {
  const Rgb mean = image.image(static_cast<int>(image.levels().size()) - 1).rgb(0, 0);
  return mean.z > std::max(mean.x, mean.y) + 0.2F;
}

/// A factor from a file, which may be anything, within what the input can mean.
Rgb bounded(Rgb factor, float most) {
  return is_finite(factor) ? min(max(factor, {}), grey(most)) : Rgb{};
}

class OwnSurface {
 public:
  OwnSurface(const OwnMaterial& own, const ImageSource& images)
      : own_(own), source_(own.model->materials[own.index]), images_(images) {}

  SurfacePtr make() const {
    Texture color = texture(source_.color, true);
    // A missing image leaves its white factor, which would vanish against a light background.
    if (source_.color.texture && !color.node) color.color *= 0.6F;
    if (own_.has_vertex_colors) {
      color = make_texture(
          ProductTexture{source_.is_default ? 1.0F : color, make_texture(VertexColorTexture{})});
    }
    Surface surface{
        .opacity = texture(source_.opacity, source_.opacity.channel == Texture::Channel::alpha),
        .opacity_cutoff = saturate(source_.opacity_cutoff),
        .double_sided = source_.double_sided};
    if (source_.unlit) {
      surface.material = Unlit{};
      surface.emission = color;
      return make_surface(std::move(surface));
    }
    Texture metalness = texture(source_.metalness, false);
    if (source_.metalness.texture && !metalness.node) metalness = 0.0F;
    surface.material = PlainMaterial{.base_color = color,
                                     .metalness = metalness,
                                     .roughness = texture(source_.roughness, false),
                                     .specular = texture(source_.specular, false),
                                     .specular_color = texture(source_.specular_color, true),
                                     .ior = std::clamp(source_.ior, 1.0F, 4.0F),
                                     .sheen_color = texture(source_.sheen_color, true),
                                     .sheen_roughness = texture(source_.sheen_roughness, true),
                                     .anisotropy = saturate(source_.anisotropy),
                                     .anisotropy_turns = source_.anisotropy_turns};
    surface.emission = texture(source_.emission, true, 1e6F);
    if (source_.emission.texture && !surface.emission.node) surface.emission = 0.0F;
    add_relief(surface);
    return make_surface(std::move(surface));
  }

 private:
  std::optional<ImageTexture> image(const ModelInput& input, bool is_color) const {
    if (!input.texture || input.factor == Rgb{}) return {};
    const ModelTexture& source = *input.texture;
    ImageTexture found{images_(own_.model, source.image, is_color),
                       {},
                       source.wrap_u,
                       source.wrap_v,
                       source.filter};
    if (!found.image) return {};
    found.mapping.transform = source.transform;
    if (source.second_uvs || own_.has_projected_uvs)
      found.mapping.shape = Mapping::Shape::second_uv;
    return found;
  }

  Texture texture(const ModelInput& input, bool is_color, float most = 1) const {
    const std::optional<ImageTexture> found = image(input, is_color);
    Texture result = found ? make_texture(*found) : Texture();
    result.color = bounded(input.factor, most);
    if (found) result.channel = input.channel;
    return result;
  }

  void add_relief(Surface& surface) const {
    if (Texture occlusion = texture(source_.occlusion, false); occlusion.node) {
      const float strength = std::exchange(occlusion.color, grey(1)).x;
      surface.occlusion =
          strength == 1 ? occlusion : make_texture(MixTexture{1.0F, occlusion, strength});
    }
    if (const auto normals = image(source_.normal, false)) {
      surface.normal_map = {*normals, std::clamp(source_.normal.factor.x, -10.0F, 10.0F)};
    }
    const std::optional<ImageTexture> heights = image(source_.bump, false);
    if (!heights) return;
    const float strength = bounded(source_.bump.factor, 10).x;
    if (looks_like_normals(*heights->image)) {
      surface.normal_map = {*heights, strength};
    } else {
      // OBJ gives no depth. At four texels, a sharp edge in the image is a steep one.
      surface.bump = {.height = make_texture(*heights),
                      .depth = strength * 4 / heights->image->width()};
    }
  }

  const OwnMaterial& own_;
  const ModelMaterial& source_;
  const ImageSource& images_;
};

}  // namespace

std::vector<SurfacePtr> make_own_surfaces(std::span<const OwnMaterial> materials, Assets& assets,
                                          const Progress& progress) {
  // A rehearsal without any image shows which are wanted.
  std::set<std::tuple<ModelPtr, std::size_t, bool>> wanted;
  const ImageSource note = [&](const ModelPtr& model, std::size_t index, bool is_color) {
    wanted.emplace(model, index, is_color);
    return nullptr;
  };
  for (const OwnMaterial& material : materials) OwnSurface(material, note).make();

  const ImageSource load = [&](const ModelPtr& model, std::size_t index, bool is_color) {
    return assets.model_image(model, index, is_color, progress);
  };
  const std::vector images(wanted.begin(), wanted.end());
  parallel_for(images.size(), [&](std::size_t i) { std::apply(load, images[i]); }, progress);

  std::vector<SurfacePtr> surfaces;
  surfaces.reserve(materials.size());
  for (const OwnMaterial& material : materials)
    surfaces.push_back(OwnSurface(material, load).make());
  return surfaces;
}

}  // namespace trama
