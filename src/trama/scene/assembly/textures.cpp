#include "trama/scene/assembly/textures.h"

#include <fmt/core.h>

#include <utility>

#include "trama/core/error.h"
#include "trama/core/exhaustive.h"
#include "trama/scene/suggestion.h"

namespace trama {
namespace {

using Kind = TextureDescription::Kind;

std::array<Vec2, 4> four(const std::vector<Vec2>& corners) {
  if (corners.size() != 4) {
    throw RequestError("corners", fmt::format("there are {}", corners.size()), "Give four");
  }
  return {corners[0], corners[1], corners[2], corners[3]};
}

ColorSpline spline_of(const TextureDescription& texture) {
  ColorSpline spline{.interpolation = texture.interpolation};
  const std::size_t count = texture.colors.size();
  for (std::size_t i = 0; i < count; ++i) {
    const bool is_stepped = texture.interpolation == ColorSpline::Interpolation::step;
    const float even =
        static_cast<float>(i) / std::max<std::size_t>(is_stepped ? count : count - 1, 1);
    spline.stops.push_back({i < texture.stops.size() ? texture.stops[i] : even, texture.colors[i],
                            i < texture.alphas.size() ? texture.alphas[i] : 1});
  }
  return spline;
}

bool is_flat(Mapping::Shape shape) {
  return shape == Mapping::Shape::plane || shape == Mapping::Shape::box ||
         shape == Mapping::Shape::triplanar;
}

Mapping mapping_of(const TextureDescription& texture, const TextureUse& use, float aspect = 1) {
  const MappingDescription& described = texture.mapping;
  if (use.tiling != nullptr && described == MappingDescription{})
    return with_aspect(*use.tiling, aspect);
  Mapping mapping =
      make_mapping(described, use.object,
                   described.size > 0 ? described.size : max_component(use.object.size()));
  mapping.front_only = use.is_decal && mapping.shape == Mapping::Shape::plane;
  mapping.reach_m = mapping.front_only ? use.decal_reach : 0;
  return is_flat(mapping.shape) && described.corners.empty() ? with_aspect(mapping, aspect)
                                                             : mapping;
}

Solid solid_of(const TextureDescription& texture, const TextureUse& use) {
  const MappingDescription& described = texture.mapping;
  const float size = described.size > 0 ? described.size : max_component(use.object.size()) / 4;
  const Mapping mapping = make_mapping(described, use.object, size);
  return {mapping.placement, described.shape.has_value(),
          mapping,           texture.speed.value_or(0),
          texture.seed,      texture.octaves};
}

}  // namespace

Mapping make_mapping(const MappingDescription& description, const Bounds& object, float size) {
  Mapping mapping{.shape = description.shape.value_or(Mapping::Shape::uv),
                  .placement = {description.center.value_or(object.center()),
                                axes_from(description.front, description.up), size},
                  .lookup = description.lookup,
                  .sharpness = description.sharpness};
  if (!description.corners.empty()) {
    mapping.homography =
        homography_between(four(description.corners), four(description.image_corners));
  }
  mapping.transform = {description.repeat, -description.rotation_deg, description.offset};
  if (is_flat(mapping.shape) && description.corners.empty()) {
    // A projected image turns and repeats about its middle, which stays at the centre.
    const auto [u, v] = matrix_rows({description.repeat, -description.rotation_deg});
    const Vec3 middle{0.5F, 0.5F, 0};
    mapping.transform.offset =
        description.offset + Vec2{0.5F - dot(u, middle), 0.5F - dot(v, middle)};
  }
  return mapping;
}

Mapping with_aspect(Mapping mapping, float aspect) {
  if (aspect == 1) return mapping;
  UvTransform& transform = mapping.transform;
  if (transform.rotation_deg != 0) {
    // The transform scales before it turns. To scale after the turn, fold it into the homography.
    const auto [u, v] = matrix_rows(std::exchange(transform, {}));
    const auto& rows = mapping.homography.rows;
    const auto times_rows = [&](Vec3 r) { return rows[0] * r.x + rows[1] * r.y + rows[2] * r.z; };
    mapping.homography = {{times_rows(u), times_rows(v), rows[2]}};
  }
  transform.scale.y *= aspect;
  transform.offset.y *= aspect;
  if (is_flat(mapping.shape)) transform.offset.y += (1 - aspect) / 2;
  return mapping;
}

bool has_alpha(const Texture& texture) {
  if (!texture.node || texture.channel != Texture::Channel::all) return false;
  const TextureSource& source = texture.node->source;
  const auto is_translucent = [](const ColorStop& it) { return it.alpha < 1; };
  const auto input_has_alpha = [](const Texture* input) { return has_alpha(*input); };
  const auto by_inputs = [&] { return std::ranges::any_of(inputs_of(source), input_has_alpha); };
  // clang-format off
  return std::visit(Overloaded{
      [](const ImageTexture& image) { return image.image->has_alpha(); },
      [](const PatternTexture&) { return false; },
      [](const NoiseTexture&) { return false; },
      [&](const RampTexture& it) { return std::ranges::any_of(it.colors.stops, is_translucent); },
      [](const FlameTexture&) { return true; },
      [&](const MixTexture&) { return by_inputs(); },
      [&](const ProductTexture&) { return by_inputs(); },
      [](const VertexColorTexture&) { return false; }}, source);
  // clang-format on
}

Texture TextureMaker::make(const Input& input, const TextureUse& use) {
  return input.texture.empty() ? input.constant : make_named(input.texture, use);
}

Texture TextureMaker::make_named(const std::string& name, const TextureUse& use) {
  const auto found = description_.textures.find(name);
  if (found == description_.textures.end()) {
    throw RequestError("", fmt::format("there is no texture \"{}\"", name),
                       suggest(name, keys_of(description_.textures)));
  }
  const TextureDescription& source = found->second;
  Texture texture = make_source(source, use);
  const bool has_own_colors =
      source.kind == Kind::marble || source.kind == Kind::clouds || source.kind == Kind::flame;
  if (!source.colors.empty() && !has_own_colors) {
    texture = make_texture(RampTexture{texture, spline_of(source)});
  }
  texture.color = texture.color * source.tint;
  if (source.channel != Texture::Channel::all) texture.channel = source.channel;
  return texture;
}

Texture TextureMaker::make_source(const TextureDescription& texture, const TextureUse& use) {
  TextureUse as_number = use;
  as_number.is_color = false;
  const auto pattern = [&](PatternTexture::Figure figure) {
    return make_texture(PatternTexture{figure, mapping_of(texture, use)});
  };
  const auto noise = [&](NoiseTexture::Kind kind) {
    return make_texture(NoiseTexture{kind, solid_of(texture, use)});
  };
  switch (texture.kind) {
    case Kind::image: {
      const bool is_color = texture.encoding == TextureDescription::Curve::automatic
                                ? use.is_color && texture.colors.empty()
                                : texture.encoding == TextureDescription::Curve::srgb;
      ImagePtr& image = images_[{texture.file, is_color}];
      if (!image) image = assets_.image(texture.file, is_color);
      const float aspect = static_cast<float>(image->width()) / image->height();
      const Wrap wrap = texture.wrap.value_or(use.is_decal ? Wrap::border : Wrap::repeat);
      return make_texture(ImageTexture{image, mapping_of(texture, use, aspect), wrap,
                                       texture.wrap_v.value_or(wrap), texture.filter});
    }
    case Kind::checker:
      return pattern(PatternTexture::Figure::checker);
    case Kind::stripes:
      return pattern(PatternTexture::Figure::stripes);
    case Kind::waves:
      return pattern(PatternTexture::Figure::waves);
    case Kind::dots:
      return pattern(PatternTexture::Figure::dots);
    case Kind::gradient:
      return pattern(PatternTexture::Figure::gradient);
    case Kind::noise:
      return noise(NoiseTexture::Kind::noise);
    case Kind::fractal:
      return noise(NoiseTexture::Kind::fractal);
    case Kind::turbulence:
      return noise(NoiseTexture::Kind::turbulence);
    case Kind::marble:
      return marble_texture(solid_of(texture, use), texture.distortion.value_or(6),
                            spline_of(texture));
    case Kind::clouds:
      return cloud_texture(solid_of(texture, use), texture.cover.value_or(0.5F),
                           spline_of(texture));
    case Kind::flame:
      return make_texture(FlameTexture{mapping_of(texture, use), spline_of(texture),
                                       texture.distortion.value_or(1), texture.speed.value_or(1),
                                       texture.seed});
    case Kind::ramp:
      return make(texture.first, as_number);
    case Kind::mix:
      return make_texture(MixTexture{make(texture.first, use), make(texture.second, use),
                                     make(texture.amount, as_number)});
    case Kind::product:
      return make_texture(ProductTexture{make(texture.first, use), make(texture.second, use)});
    case Kind::vertex_color:
      return make_texture(VertexColorTexture{});
  }
  unreachable();
}

}  // namespace trama
