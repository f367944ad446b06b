#pragma once

#include "trama/material/edits/edit.h"
#include "trama/material/relief/relief_data.h"

// Edits of a relief. Each returns new data of the same size, resampling what it is given. A factor
// out of range throws RequestError.
namespace trama {

/// Multiplies the specular colours by 0...100. 0 leaves the material matte.
ReliefData scale_gloss(ReliefData data, float factor);
/// Multiplies Ward's alphas by 0.01...100, within their limits. Less is a tighter highlight.
ReliefData scale_roughness(ReliefData data, float factor);

/// Multiplies heights and slopes by -100...100. A negative factor turns hills into hollows.
ReliefData scale_geometry(ReliefData data, float factor);
/// Keeps the normals, and drops the heights: for a mesh that they already displace.
ReliefData without_parallax(ReliefData data);

/// These two put one material's reflectance on another's geometry.
ReliefData replace_geometry(ReliefData data, const ReliefGeometry& geometry);
ReliefData replace_reflectance(ReliefData data, const ReliefReflectance& reflectance);

/// From an image that was read with linear_encoding, whose brightest pixel is `depth` tile widths
/// above its darkest. A depth of 0 keeps that of the old geometry.
ReliefData replace_heights(ReliefData data, const Image& height_map, float depth = 0);
/// From an image in OpenGL's convention (green is up) that was read with linear_encoding.
ReliefData replace_normals(ReliefData data, const Image& normal_map);

// The ModelEffect of each edit on a relief.
ReliefData edit_gloss(ReliefData data, const Edit& edit);
ReliefData edit_roughness(ReliefData data, const Edit& edit);
ReliefData edit_depth(ReliefData data, const Edit& edit);
ReliefData edit_geometry(ReliefData data, const Edit& edit);
ReliefData edit_heights(ReliefData data, const Edit& edit);
ReliefData edit_normals(ReliefData data, const Edit& edit);
ReliefData edit_parallax(ReliefData data, const Edit& edit);

}  // namespace trama
