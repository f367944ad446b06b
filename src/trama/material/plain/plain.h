#pragma once

#include "trama/texture/texture.h"

namespace trama {

/// glTF's metallic-roughness material, with its extensions for specular, sheen and anisotropy.
/// What any material may have (normal map, opacity, emission, occlusion) is in Surface.
struct PlainMaterial {
  /// Its alpha is not used: see Surface::opacity.
  Texture base_color = 0.8F;
  Texture metalness = 0.0F;
  /// Up to mirror_roughness, the gloss is that of a perfect mirror.
  Texture roughness = 0.5F;
  /// The strength of a non-metal's gloss. 0 leaves a matte (Lambertian) surface.
  Texture specular = 1.0F;
  Texture specular_color = 1.0F;
  float ior = 1.5F;
  Texture sheen_color = 0.0F;
  Texture sheen_roughness = 0.5F;
  /// From 0 to 1: how much rougher the surface is along one direction.
  Texture anisotropy = 0.0F;
  /// That direction, in turns anticlockwise from +u of the mesh.
  Texture anisotropy_turns = 0.0F;
};

inline constexpr float mirror_roughness = 0.03F;

/// A Lambertian material.
inline PlainMaterial matte(const Texture& color) {
  return {.base_color = color, .roughness = 1.0F, .specular = 0.0F};
}

}  // namespace trama
