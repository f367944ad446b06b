// Reads mappings from the table, and applies them.

Coordinates mesh_coordinates(Point point, bool is_second) {
  if (!is_second || frame.second_uvs == 0) return point.mesh;
  return blend_coordinates(point, uintBitsToFloat(fetch_pair(frame.second_uvs, point.corners.x)),
                           uintBitsToFloat(fetch_pair(frame.second_uvs, point.corners.y)),
                           uintBitsToFloat(fetch_pair(frame.second_uvs, point.corners.z)));
}

Mapping load_mapping(uint record) {
  uvec4 options = table_row(record);
  vec4 center = table_floats(record + 1);
  vec4 tangent = table_floats(record + 2);
  vec4 bitangent = table_floats(record + 3);
  mat3 axes = mat3(tangent.xyz, bitangent.xyz, table_floats(record + 4).xyz);
  mat3 homography = mat3(table_floats(record + 5).xyz, table_floats(record + 6).xyz,
                         table_floats(record + 7).xyz);
  mat2x3 transform = mat2x3(table_floats(record + 8).xyz, table_floats(record + 9).xyz);
  return Mapping(int(options.x), options.y != 0, options.z != 0, center.xyz, center.w, axes,
                 tangent.w, bitangent.w, homography, transform);
}

// `offset` moves the point along the surface.
Mapped map_point(uint record, Point point, vec3 offset, uint projection) {
  Mapping mapping = load_mapping(record);
  Coordinates mesh = mesh_coordinates(point, mapping.shape == shape_second_uv);
  mesh.uv += offset * mesh.gradients;
  return apply_mapping(mapping, point.position + offset, point.normal * point.side, mesh,
                       int(projection));
}
