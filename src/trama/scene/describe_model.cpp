#include <fmt/core.h>

#include "trama/scene/formats/model.h"
#include "trama/scene/parts.h"
#include "trama/scene/suggestion.h"

namespace trama {
namespace {

/// A line for each slot or each mesh, whichever `field` is.
void describe_groups(const Geometry& geometry, std::uint32_t Part::* field, const std::string& kind,
                     const std::vector<std::string>& names, std::vector<Finding>& findings) {
  struct Group {
    std::uint64_t triangles = 0;
    std::vector<std::uint32_t> islands;
  };
  std::map<std::uint32_t, Group> groups;
  for (const Part& part : geometry.parts) {
    groups[part.*field].triangles += part.triangle_count;
    groups[part.*field].islands.push_back(part.island);
  }
  for (auto& [number, group] : groups) {
    std::ranges::sort(group.islands);
    findings.push_back({fmt::format("{}:{}", kind, number),
                        fmt::format("\"{}\", {} triangles, island:{}", names[number],
                                    format_count(group.triangles), format_ranges(group.islands))});
  }
}

}  // namespace

std::vector<Finding> describe_model(const std::string& path, const Progress& progress) {
  const Model model = read_model(path, progress);
  Geometry geometry;
  append_object(geometry, place_model(model, path));
  const Vec3 size = geometry.bounds.size();
  std::vector<Finding> findings{
      {"format", model.format},
      {"triangles", format_count(geometry.triangles.size())},
      {"size", fmt::format("{:.4g} x {:.4g} x {:.4g} {}", size.x, size.y, size.z,
                           model.has_units ? "m" : "units, taken as metres (see --units)")},
      {"islands", fmt::format("{} (`trama render MODEL --parts` shows their numbers)",
                              format_count(geometry.parts.size()))}};
  if (const auto bare = std::ranges::count(geometry.parts, false, &Part::has_own_uvs); bare > 0) {
    findings.push_back(
        {"UVs", fmt::format("none on {} of the islands; materials are projected there", bare)});
  }
  describe_groups(geometry, &Part::slot, "slot", geometry.slot_names, findings);
  describe_groups(geometry, &Part::mesh, "mesh", geometry.mesh_names, findings);

  std::vector<std::string> variants;
  std::vector<std::string> found;
  std::vector<std::string> missing;
  variants.reserve(model.variants.size());
  for (const ModelVariant& variant : model.variants) variants.push_back(variant.name);
  for (const ModelImage& image : model.images) {
    (image.path.empty() && image.embedded.empty() ? missing : found).push_back(image.name);
  }
  if (!variants.empty()) findings.push_back({"variants", quoted_list(variants)});
  if (!found.empty()) findings.push_back({"textures", quoted_list(found)});
  if (!missing.empty()) findings.push_back({"missing textures", quoted_list(missing)});
  return findings;
}

}  // namespace trama
