// Reads and writes the LOBE chunk: the dictionary, maps of the texels' colours and clusters, and a
// sparse list of each texel's lobes. docs/trama-format.md gives the bytes.

#include <numeric>

#include "trama/material/container/planes.h"
#include "trama/material/factors/factors.h"
#include "trama/material/spmm/mixture.h"

namespace trama {
namespace {

/// The bytes of a record that are stored as maps. The last map is the number of lobes.
constexpr std::array<std::size_t, 7> map_bytes{0, 1, 2, 4, 5, 6, record::cluster};
constexpr int code_stride = 4;
constexpr int max_stored_code = record::full_code / code_stride;

void write_lobe(ByteWriter& to, const DictionaryLobe& entry) {
  to.write(entry.lobe.model);
  to.write<std::uint8_t>(entry.glossy ? 1 : 0);
  to.write(entry.scale);
  to.write(entry.lobe.frame.normal);
  to.write(entry.lobe.frame.tangent);
  to.write(entry.lobe.roughness);
  to.write(entry.lobe.fresnel);
  to.write(entry.lobe.axes);
}

Vec3 read_vector(ByteReader& from, std::string_view what) {
  Vec3 vector;
  for (int c = 0; c < 3; ++c) vector[c] = from.read_float(what, -1.001F, 1.001F);
  return vector;
}

DictionaryLobe read_lobe(ByteReader& from) {
  DictionaryLobe entry;
  const auto model = from.read<std::uint8_t>();
  if (model >= lobe_model_count) from.fail("a lobe has an unknown model");
  entry.lobe.model = static_cast<LobeModel>(model);
  entry.glossy = from.read<std::uint8_t>() != 0;
  entry.scale = from.read_float("a lobe's scale", 0, 1e9F);
  const Vec3 normal = read_vector(from, "a lobe's normal");
  const Vec3 tangent = read_vector(from, "a lobe's tangent");
  if (std::abs(length(normal) - 1) + std::abs(length(tangent) - 1) +
          std::abs(dot(normal, tangent)) >
      1e-3F) {
    from.fail("a lobe's frame is not orthonormal");
  }
  entry.lobe.frame = {tangent, cross(normal, tangent), normal};
  entry.lobe.roughness.x = from.read_float("a roughness", min_roughness, max_roughness);
  entry.lobe.roughness.y = from.read_float("a roughness", min_roughness, max_roughness);
  entry.lobe.fresnel = from.read_float("a Fresnel term", 0, 1);
  entry.lobe.axes = read_vector(from, "a Lafortune axis");
  return entry;
}

/// Fills the weights of the finest level from the list of each texel's lobes.
void read_weights(ByteReader& from, const Plane& counts, Mixture& mixture) {
  const auto lobe_count = static_cast<int>(mixture.lobes.size());
  const auto [min_count, max_count] = std::ranges::minmax(counts);
  if (min_count < 0 || max_count > lobe_count)
    from.fail("a texel has more lobes than the material");
  const std::size_t total = std::accumulate(counts.begin(), counts.end(), std::size_t{0});
  const Plane gaps = read_stacked(from, total, 1, 1);
  const Plane codes = read_stacked(from, total, 1, 1);
  std::size_t at = 0;
  for (std::size_t i = 0; i < counts.size(); ++i) {
    for (int n = 0, lobe = -1; n < counts[i]; ++n, ++at) {
      lobe += 1 + gaps[at];
      if (gaps[at] < 0 || lobe >= lobe_count || codes[at] < 0 || codes[at] > max_stored_code) {
        from.fail("a texel's lobe is out of range");
      }
      mixture.texel(i)[record::weights + lobe] = code_stride * codes[at];
    }
  }
}

}  // namespace

Bytes encode_mixture(const Mixture& mixture) {
  ByteWriter to;
  to.write_count(mixture.lobes.size());
  for (const DictionaryLobe& entry : mixture.lobes) write_lobe(to, entry);
  to.write_count(mixture.basis_of_cluster.size());
  to.write_array(mixture.basis_of_cluster);

  std::vector<Plane> maps(map_bytes.size() + 1, Plane(mixture.levels.texel_count(0)));
  Plane gaps;
  Plane codes;
  for (std::size_t i = 0; i < maps[0].size(); ++i) {
    const ByteView texel = mixture.texel(i);
    for (std::size_t m = 0; m < map_bytes.size(); ++m) {
      maps[m][i] = texel[map_bytes[m]] / (map_bytes[m] == record::cluster ? 1 : code_stride);
    }
    for (int lobe = 0, last = -1; lobe < std::ssize(mixture.lobes); ++lobe) {
      if (texel[record::weights + lobe] == 0) continue;
      gaps.push_back(lobe - last - 1);
      codes.push_back(texel[record::weights + lobe] / code_stride);
      ++maps.back()[i];
      last = lobe;
    }
  }
  write_planes(to, maps, mixture.levels.width());
  write_stacked(to, gaps, 1, 1);
  write_stacked(to, codes, 1, 1);
  return to.release();
}

Mixture decode_mixture(ByteReader from, const Levels& levels) {
  std::vector<DictionaryLobe> lobes(
      from.read_count("the number of lobes", 1, max_dictionary_lobes));
  for (DictionaryLobe& entry : lobes) entry = read_lobe(from);
  const Bytes bases =
      from.read_array<std::uint8_t>(from.read_count("the number of clusters", 1, max_clusters));
  if (std::ranges::max(bases) >= bases.size()) from.fail("it has more bases than clusters");
  const std::vector<Plane> maps =
      read_planes(from, map_bytes.size() + 1, levels.width(), levels.height());

  Mixture mixture(levels, std::move(lobes));
  mixture.basis_of_cluster = bases;
  for (std::size_t m = 0; m < map_bytes.size(); ++m) {
    const bool is_cluster = map_bytes[m] == record::cluster;
    const auto [min_value, max_value] = std::ranges::minmax(maps[m]);
    if (min_value < 0 || max_value > (is_cluster ? std::ssize(bases) - 1 : max_stored_code)) {
      from.fail("a texel's colour or cluster is out of range");
    }
    for (std::size_t i = 0; i < maps[m].size(); ++i) {
      mixture.texel(i)[map_bytes[m]] = maps[m][i] * (is_cluster ? 1 : code_stride);
    }
  }
  read_weights(from, maps.back(), mixture);
  complete_levels(mixture);
  return mixture;
}

}  // namespace trama
