// The numbers that shaders share with their hosts. This text is GLSL ES 3.00, and also C++ (see
// render/program/shader_layout.h) and JavaScript (see export/web/embed.cmake). So it may hold only
// `const int` and `const float`, with no suffix on a number and no division.

// Mapping::Shape. The mesh's own coordinates come first, and the two kinds of box last.
const int shape_uv = 0;
const int shape_second_uv = 1;
const int shape_plane = 2;
const int shape_cylinder = 3;
const int shape_sphere = 4;
const int shape_box = 5;
const int shape_triplanar = 6;

// PatternTexture::Figure.
const int checker_figure = 0;
const int stripes_figure = 1;
const int waves_figure = 2;
const int dots_figure = 3;
const int gradient_figure = 4;

// NoiseTexture::Kind, and the noise of a flame.
const int single_noise = 0;
const int fractal_noise = 1;
const int turbulence_noise = 2;
const int marble_noise = 3;
const int flame_noise = 4;

// Texture::Channel. Those from red to alpha are in the order of a vec4.
const int all_channels = 0;
const int red_channel = 1;
const int green_channel = 2;
const int blue_channel = 3;
const int alpha_channel = 4;
const int luminance_channel = 5;

// Wrap. The two that repeat come first.
const int wrap_repeat = 0;
const int wrap_mirror = 1;
const int wrap_clamp = 2;
const int wrap_border = 3;

// Filter. The two that read only the finest level come first.
const int filter_nearest = 0;
const int filter_bilinear = 1;
const int filter_footprint = 2;
const int filter_trilinear = 3;
const int filter_anisotropic = 4;

// ImagePyramid::Format.
const int format_srgb_bytes = 0;
const int format_linear_bytes = 1;
const int format_floats = 2;

// Lamp::Kind.
const int near_lamp = 0;
const int distant_lamp = 1;
const int sky_lamp = 2;

// The side of the tables of PlainAlbedos.
const int albedo_side = 32;
// Up to this roughness, the plain material's gloss is a perfect mirror.
const float mirror_roughness = 0.03;
