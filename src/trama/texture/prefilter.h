#pragma once

#include "trama/core/progress.h"
#include "trama/texture/environment.h"

// Latitude-longitude maps of three channels, and their convolutions by solid angle.
namespace trama {

/// The solid angle of one pixel of a row.
float pixel_solid_angle(int row, int width, int height);

/// The map at another width, with the same light in each part of the sphere.
Image resize_lat_long(const Image& lat_long, int width);

/// The mean around each direction R, weighted by max(R . L, 0)^exponent. An exponent of 1 gives the
/// diffuse map. A width of 0 is the least that keeps the result's detail.
Image convolve_cosine_power(const Image& lat_long, float exponent, int width = 0,
                            const Progress& progress = {});

/// The same for the GGX lobe of a roughness, seen along the normal (Karis 2013).
Image convolve_ggx(const Image& lat_long, float roughness, int width = 0,
                   const Progress& progress = {});

PrefilteredMaps prefilter(const Image& lat_long);

}  // namespace trama
