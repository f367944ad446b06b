// Light maps in the chunks of a .trama container. docs/rendering.md gives the bytes.
#include "trama/core/error.h"
#include "trama/core/file.h"
#include "trama/core/half.h"
#include "trama/material/container/container.h"
#include "trama/material/container/planes.h"
#include "trama/render/prepared/light_map.h"

namespace trama {
namespace {

constexpr std::string_view tag = "LMAP";
constexpr int plane_width = 1024;
constexpr int numbers_per_sample = 6;
constexpr int max_grid_nodes = 4096;

int rows_for(std::size_t count) { return static_cast<int>(count / plane_width + 1); }

template <typename Sample>
auto& vector_of(Sample& sample, int number) {
  return number < 3 ? sample.irradiance : sample.light_vector;
}

void read_lattices(ByteReader& from, const Scene& scene, LightMap& map) {
  map.geometry_hash = from.read<std::uint64_t>();
  const std::size_t count = from.read<std::uint32_t>();
  if (count != solid_triangle_count(scene) || map.geometry_hash != geometry_hash(scene)) {
    throw RequestError(from.name(), "this light map was baked for other models, or another floor",
                       "Bake it again for this scene with `trama bake`");
  }
  map.steps = std::move(read_planes(from, 1, plane_width, rows_for(count))[0]);
  map.steps.resize(count);
  for (const int steps : map.steps) {
    if (steps < 1 || steps > max_lattice_steps) from.fail("a triangle's lattice has no valid size");
  }
}

void read_grid(ByteReader& from, LightMap& map) {
  for (int axis = 0; axis < 3; ++axis) map.corner[axis] = from.read_float("corner", -1e12F, 1e12F);
  map.spacing = from.read_float("spacing", 1e-12F, 1e12F);
  for (int& count : map.nodes) count = from.read_count("node count", 2, max_grid_nodes);
}

}  // namespace

void save_light_map(const std::string& path, const LightMap& map) {
  ByteWriter chunk;
  chunk.write_count(static_cast<std::size_t>(map.kind));
  if (map.kind == LightMap::Kind::surfaces) {
    chunk.write(map.geometry_hash);
    chunk.write_count(map.steps.size());
    Plane steps = map.steps;
    steps.resize(rows_for(steps.size()) * plane_width);
    write_planes(chunk, {&steps, 1}, plane_width);
  } else {
    chunk.write(map.corner);
    chunk.write(map.spacing);
    chunk.write(map.nodes);
  }
  std::vector<Plane> planes(numbers_per_sample, Plane(rows_for(map.samples.size()) * plane_width));
  for (int n = 0; n < numbers_per_sample; ++n) {
    for (std::size_t i = 0; i < map.samples.size(); ++i) {
      planes[n][i] = half_from_float(vector_of(map.samples[i], n)[n % 3]);
    }
  }
  write_planes(chunk, planes, plane_width);
  ChunkWriter file;
  file.add(tag, chunk.bytes());
  write_file(path, file.finish());
}

LightMap load_light_map(const std::string& path, const Scene& scene) {
  const Bytes bytes = read_file(path);
  if (!has_container_signature(bytes) || !ChunkReader(bytes, path).has(tag)) {
    throw FormatError(path, "this is not a light map", "Make one with `trama bake`");
  }
  ByteReader from = ChunkReader(bytes, path).open(tag);
  LightMap map{.kind = static_cast<LightMap::Kind>(from.read_count("kind", 0, 1))};
  if (map.kind == LightMap::Kind::surfaces) {
    read_lattices(from, scene, map);
  } else {
    read_grid(from, map);
  }
  const std::size_t count = lay_out_samples(map, path);
  const std::vector<Plane> planes =
      read_planes(from, numbers_per_sample, plane_width, rows_for(count));
  map.samples.resize(count);
  for (int n = 0; n < numbers_per_sample; ++n) {
    for (std::size_t i = 0; i < count; ++i) {
      const float value = float_from_half(planes[n][i]);
      if (!std::isfinite(value)) from.fail("a value is not finite");
      vector_of(map.samples[i], n)[n % 3] = value;
    }
  }
  return map;
}

}  // namespace trama
