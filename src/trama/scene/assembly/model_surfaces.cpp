// Makes surfaces from a model's own materials, with fallbacks for the images that are missing.
#include "trama/scene/assembly/model_surfaces.h"

#include <set>
#include <utility>

#include "trama/core/parallel.h"

namespace trama {
namespace {

/// A flat normal map has 0.5 more blue than red or green, and a grey height map has no more. This
/// lies between the two.
constexpr float min_blue_excess = 0.2F;
/// A missing image leaves its white factor, which would vanish against a light background.
constexpr float missing_image_grey = 0.6F;
/// Limits on a file's numbers. They lie beyond what real materials need, and keep shading finite.
constexpr float max_ior = 4.0F;
constexpr float max_emission = 1e6F;
constexpr float max_bump_strength = 10.0F;
/// OBJ gives a bump map no depth. At this many texels, a sharp edge in the image is a steep one.
constexpr int bump_depth_texels = 4;

/// Gives an image of the model, or null.
using ImageSource = std::function<ImagePtr(const ModelPtr&, std::size_t index, ImageUse use)>;

/// Programs write normal maps under OBJ's key for bump. Such a map is blue on average.
bool looks_like_normals(const ImagePyramid& image) {
  const Rgb mean = image.image(static_cast<int>(image.levels().size()) - 1).rgb(0, 0);
  return mean.z > std::max(mean.x, mean.y) + min_blue_excess;
}

/// Clamps a factor from a file to the range of its input. One that is not finite becomes 0.
Rgb bounded(Rgb factor, float max_factor) {
  return is_finite(factor) ? min(max(factor, {}), grey(max_factor)) : Rgb{};
}

class OwnSurface {
 public:
  OwnSurface(const OwnMaterial& own, const ImageSource& images)
      : own_(own), source_(own.model->materials[own.index]), images_(images) {}

  SurfacePtr make() const {
    Texture color = texture(source_.color, ImageUse::color);
    if (source_.color.texture && !color.node) color.color *= missing_image_grey;
    if (own_.has_vertex_colors) {
      color = make_texture(
          ProductTexture{source_.is_default ? 1.0F : color, make_texture(VertexColorTexture{})});
    }
    // Alpha is the same either way, and the colour's image is decoded already.
    const bool is_alpha = source_.opacity.channel == Texture::Channel::alpha;
    Surface surface{
        .opacity = texture(source_.opacity, is_alpha ? ImageUse::color : ImageUse::numbers),
        .opacity_cutoff = saturate(source_.opacity_cutoff),
        .double_sided = source_.double_sided};
    if (source_.unlit) {
      surface.material = Unlit{};
      surface.emission = color;
      return make_surface(std::move(surface));
    }
    Texture metalness = texture(source_.metalness, ImageUse::numbers);
    if (source_.metalness.texture && !metalness.node) metalness = 0.0F;
    surface.material =
        PlainMaterial{.base_color = color,
                      .metalness = metalness,
                      .roughness = texture(source_.roughness, ImageUse::numbers),
                      .specular = texture(source_.specular, ImageUse::numbers),
                      .specular_color = texture(source_.specular_color, ImageUse::color),
                      .ior = std::clamp(source_.ior, 1.0F, max_ior),
                      .sheen_color = texture(source_.sheen_color, ImageUse::color),
                      .sheen_roughness = texture(source_.sheen_roughness, ImageUse::color),
                      .anisotropy = texture(source_.anisotropy, ImageUse::numbers),
                      .anisotropy_turns = anisotropy_turns()};
    surface.emission = texture(source_.emission, ImageUse::color, max_emission);
    if (source_.emission.texture && !surface.emission.node) surface.emission = 0.0F;
    add_occlusion_and_normals(surface);
    return make_surface(std::move(surface));
  }

 private:
  std::optional<ImageTexture> image(const ModelInput& input, ImageUse use) const {
    if (!input.texture || input.factor == Rgb{}) return {};
    const ModelTexture& source = *input.texture;
    ImageTexture found{
        images_(own_.model, source.image, use), {}, source.wrap_u, source.wrap_v, source.filter};
    if (!found.image) return {};
    found.mapping.transform = source.transform;
    if (source.second_uvs || own_.has_projected_uvs)
      found.mapping.shape = Mapping::Shape::second_uv;
    return found;
  }

  Texture texture(const ModelInput& input, ImageUse use, float max_factor = 1) const {
    const std::optional<ImageTexture> found = image(input, use);
    Texture result = found ? make_texture(*found) : Texture();
    result.color = bounded(input.factor, max_factor);
    if (found) result.channel = input.channel;
    return result;
  }

  Texture anisotropy_turns() const {
    const float start = source_.anisotropy_turns;
    std::optional<ImageTexture> turns = image(source_.anisotropy, ImageUse::turns);
    if (!turns) return start;
    // Blending 0.99 turns with 0.01 would give the opposite direction.
    turns->filter = Filter::nearest;
    return make_texture(MixTexture{start, start + 1, make_texture(*turns)});
  }

  void add_occlusion_and_normals(Surface& surface) const {
    if (Texture occlusion = texture(source_.occlusion, ImageUse::numbers); occlusion.node) {
      const float strength = std::exchange(occlusion.color, grey(1)).x;
      surface.occlusion =
          strength == 1 ? occlusion : make_texture(MixTexture{1.0F, occlusion, strength});
    }
    if (const auto normals = image(source_.normal, ImageUse::numbers)) {
      surface.normal_map = {
          *normals, std::clamp(source_.normal.factor.x, -max_bump_strength, max_bump_strength)};
    }
    const std::optional<ImageTexture> heights = image(source_.bump, ImageUse::numbers);
    if (!heights) return;
    const float strength = bounded(source_.bump.factor, max_bump_strength).x;
    if (looks_like_normals(*heights->image)) {
      surface.normal_map = {*heights, strength};
    } else {
      surface.bump = {.height = make_texture(*heights),
                      .depth = strength * bump_depth_texels / heights->image->width()};
    }
  }

  const OwnMaterial& own_;
  const ModelMaterial& source_;
  const ImageSource& images_;
};

}  // namespace

std::vector<SurfacePtr> make_own_surfaces(std::span<const OwnMaterial> materials, Assets& assets,
                                          const Progress& progress) {
  // A dry run that loads nothing finds which images are needed, so that they decode in parallel.
  std::set<std::tuple<ModelPtr, std::size_t, ImageUse>> wanted;
  const ImageSource note = [&](const ModelPtr& model, std::size_t index, ImageUse use) {
    wanted.emplace(model, index, use);
    return nullptr;
  };
  for (const OwnMaterial& material : materials) OwnSurface(material, note).make();

  const ImageSource load = [&](const ModelPtr& model, std::size_t index, ImageUse use) {
    return assets.model_image(model, index, use, progress);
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
