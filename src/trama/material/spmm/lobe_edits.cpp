// Edits of a mixture's lobes, and the statistics that help a user to select them. An edit that
// applies to only some clusters splits a lobe into two EditedLobes.

#include "trama/material/spmm/lobe_edits.h"

#include <fmt/core.h>

#include <numeric>

#include "trama/core/error.h"
#include "trama/core/exhaustive.h"

namespace trama {
namespace {

void require_numbers(const Edit& edit, const std::vector<int>& numbers, std::string_view what,
                     std::size_t count) {
  for (const int number : numbers) {
    if (number >= 1 && number <= static_cast<int>(count)) continue;
    throw RequestError(
        fmt::format("the edit \"{}\"", to_text(edit)),
        fmt::format("there is no {} {}: the material has 1 to {}", what, number, count),
        "See them with `trama edit --list-lobes`");
  }
}

bool is_of_kind(const DictionaryLobe& lobe, LobeSelection::Kind kind) {
  switch (kind) {
    case LobeSelection::Kind::all:
      return true;
    case LobeSelection::Kind::diffuse:
      return !lobe.glossy;
    case LobeSelection::Kind::glossy:
      return lobe.glossy;
  }
  unreachable();
}

bool selects(const Edit& edit, const DictionaryLobe& fitted, int slot) {
  const LobeSelection& selection = edit.selection;
  const bool is_named = std::ranges::count(selection.lobes, slot + 1) > 0;
  if (!selection.lobes.empty() && !is_named) return false;
  if (!is_of_kind(fitted, selection.kind)) return false;
  // A gloss edit applies only to glossy lobes. So does a roughness edit, unless its selection names
  // a kind or a lobe.
  const bool is_implied = selection.kind == LobeSelection::Kind::all && !is_named;
  const bool needs_gloss =
      edit.kind == EditKind::gloss || (edit.kind == EditKind::roughness && is_implied);
  return fitted.glossy || !needs_gloss;
}

/// Up to some thousands of the pairs of measured directions.
DirectionPairs measured_pairs(const MaterialInfo& info) {
  std::vector<Vec3> lights;
  std::vector<Vec3> views;
  const std::size_t count = info.lights.size() * info.views.size();
  // This many pairs, which include Bonn's 81 x 81, are all taken. More are thinned by an odd
  // stride.
  constexpr int max_unsampled_pairs = 7000;
  for (std::size_t pair = 0; pair < count; pair += 1 + count / max_unsampled_pairs * 2) {
    lights.push_back(unit_vector(info.lights[pair % info.lights.size()]));
    views.push_back(unit_vector(info.views[pair / info.lights.size()]));
  }
  return {lights, views};
}

}  // namespace

void scale_lobe(EditedLobe& entry, const Edit& edit) {
  constexpr float max_gain = 1e6F;  // keeps a long list of edits finite
  entry.own_color = std::min(entry.own_color * edit.value.x, max_gain);
  entry.paint = min(entry.paint * edit.value.x, grey(max_gain));
}

void paint_lobe(EditedLobe& entry, const Edit& edit) {
  const float strength = entry.own_color + luminance(entry.paint);
  entry.paint = edit.value * (strength / std::max(luminance(edit.value), 1e-3F));
  entry.own_color = 0;
}

void roughen_lobe(EditedLobe& entry, const Edit& edit) {
  Vec2& roughness = entry.lobe.roughness;
  roughness = {std::clamp(roughness.x * edit.value.x, min_roughness, max_roughness),
               std::clamp(roughness.y * edit.value.x, min_roughness, max_roughness)};
  entry.reshaped = true;
}

void tilt_lobe(EditedLobe& entry, const Edit& edit) {
  const Frame turn = Frame::around(unit_vector({edit.value.x, edit.value.y}));
  Frame& frame = entry.lobe.frame;
  frame = {turn.to_world(frame.tangent), turn.to_world(frame.bitangent),
           turn.to_world(frame.normal)};
  entry.reshaped = true;
}

void edit_lobes(std::vector<EditedLobe>& lobes, const Mixture& mixture, const Edit& edit) {
  require_numbers(edit, edit.selection.lobes, "lobe", mixture.lobes.size());
  require_numbers(edit, edit.selection.clusters, "cluster", mixture.basis_of_cluster.size());
  std::uint32_t chosen = edit.selection.clusters.empty() ? ~0U : 0;
  for (const int cluster : edit.selection.clusters) chosen |= 1U << (cluster - 1);
  std::vector<EditedLobe> result;
  for (EditedLobe entry : lobes) {
    if (selects(edit, mixture.lobes[entry.slot], entry.slot) && (entry.clusters & chosen) != 0) {
      if ((entry.clusters & ~chosen) != 0) result.emplace_back(entry).clusters &= ~chosen;
      entry.clusters &= chosen;
      std::get<ModelEffect>(traits(edit.kind).effect).on_lobe(entry, edit);
    }
    result.push_back(entry);
  }
  lobes = std::move(result);
}

std::vector<LobeShare> lobe_shares(const SpmmMaterial& material) {
  const Mixture& mixture = material.data()->mixture;
  const int texel_count = mixture.levels.texel_count(0);
  std::vector<LobeShare> shares(mixture.lobes.size());
  std::vector<std::array<double, max_clusters>> amounts(shares.size());
  std::vector<int> users(shares.size());
  for (int i = 0; i < texel_count; ++i) {
    const ByteView texel = mixture.texel(i);
    for (std::size_t j = 0; j < shares.size(); ++j) {
      if (texel[record::weights + j] == 0) continue;
      ++users[j];
      amounts[j][texel[record::cluster]] +=
          record::value_of(texel[record::weights + j]) * mixture.lobes[j].scale *
          luminance(record::color_of(texel, mixture.lobes[j].glossy));
    }
  }
  const DirectionPairs pairs = measured_pairs(material.info());
  std::vector<float> values(pairs.count);
  float total = 1e-30F;
  for (const EditedLobe& entry : material.lobes()) {
    LobeShare& share = shares[entry.slot];
    if (share.number == 0) {
      share = {entry.slot + 1, entry.lobe, mixture.lobes[entry.slot].glossy, 0,
               static_cast<float>(users[entry.slot]) / texel_count};
    }
    evaluate_lobe(entry.lobe, pairs, values);
    const float gain = std::accumulate(values.begin(), values.end(), 0.0F) *
                       (entry.own_color + luminance(entry.paint));
    for (int cluster = 0; cluster < max_clusters; ++cluster) {
      if ((entry.clusters >> cluster & 1U) == 0) continue;
      share.energy += gain * amounts[entry.slot][cluster];
      total += gain * amounts[entry.slot][cluster];
    }
  }
  for (LobeShare& share : shares) share.energy /= total;
  std::ranges::stable_sort(shares, std::greater(), &LobeShare::energy);
  return shares;
}

std::vector<ClusterShare> cluster_shares(const Mixture& mixture) {
  std::vector<float> gains;
  gains.reserve(mixture.lobes.size());
  for (const DictionaryLobe& entry : mixture.lobes) {
    gains.push_back(entry.scale * evaluate_lobe(entry.lobe, {0, 0, 1}, unit_vector({30, 0})));
  }
  std::vector<ClusterShare> shares(mixture.basis_of_cluster.size());
  for (int i = 0; i < mixture.levels.texel_count(0); ++i) {
    const ByteView texel = mixture.texel(i);
    ClusterShare& share = shares[texel[record::cluster]];
    share.texels += 1;
    for (std::size_t j = 0; j < gains.size(); ++j) {
      share.color += record::color_of(texel, mixture.lobes[j].glossy) *
                     (gains[j] * record::value_of(texel[record::weights + j]));
    }
  }
  for (int c = 0; c < std::ssize(shares); ++c) {
    shares[c] = {c + 1, shares[c].texels / mixture.levels.texel_count(0),
                 shares[c].color / std::max(shares[c].texels, 1.0F)};
  }
  return shares;
}

}  // namespace trama
