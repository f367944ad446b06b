#pragma once

#include "trama/material/edits/edit.h"
#include "trama/material/spmm/spmm_material.h"

namespace trama {

// The ModelEffect of each edit on one lobe.
void scale_lobe(EditedLobe& entry, const Edit& edit);
void paint_lobe(EditedLobe& entry, const Edit& edit);
void roughen_lobe(EditedLobe& entry, const Edit& edit);
void tilt_lobe(EditedLobe& entry, const Edit& edit);

/// Applies an edit that has such a function to the lobes that it selects. Throws
/// RequestError if it names a lobe or a cluster that the mixture does not have.
void edit_lobes(std::vector<EditedLobe>& lobes, const Mixture& mixture, const Edit& edit);

struct LobeShare {
  /// From 1, as selections name it.
  int number = 0;
  Lobe lobe;
  bool glossy = false;
  /// Of the light that all lobes reflect, over the measured directions.
  float energy = 0;
  /// The share of the texels that have it.
  float texels = 0;
};

/// The lobes as they are edited, the most energetic first. Where clusters differ, `lobe` is that
/// of the first.
std::vector<LobeShare> lobe_shares(const SpmmMaterial& material);

struct ClusterShare {
  /// From 1.
  int number = 0;
  float texels = 0;
  /// Its mean colour as fitted, under a light from above.
  Rgb color;
};

std::vector<ClusterShare> cluster_shares(const Mixture& mixture);

}  // namespace trama
