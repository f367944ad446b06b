#include "trama/render/gpu/scene/encodings.h"

#include "trama/core/half.h"
#include "trama/core/parallel.h"
#include "trama/material/plain/plain_albedo.h"
#include "trama/render/trace/binary_bvh.h"

namespace trama::gpu {
namespace {

/// Appends a node and all below it, and returns the link to it.
uint append_node(const BinaryBvh& tree, const BinaryBvh::Node& node, const Geometry& geometry,
                 std::vector<Quad>& rows) {
  const uint start = rows.size();
  for (uint i = 0; i < node.triangle_count; ++i) {
    const uint index = tree.triangles[node.first + i];
    const std::array<uint, 3> words{index, i + 1 == node.triangle_count ? leaf_bit : 0, 0};
    for (int c = 0; c < 3; ++c) {
      rows.push_back(
          make_quad(geometry.vertices[geometry.triangles[index].corners[c]].position, words[c]));
    }
  }
  if (node.triangle_count > 0) return start | leaf_bit;
  rows.resize(start + 4);
  for (uint side = 0; side < 2; ++side) {
    const BinaryBvh::Node& child = tree.nodes[node.first + side];
    const uint link = append_node(tree, child, geometry, rows);
    rows[start + 2 * side] = make_quad(child.bounds.low, link);
    rows[start + 2 * side + 1] = make_quad(child.bounds.high, 0);
  }
  return start;
}

uint two_halves(float low, float high) {
  return half_from_float(low) | uint{half_from_float(high)} << 16;
}

}  // namespace

std::vector<Quad> encode_tree(const Geometry& geometry, std::size_t triangle_count) {
  if (triangle_count == 0) return {};
  const BinaryBvh tree = build_binary_bvh(geometry, triangle_count);
  const BinaryBvh::Node& root = tree.nodes[0];
  std::vector<Quad> rows;
  if (root.triangle_count > 0) {
    // The search starts at a node with two children, so a lone leaf is both.
    const Quad low = make_quad(root.bounds.low, 4 | leaf_bit);
    const Quad high = make_quad(root.bounds.high, 0);
    rows = {low, high, low, high};
  }
  append_node(tree, root, geometry, rows);
  return rows;
}

std::vector<Quad> encode_colors(const std::vector<Rgb>& colors) {
  std::vector<Quad> rows(colors.size());
  std::ranges::transform(colors, rows.begin(), [](Rgb color) { return make_quad(color, 1.0F); });
  return rows;
}

std::vector<uint> encode_radiance(const Image& image) {
  std::vector<uint> words(2 * image.pixel_count());
  parallel_for(image.height(), [&](std::size_t y) {
    for (int x = 0; x < image.width(); ++x) {
      const Rgb color = max(image.rgb(x, y), {});
      // Rounded up, so that no share is above 1.
      const uint scale =
          (std::bit_cast<uint>(std::max(max_component(color), 1e-30F)) + 0xFFFFU) & 0xFFFF0000U;
      const auto share = [&](float value) {
        return static_cast<uint>(std::lrint(value / std::bit_cast<float>(scale) * 65535));
      };
      uint* texel = &words[2 * (y * image.width() + x)];
      texel[0] = share(color.x) | share(color.y) << 16;
      texel[1] = share(color.z) | scale;
    }
  });
  return words;
}

std::vector<Quad> encode_plain_albedos() {
  const PlainAlbedos& albedos = plain_albedos();
  std::vector<Quad> rows(albedos.facing.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    rows[i] = make_quad(albedos.facing[i], albedos.grazing[i], albedos.sheen[i], 0);
  }
  return rows;
}

std::vector<uint> encode_lattices(const LightMap& map) {
  std::vector<uint> words;
  for (std::size_t i = 0; i < map.steps.size(); ++i) {
    words.insert(words.end(), {map.starts[i], static_cast<uint>(map.steps[i])});
  }
  return words;
}

std::vector<Quad> encode_light_samples(const LightMap& map) {
  std::vector<Quad> rows(map.samples.size());
  std::ranges::transform(map.samples, rows.begin(), [](const LightSample& it) {
    return Quad{two_halves(it.irradiance.x, it.irradiance.y),
                two_halves(it.irradiance.z, it.light_vector.x),
                two_halves(it.light_vector.y, it.light_vector.z), 0};
  });
  return rows;
}

}  // namespace trama::gpu
