#pragma once

#include "trama/capture/open_capture.h"

namespace trama {

/// Sums over a field of slopes: of its curl squared, its divergence squared, and their product.
struct SlopeChanges {
  double curl = 0;
  double divergence = 0;
  double mixed = 0;
};

/// `tilts` are the x and y of normals over their z, in rows from the top.
SlopeChanges slope_changes(std::span<const Vec2> tilts, int columns);

struct AxesCheck {
  /// The share of the surface's slopes that no height field can have: near 0 for the right axes,
  /// and about a half for a mirrored pair or for noise.
  float share = 0;
  /// The axes that fit best, and their share. Turning both by 180 degrees fits equally well, and
  /// makes bumps of dents.
  Axes best;
  float best_share = 0;
  /// Whether every other choice fits clearly worse.
  bool is_clear = false;
};

/// Tests a capture's orientation on its own images. Slopes found from the shading of the most
/// frontal view form a surface only if phi is counted as the capture assumes. `opened_with` are the
/// axes it was opened with. Gives nothing without enough lights around a view near the normal.
std::optional<AxesCheck> check_axes(const Capture& capture, Axes opened_with = {},
                                    const Progress& progress = {});

}  // namespace trama
