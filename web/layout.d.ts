// The module that the build makes from the constants of shaders/layout.glsl,
// shaders/measured/layout.glsl and web/shaders/layout.glsl. Listed here are those in use.
declare module "shader-layout" {
  export const albedo_side: number;
  export const baked_shadows: number;
  export const distant_lamp: number;
  export const filter_bilinear: number;
  export const filter_nearest: number;
  export const filter_trilinear: number;
  export const first_image_unit: number;
  export const full_code: number;
  export const gain_bits: number;
  export const ground_layers: number;
  export const max_environment_maps: number;
  export const max_texture_side: number;
  export const near_lamp: number;
  export const no_shadows: number;
  export const record_basis_byte: number;
  export const record_cluster_byte: number;
  export const record_count_byte: number;
  export const record_list_byte: number;
  export const sky_lamp: number;
  export const square_nodes: number;
  export const texture_unit_count: number;
  export const unit_albedo: number;
  export const unit_gain_root: number;
  export const wrap_mirror: number;
  export const wrap_repeat: number;
}
