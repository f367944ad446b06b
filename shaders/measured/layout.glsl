// Where render/pack/ and web/decode/ put things for the measured materials' shaders. Like
// shaders/layout.glsl, this text is GLSL, C++ and JavaScript. A quad is four 32-bit words.

// MaterialModel. Each is a bit, so that their sum stands for a set of models.
const int mixture_model = 1;
const int pyramid_model = 2;
const int relief_model = 4;

// LobeModel.
const int lambert_lobe = 0;
const int oren_nayar_lobe = 1;
const int blinn_phong_lobe = 2;
const int ward_lobe = 3;
const int cook_torrance_lobe = 4;
const int lafortune_lobe = 5;
const int ashikhmin_shirley_lobe = 6;

// The parameter block of every model starts with these quads.
// The model, the tile's width and height, and the number of levels.
const int tile_at = 0;
// The first colour step, the number of steps, and the seam or 0.
const int edits_at = 1;
// One quad for each level. For factors: its first row and the length of a row, in quads. For a
// relief: its first texel, nothing, the height of byte 0, and the height of one unit of a byte.
const int levels_at = 2;
const int max_levels = 16;
const int model_at = levels_at + max_levels;

// A pyramid and a mixture go on with these. A group is eight slots of their FactorTable.
// The number of lights, the pairs of one basis, the groups of a pair's row, and those in use.
const int factor_sizes_at = model_at;
// The groups that hold chroma too, and where the biases are: a quad for each group.
const int factor_groups_at = model_at + 1;
// For the grid of lights and then that of views: its first cell, and the cells along a side.
const int factor_grids_at = model_at + 2;
// Three quads: the colours of luma and of the two chroma channels.
const int factor_colors_at = model_at + 3;
// The dictionary, the quads before a record, the lobes' lists of edits or 0, and the min cosine.
const int mixture_at = model_at + 6;

// A relief goes on with these instead.
// The diffuse, ambient and specular peaks, and the penumbra.
const int relief_peaks_at = model_at;
// Whether opposite edges meet.
const int relief_tiling_at = model_at + 1;

// Lists follow from here on, and the quads above say where. Their entries have these sizes.
const int lists_at = mixture_at + 1;
const int lobe_quads = 3;
const int lobe_edit_quads = 2;
const int color_step_quads = 4;

// The bias of a slot that is not in use.
const int unused_slot = -32768;

// The bytes of a texel's record in a mixture. Its diffuse and its gloss colour start at 0 and 4.
const int record_cluster_byte = 3;
const int record_basis_byte = 7;
// 16-bit fields follow: the number of its lobes, and then a list with each one's place in the
// dictionary and the code of its weight.
const int record_count_byte = 8;
const int record_list_byte = 10;
// A colour or a weight with the code c stands for (c / full_code)^2.
const int full_code = 252;

// A relief's grid of directions, as material/relief/direction_square.h describes it.
const int square_side = 13;
const int square_nodes = square_side * square_side;
const float square_rim = 1.7886;
// A relief's gain is stored as its square root, in a field of this many bits, with this for 1.
const int gain_bits = 10;
const int unit_gain_root = 256;
