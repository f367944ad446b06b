#include "trama/render/program/shader_layout.h"

#include "trama/core/exhaustive.h"
#include "trama/material/plain/plain_albedo.h"
#include "trama/material/relief/direction_square.h"
#include "trama/material/spmm/mixture.h"

namespace trama::shader {

// Layers below the renderers cannot read the shaders' text, and define these for themselves.
static_assert(albedo_side == PlainAlbedos::size);
static_assert(max_levels == Levels::max_count);
static_assert(square_side == direction_square::side);
static_assert(full_code == record::full_code);
static_assert(record_cluster_byte == record::cluster && record_basis_byte == record::basis &&
              record_count_byte == record::weights);

int number_of(Mapping::Shape shape) {
  switch (shape) {
    case Mapping::Shape::uv:
      return shape_uv;
    case Mapping::Shape::second_uv:
      return shape_second_uv;
    case Mapping::Shape::plane:
      return shape_plane;
    case Mapping::Shape::cylinder:
      return shape_cylinder;
    case Mapping::Shape::sphere:
      return shape_sphere;
    case Mapping::Shape::box:
      return shape_box;
    case Mapping::Shape::triplanar:
      return shape_triplanar;
  }
  unreachable();
}

int number_of(PatternTexture::Figure figure) {
  switch (figure) {
    case PatternTexture::Figure::checker:
      return checker_figure;
    case PatternTexture::Figure::stripes:
      return stripes_figure;
    case PatternTexture::Figure::waves:
      return waves_figure;
    case PatternTexture::Figure::dots:
      return dots_figure;
    case PatternTexture::Figure::gradient:
      return gradient_figure;
  }
  unreachable();
}

int number_of(NoiseTexture::Kind kind) {
  switch (kind) {
    case NoiseTexture::Kind::noise:
      return single_noise;
    case NoiseTexture::Kind::fractal:
      return fractal_noise;
    case NoiseTexture::Kind::turbulence:
      return turbulence_noise;
    case NoiseTexture::Kind::marble:
      return marble_noise;
  }
  unreachable();
}

int number_of(Texture::Channel channel) {
  switch (channel) {
    case Texture::Channel::all:
      return all_channels;
    case Texture::Channel::red:
      return red_channel;
    case Texture::Channel::green:
      return green_channel;
    case Texture::Channel::blue:
      return blue_channel;
    case Texture::Channel::alpha:
      return alpha_channel;
    case Texture::Channel::luminance:
      return luminance_channel;
  }
  unreachable();
}

int number_of(Wrap wrap) {
  switch (wrap) {
    case Wrap::repeat:
      return wrap_repeat;
    case Wrap::mirror:
      return wrap_mirror;
    case Wrap::clamp:
      return wrap_clamp;
    case Wrap::border:
      return wrap_border;
  }
  unreachable();
}

int number_of(Filter filter) {
  switch (filter) {
    case Filter::nearest:
      return filter_nearest;
    case Filter::bilinear:
      return filter_bilinear;
    case Filter::footprint:
      return filter_footprint;
    case Filter::trilinear:
      return filter_trilinear;
    case Filter::anisotropic:
      return filter_anisotropic;
  }
  unreachable();
}

int number_of(ImagePyramid::Format format) {
  switch (format) {
    case ImagePyramid::Format::srgb_bytes:
      return format_srgb_bytes;
    case ImagePyramid::Format::linear_bytes:
      return format_linear_bytes;
    case ImagePyramid::Format::floats:
      return format_floats;
  }
  unreachable();
}

int number_of(Lamp::Kind kind) {
  switch (kind) {
    case Lamp::Kind::near:
      return near_lamp;
    case Lamp::Kind::distant:
      return distant_lamp;
    case Lamp::Kind::sky:
      return sky_lamp;
  }
  unreachable();
}

int number_of(LobeModel model) {
  switch (model) {
    case LobeModel::lambert:
      return lambert_lobe;
    case LobeModel::oren_nayar:
      return oren_nayar_lobe;
    case LobeModel::blinn_phong:
      return blinn_phong_lobe;
    case LobeModel::ward:
      return ward_lobe;
    case LobeModel::cook_torrance:
      return cook_torrance_lobe;
    case LobeModel::lafortune:
      return lafortune_lobe;
    case LobeModel::ashikhmin_shirley:
      return ashikhmin_shirley_lobe;
  }
  unreachable();
}

int number_of(MaterialModel model) {
  switch (model) {
    case MaterialModel::spmm:
      return mixture_model;
    case MaterialModel::pyramid:
      return pyramid_model;
    case MaterialModel::relief:
      return relief_model;
  }
  unreachable();
}

}  // namespace trama::shader
