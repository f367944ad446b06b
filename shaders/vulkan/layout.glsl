// What the host and the kernels agree on. This text is both GLSL and C++: see render/gpu/layout.h.
// Memory is counted in rows of 16 bytes. An address of 0 means that there is no such thing.

const uint max_pages = 8;
// A workgroup takes a block of 8 x 8 pixels.
const uint group_side = 8;
const uint group_size = group_side * group_side;
const uint no_triangle = 0xFFFFFFFFU;
// With ray queries, each 2^this triangles have a structure of their own.
const uint triangle_batch_bits = 20;
// In the BVH, this bit marks a link to triangles, and the last triangle of a leaf.
const uint leaf_bit = 0x80000000U;

// Bits of Specialization::features, by which a kernel leaves out what a scene does not use.
const uint uses_images = 1;
const uint uses_procedures = 2;
const uint uses_cutouts = 4;

// Bits of FrameData::flags.
const uint has_ground = 1;
const uint is_transparent = 2;
const uint shows_environment = 4;
const uint traces_mirrors = 8;
const uint occlusion_dims_lights = 16;
const uint is_light_view = 32;

// What is the same for all pixels of a sample. The names are those of CameraRays and SamplePlan.
struct FrameData {
  vec3 origin;
  uint width;
  vec3 origin_dx;
  uint height;
  vec3 origin_dy;
  uint sample_index;
  vec3 direction;
  float footprint;
  vec3 direction_dx;
  float time_s;
  vec3 direction_dy;
  float subject_radius;
  vec3 dither;
  uint flags;
  vec3 background;
  float ground_height;
  vec3 grid_corner;
  float grid_spacing;
  uvec4 grid_nodes;
  vec2 jitter;
  // Addresses in the heap. `film` takes the result, which is colours or depths.
  uint film;
  uint table;
  uint vertices;
  uint triangles;
  uint colors;
  uint second_uvs;
  uint tree;
  uint albedos;
  uint light_lattices;
  uint light_samples;
  // In the table: a row for the environment, one for its diffuse map, and then the specular maps.
  uint environment;
  uint specular_maps;
  float environment_turns;
  float environment_intensity;
  // The lamps are followed by the environment's lights.
  uint light_count;
  uint lamp_count;
  uint environment_light_count;
  uint last_bounce;
  uint shadow_map_size;
  float shadow_map_tolerance;
  float shadow_map_filter;
};

// As Lamp.
struct LampData {
  vec3 color;
  uint kind;
  // The position of a near lamp, and the direction of a distant one.
  vec3 place;
  float radius;
  vec3 tangent;
  float cos_inner;
  vec3 bitangent;
  float cos_outer;
  vec3 normal;
  float reach;
  uvec4 random;
  vec2 disc;
  // In the heap, four rows each.
  uint shadow_views;
  uint shadow_view_count;
};

// What differs between the dispatches of a sample.
struct PassData {
  uvec4 opacity_random;
  // The block or, for the display, the pixel at which this band of the picture starts.
  uint first;
  uint count;
  // How many paths the work buffer has room for.
  uint capacity;
  uint bounce;
  uint layer;
  float gain;
  uint is_neutral;
};

// The work buffer has a row that counts mirror rays, and then these slots of a row for each path.
const uint slot_hit = 0;
const uint slot_queues = 1;
const uint slot_ray = 2;
const uint slot_throughput = 8;
const uint slot_sum = 9;
const uint slot_receiver = 10;
const uint slot_radiance = 13;
const uint slot_mirror = 14;
const uint slot_layer = 16;
const uint slot_inputs = 19;
const uint slot_baked = 23;
const uint slot_lamps = 26;

// The table starts with a row for each part: its layers, their count, the program of its opacity,
// and these bits.
const uint part_is_floor = 1;
const uint part_is_direct = 2;
const uint part_is_one_sided = 4;

// A layer is one material of a surface. Its rows are (program, model, material, 0), then (aspect,
// the x axis and handedness of a DirectMapping), then four of a plain material's constant inputs.
const uint layer_inputs_row = 2;
const uint layer_rows = layer_inputs_row + 4;
// The models are these, and the bits of PackedMaterial::model.
const uint model_unlit = 0;
const uint model_plain = 8;

// The bytecode that render/gpu/scene/bytecode.cpp writes and program.glsl interprets. Each
// code is two rows: (opcode and modifiers, register, record, mapping), and four numbers. Its
// operands a, b and c are its register and the next two.
const uint op_end = 0;

// These write their register: they choose a channel of their value, and multiply it by the numbers.
// render/program/texture_program.h describes the operations.
const uint op_constant = 1;
const uint op_image = 2;
const uint op_vertex_color = 3;
const uint op_pattern = 4;
const uint op_noise = 5;
const uint op_flame = 6;
const uint op_ramp = 7;
const uint op_mix = 8;
const uint op_multiply = 9;
const uint op_over_share = 10;
// b - a.
const uint op_difference = 11;
// The bits of the cutoff stand in place of the record.
const uint op_cutoff = 12;

// These tilt the layer's normal.
// Adds up the tilt of one projection. The numbers are the strength, and 1 if it fades with alpha.
const uint op_normal_map = 13;
// Applies that sum.
const uint op_apply_tilt = 14;
// The numbers are the tile's size, or 0 if the mapping gives it, and the finest step in tiles.
const uint op_measure_bump = 15;
// Moves the point for the look-ups that follow. The numbers are steps along its two axes.
const uint op_move = 16;
// a and b are the rises along those axes. The numbers are the depth in metres and in tiles.
const uint op_bump = 17;

// These change the rest of the layer, by a.
const uint op_occlude = 18;
const uint op_emit = 19;
// a is the upper side's share of a mix. The number is 1 to enter that side, and 0 for the lower.
const uint op_branch = 20;
// The numbers mark the inputs to replace, in the column that stands in place of the record.
const uint op_color_input = 21;
const uint op_number_input = 22;
// Sets where a measured material is read. The number is 1 if the projection's share counts.
const uint op_place = 23;

// The ends of those groups, and the run of opcodes that need `uses_procedures`.
const uint last_value_op = op_cutoff;
const uint last_normal_op = op_bump;
const uint first_procedure_op = op_vertex_color;
const uint last_procedure_op = op_ramp;
// Where the modifiers lie, above the opcode.
const uint channel_shift = 8;
const uint projection_shift = 12;

// Added to the format in an image's record if its colours are weighted by alpha when filtered.
const uint weighs_by_alpha = 4;
