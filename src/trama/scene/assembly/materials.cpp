// Makes surfaces from the materials of a description, and maps their tiles at a physical size.
#include "trama/scene/assembly/materials.h"

#include <fmt/core.h>

#include "trama/core/error.h"
#include "trama/scene/suggestion.h"

namespace trama {
namespace {

/// The width of a tile of a material that does not know its size. It is 7 cm on a shoe. Up to the
/// size of a room it grows with the square root of the subject's size, as a sofa's weave is hardly
/// coarser. Outside that range it is in proportion to the subject, for models in odd units.
float default_tile_width(float subject_m) {
  constexpr float shoe_m = 0.35F;
  constexpr float room_m = 5;
  constexpr int tiles_across_shoe = 5;
  return subject_m / tiles_across_shoe * std::sqrt(shoe_m / std::clamp(subject_m, shoe_m, room_m));
}

void require_relief(const MeasuredMaterial& material, const std::string& name) {
  const MaterialModel model = material.info().model;
  if (model == MaterialModel::relief) return;
  throw RequestError(name,
                     fmt::format("a {} material has no heights to displace by", name_of(model)),
                     "Fit it with --model relief");
}

TextureUse for_color(TextureUse use) {
  use.is_color = true;
  return use;
}

}  // namespace

const MaterialDescription& MaterialMaker::find(const std::string& name,
                                               const Origin& origin) const {
  const auto found = description_.materials.find(name);
  if (found != description_.materials.end()) return found->second;
  throw RequestError(origin.place, fmt::format("there is no material \"{}\"", name),
                     suggest(name, keys_of(description_.materials)));
}

const MeasuredMaterialPtr& MaterialMaker::measured(const std::string& name, bool is_displaced) {
  MeasuredMaterialPtr& material = measured_[{name, is_displaced}];
  if (material) return material;
  const MaterialDescription& source = find(name);
  std::vector<Edit> edits = edits_as_shown(description_, name);
  if (is_displaced) edits.push_back(parse_edit("no-parallax"));
  return material = assets_.material(source.file, edits);
}

float MaterialMaker::tile_width(const MappingDescription& tiling,
                                const MeasuredMaterial* material) const {
  if (tiling.size > 0) return tiling.size;
  const float width_mm = material != nullptr ? material->info().width_mm : 0;
  const float subject_m = 2 * geometry_.object_bounds.back().radius() / geometry_.units_per_metre;
  return geometry_.units_per_metre *
         (width_mm > 0 ? width_mm / 1000 : default_tile_width(subject_m));
}

Mapping MaterialMaker::tiled(const MaterialPlacement& placement, float width) const {
  using enum Mapping::Shape;
  MappingDescription wish = placement.tiling;
  const Bounds& object = geometry_.object_bounds[placement.part.object];
  if (!wish.shape && !placement.part.has_own_uvs && placement.part.is_curved)
    wish.shape = triplanar;
  const auto tiles_round = [&] {
    // A whole number of tiles goes round, or the pattern would break at the back.
    const Frame axes = axes_from(wish.front, wish.up);
    const auto extent = [&](Vec3 axis) { return dot(max(axis, -axis), object.size()); };
    const float girth = pi * (extent(axes.tangent) + extent(axes.normal)) / 2;
    return std::max(std::round(girth / width), 1.0F);
  };
  Vec2 tiles{1, 1};
  switch (wish.shape.value_or(uv)) {
    case uv:
    case second_uv:
      tiles = placement.part.metres_per_uv / width;
      break;
    case cylinder:
      tiles.x = tiles_round();
      break;
    case sphere:
      tiles.x = tiles_round();
      tiles.y = tiles.x / 2;
      break;
    case plane:
    case box:
    case triplanar:
      // Their unit square is `width` across already.
      break;
  }
  if (wish.corners.empty()) wish.repeat = {wish.repeat.x * tiles.x, wish.repeat.y * tiles.y};
  return make_mapping(wish, object, width);
}

Mapping MaterialMaker::tiled(const MaterialPlacement& placement,
                             const MeasuredMaterial& material) const {
  const MaterialInfo& info = material.info();
  const Mapping mapping = tiled(placement, tile_width(placement.tiling, &material));
  if (!placement.tiling.corners.empty()) return mapping;
  return with_aspect(mapping, static_cast<float>(info.width) / info.height);
}

PlainMaterial MaterialMaker::plain(const PlainDescription& source, TextureUse use) {
  return {.base_color = textures_.make(source.color, for_color(use)),
          .metalness = textures_.make(source.metalness, use),
          .roughness = textures_.make(source.roughness, use),
          .specular = textures_.make(source.specular, use),
          .ior = source.ior,
          .sheen_color = textures_.make(source.sheen, for_color(use)),
          .sheen_roughness = textures_.make(source.sheen_roughness, use),
          .anisotropy = textures_.make(source.anisotropy, use),
          .anisotropy_turns = textures_.make(source.anisotropy_turns, use)};
}

void MaterialMaker::add_details(const MaterialDescription& source, TextureUse use,
                                Surface& surface) {
  if (source.normal_map) {
    const Texture normals = textures_.make(*source.normal_map, use);
    const auto* image = normals.node ? std::get_if<ImageTexture>(&normals.node->source) : nullptr;
    if (image == nullptr) {
      throw RequestError("normal_map",
                         fmt::format("\"{}\" is not a plain image", source.normal_map->texture),
                         "Use it as `bump` instead");
    }
    surface.normal_map = {*image, source.normal_strength};
  }
  if (source.bump) {
    surface.bump = {.height = textures_.make(*source.bump, use),
                    .depth_m = source.bump_depth,
                    .depth = source.bump_strength};
  }
  surface.emission.color *= source.emission_strength;
  if (source.opacity) surface.opacity = textures_.make(*source.opacity, use);
  surface.opacity_cutoff = source.opacity_cutoff;
}

SurfacePtr MaterialMaker::surface(const std::string& name, const MaterialPlacement& placement) {
  const MaterialDescription& source = find(name);
  const Mapping tiling = tiled(placement, tile_width(placement.tiling, nullptr));
  const TextureUse use{.object = geometry_.object_bounds[placement.part.object],
                       .tiling = placement.tiling == MappingDescription{} ? nullptr : &tiling};
  Surface surface{.emission = textures_.make(source.emission, for_color(use))};
  if (!source.file.empty()) {
    const MeasuredMaterialPtr& material =
        measured(name, source.displacement.from_relief && placement.is_displaced);
    surface.material = MappedMaterial{material, tiled(placement, *material)};
  } else if (!source.under.empty() || !source.over.empty()) {
    // Only the outermost material moves the surface.
    const MaterialPlacement inner{placement.tiling, placement.part};
    surface.material =
        SurfaceMix{this->surface(source.under, inner), this->surface(source.over, inner),
                   textures_.make(source.mask, use)};
  } else {
    const PlainMaterial material = plain(source.plain, use);
    if (has_alpha(material.base_color)) {
      surface.opacity.node = material.base_color.node;
      surface.opacity.channel = Texture::Channel::alpha;
    }
    surface.material = material;
    if (source.plain.unlit) {
      surface.material = Unlit{};
      surface.emission = material.base_color;
    }
  }
  add_details(source, use, surface);
  return make_surface(std::move(surface));
}

SurfacePtr MaterialMaker::with_decal(const SurfacePtr& base, const Decal& decal, const Part& part) {
  const PlainMaterial print = plain(decal.print, {.object = geometry_.object_bounds[part.object],
                                                  .is_decal = true,
                                                  .decal_reach = decal.reach});
  try {
    if (decal.print.unlit) return with_unlit_decal(base, print.base_color);
    return trama::with_decal(base, print.base_color, print);
  } catch (const LimitError& error) {
    throw LimitError(decal.origin.place, error.cause(), error.remedy());
  }
}

Texture MaterialMaker::heights(const std::string& name, const MaterialPlacement& placement) {
  const DisplacementDescription& source = find(name).displacement;
  if (source.from_relief) {
    const MeasuredMaterialPtr& whole = measured(name);
    // This check comes first, or the error would blame the no-parallax edit, which the user did
    // not ask for.
    require_relief(*whole, find(name).file);
    const MeasuredMaterialPtr& material = measured(name, true);
    Texture heights =
        make_texture(ImageTexture{assets_.heights(whole, *material), tiled(placement, *material)});
    heights.color = grey(tile_width(placement.tiling, material.get()));
    return heights;
  }
  const Mapping tiling = tiled(placement, tile_width(placement.tiling, nullptr));
  Texture heights = textures_.make(
      *source.height, {.object = geometry_.object_bounds[placement.part.object],
                       .tiling = placement.tiling == MappingDescription{} ? nullptr : &tiling});
  heights.color *= source.depth;
  return heights;
}

}  // namespace trama
