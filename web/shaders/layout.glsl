// The numbers that the page's shaders, its JavaScript and the exporter agree on. Like
// shaders/layout.glsl, this text is GLSL, C++ and JavaScript.

// WebGL 2 guarantees textures of 2 to this power a side, and this many texture units.
const int texture_side_bits = 11;
const int max_texture_side = 1 << texture_side_bits;
const int texture_unit_count = 16;
// The units from this one on hold the images of a surface.
const int first_image_unit = 7;

// The lengths of the arrays in frame.glsl, whose uniform block must fit the guaranteed 16 kB.
const int max_lamps = 96;
const int max_environment_maps = 16;
// Each layer of the ground's map holds the occlusion of four directions.
const int ground_layers = 3;

// What a lamp has in place of its first shadow map, if it has none.
const int no_shadows = -1;
const int baked_shadows = -2;

// The page stores PlainAlbedos as integers, with this for 1.
const int unit_albedo = 4096;
