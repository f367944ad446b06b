#include "trama/material/spmm/spmm_material.h"

#include <fmt/core.h>

#include "trama/material/container/container.h"
#include "trama/material/factors/factor_file.h"

namespace trama {
namespace {

Bytes rest_of(ByteReader chunk) { return chunk.read_array<std::uint8_t>(chunk.remaining()); }

/// The cosine of the lowest measured direction. Lobes are trusted down to 75 degrees even if the
/// capture stops higher, and the lower bound guards a division.
float min_measured_cosine(const FactorTable& table) {
  const float measured = std::min(std::ranges::min(table.light_grid.cosines()),
                                  std::ranges::min(table.view_grid.cosines()));
  return std::clamp(measured, 0.01F, std::cos(radians(75)));
}

}  // namespace

SpmmData::SpmmData(MaterialInfo material_info, ByteReader lobe_chunk, ByteReader factor_chunk)
    : info(std::move(material_info)),
      stored_lobes(rest_of(lobe_chunk)),
      stored_factors(rest_of(factor_chunk)),
      mixture(decode_mixture(std::move(lobe_chunk), Levels(info.width, info.height))),
      table(decode_factors(std::move(factor_chunk), factor_shape(info, mixture.basis_count())),
            info.lights, info.views, mixture.record_bytes),
      min_cosine(min_measured_cosine(table)) {
  for (int i = 0; i < mixture.levels.total_texels(); ++i)
    std::ranges::copy(mixture.texel(i), table.extra(i));
}

SpmmMaterial::SpmmMaterial(std::shared_ptr<const SpmmData> data, std::vector<EditedLobe> edited,
                           std::vector<ColorStep> color_steps)
    : data_(std::move(data)),
      color_steps_(std::move(color_steps)),
      is_edited_(!edited.empty()),
      lobes_(std::move(edited)) {
  for (int slot = 0; !is_edited_ && slot < std::ssize(data_->mixture.lobes); ++slot) {
    lobes_.push_back({.slot = slot, .lobe = data_->mixture.lobes[slot].lobe});
  }
  for (const EditedLobe& entry : lobes_) albedos_.push_back(lobe_albedo(entry.lobe));
}

MeasuredMaterialPtr SpmmMaterial::read(const ChunkReader& chunks, MaterialInfo info) {
  return std::make_shared<SpmmMaterial>(
      std::make_shared<SpmmData>(std::move(info), chunks.open("LOBE"), chunks.open("FACT")));
}

std::vector<Finding> SpmmMaterial::describe() const {
  const Mixture& mixture = data_->mixture;
  double total = 0;
  std::ptrdiff_t max_count = 0;
  for (int i = 0; i < mixture.levels.texel_count(0); ++i) {
    const auto count =
        std::ranges::count_if(mixture.texel(i).subspan(record::weights), std::identity());
    total += count;
    max_count = std::max(max_count, count);
  }
  return {{"lobes",
           fmt::format("{} in the dictionary; a texel has {:.1f} on average, and at most {}",
                       mixture.lobes.size(), total / mixture.levels.texel_count(0), max_count)},
          {"clusters", fmt::format("{}, with {} for the residual", mixture.basis_of_cluster.size(),
                                   mixture.basis_count() == 1
                                       ? "one basis"
                                       : fmt::format("{} bases", mixture.basis_count()))},
          {"components", data_->table.describe_components()},
          {"levels of detail", std::to_string(mixture.levels.count())}};
}

void SpmmMaterial::write(ChunkWriter& chunks) const {
  chunks.add("LOBE", data_->stored_lobes);
  chunks.add("FACT", data_->stored_factors);
}

}  // namespace trama
