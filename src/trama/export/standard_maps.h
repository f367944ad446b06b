#pragma once

#include <optional>
#include <string>

#include "trama/capture/capture.h"
#include "trama/core/progress.h"
#include "trama/material/measured_material.h"
#include "trama/material/relief/relief_data.h"

// Measured materials as the texture maps that other tools read.
namespace trama {

/// The BRDF that will shade the maps.
enum class TargetBrdf {
  /// glTF's metallic-roughness model, with its extensions for specular, sheen and anisotropy.
  gltf,
  /// Disney's principled model (Burley 2012), which U3M names.
  principled,
};

/// Maps with a pixel for each texel. Colours are linear. All but `normal` and `height` lie in
/// 0...1, and are already rounded to what an 8-bit file holds.
struct StandardMaps {
  TargetBrdf brdf = TargetBrdf::gltf;
  Image base_color;
  /// Unit vectors, with x to the right and y up the image.
  Image normal;
  /// In tile widths.
  Image height;
  Image roughness;
  Image metalness;
  /// Ambient occlusion, relative to its mean over the map. The mean is part of the base colour.
  Image occlusion;
  /// 1 is a reflectance of 4 % for glTF, and of 8 % for the principled model.
  Image specular;
  /// A colour for glTF, and one number for the principled model.
  Image sheen;
  /// The roughness of glTF's Charlie sheen, and its tint for the principled model.
  Image sheen_shape;
  Image anisotropy;
  /// The direction in which highlights stretch, in turns anticlockwise from the right.
  Image anisotropy_turns;
  /// Whether the maps were fitted to lie on their heights, and not on the plane.
  bool follows_heights = false;
};

struct MapOptions {
  TargetBrdf brdf = TargetBrdf::gltf;
  /// Parallax moves a material's features from view to view, so the maps with the least error are
  /// blurred. From 0 to 1, this brings their colours and normals towards the detail of the top
  /// view.
  float sharpness = 0.5F;
  /// Whether the target takes the height map. If so, and if the heights explain the views better
  /// than a plane does, the fit follows each texel into each view.
  bool displaced = true;
};

/// A relief's own geometry, or else what the shading and the parallax of the material show.
ReliefGeometry shape_of(const MeasuredMaterial& material, const Progress& progress = {});

/// Fits each texel to the material over its measured lights and views, for the least error in
/// sRGB-encoded values. A relief material keeps its own normals and heights.
StandardMaps bake_maps(const MeasuredMaterial& material, const MapOptions& options = {},
                       const Progress& progress = {});

/// The maps laid flat, and shaded by their BRDF at the nearest texel.
std::unique_ptr<const Material> shade_maps(const StandardMaps& maps);

/// PSNRs against a reference, as compare() defines them.
struct BakeScore {
  /// Of the maps laid flat.
  double maps_db = 0;
  /// Of the photograph that is lit and seen most nearly from the top, as a matte texture.
  double photograph_db = 0;
  /// Of the material itself, where the reference is a capture.
  std::optional<double> material_db;
  /// Of maps that follow their heights, each pixel showing the texel that its view ray meets. The
  /// heights cast no shadows.
  std::optional<double> displaced_db;
};

/// Against the material, over up to 512 pairs of its lights and views.
BakeScore score_maps(const StandardMaps& maps, const MeasuredMaterial& material,
                     const Progress& progress = {});
/// Against all photographs of a capture. Throws RequestError unless it has the material's size.
BakeScore score_maps(const StandardMaps& maps, const MeasuredMaterial& material,
                     const Capture& capture, const Progress& progress = {});

/// Normals as OpenGL's maps store them, in 0...1.
Image encode_normals(const Image& normals);
/// glTF's anisotropy map: the direction in red and green, like a normal's, and the strength in
/// blue.
Rgb encode_anisotropy(float strength, float turns);

}  // namespace trama
