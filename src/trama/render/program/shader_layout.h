#pragma once

#include "trama/material/lobes/lobe.h"
#include "trama/material/models.h"
#include "trama/render/sampling/sample_plan.h"
#include "trama/texture/texture.h"

// The numbers and offsets that all shaders share with C++, read from the shaders' own text.
namespace trama::shader {

#include "shaders/layout.glsl"
#include "shaders/measured/layout.glsl"

/// The number by which shaders know a value of an enum.
int number_of(Mapping::Shape shape);
int number_of(PatternTexture::Figure figure);
int number_of(NoiseTexture::Kind kind);
int number_of(Texture::Channel channel);
int number_of(Wrap wrap);
int number_of(Filter filter);
int number_of(ImagePyramid::Format format);
int number_of(Lamp::Kind kind);
int number_of(LobeModel model);
int number_of(MaterialModel model);

}  // namespace trama::shader
