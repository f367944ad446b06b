#pragma once

#include <memory>
#include <optional>
#include <variant>

#include "trama/material/measured_material.h"
#include "trama/material/plain/plain.h"
#include "trama/texture/bump.h"

namespace trama {

struct Surface;
using SurfacePtr = std::shared_ptr<const Surface>;

/// A measured material laid on a mesh. The mapping's coordinates are its tiles.
struct MappedMaterial {
  MeasuredMaterialPtr material;
  Mapping mapping;
};

/// Reflects nothing. Its colour is the surface's emission.
struct Unlit {};

/// `under` where the mask is 0, and `over` where it is 1.
struct SurfaceMix {
  SurfacePtr under;
  SurfacePtr over;
  Texture mask;
};

/// The material and the textures that are bound to a part of a mesh. It is plain data, for
/// renderers and exporters to read.
struct Surface {
  std::variant<PlainMaterial, MappedMaterial, Unlit, SurfaceMix> material;
  std::optional<NormalMap> normal_map;
  std::optional<Bump> bump;
  Texture emission = 0.0F;
  /// The share of the environment's light that reaches each point, in previews.
  Texture occlusion = 1.0F;
  Texture opacity = 1.0F;
  /// If above 0, the surface is opaque where `opacity` reaches this, and absent elsewhere.
  float opacity_cutoff = 0;
  bool double_sided = true;
};

/// The most materials that one surface may mix.
inline constexpr int max_surface_layers = 16;

/// Throws LimitError past max_surface_layers, and RequestError for a null pointer.
SurfacePtr make_surface(Surface surface);
/// A colour that ignores light.
SurfacePtr unlit_surface(const Texture& color);
/// `print` over `base`, where `color` has alpha. The print's base colour becomes `color`. It
/// takes on the base's bump, occlusion and holes.
SurfacePtr with_decal(const SurfacePtr& base, const Texture& color, PlainMaterial print = {});
SurfacePtr with_unlit_decal(const SurfacePtr& base, const Texture& color);

/// The material, if the surface is one MappedMaterial through is_plain_uv() with no texture at
/// all. A renderer may then call it directly. Otherwise null.
const MappedMaterial* as_plain_uv_material(const Surface& surface);
/// Whether any layer is a MappedMaterial.
bool has_mapped_material(const Surface& surface);
/// Those layers, from the lowest.
std::vector<const MappedMaterial*> mapped_materials_of(const Surface& surface);
/// Every texture of the surface and of its layers, apart from normal maps.
std::vector<const Texture*> textures_of(const Surface& surface);
bool is_opaque(const Surface& surface);

/// The share of light, from 0 to 1, that the surface stops. For camera rays and shadow rays alike.
void evaluate_opacity(const Surface& surface, const TexturePoints& points, FloatBatch& opacity);

}  // namespace trama
