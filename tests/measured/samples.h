#pragma once

#include "support/image_measures.h"
#include "trama/capture/function_capture.h"
#include "trama/fit/fit.h"
#include "trama/material/material_capture.h"

// Small captures whose values are known in closed form.
namespace trama::test {

/// The pole and rings of 6 at 25, 50 and 75 degrees.
std::vector<Direction> few_directions();

/// Bumps of `body` colour that shade, shadow and glint white. It has no symmetry, and does not
/// tile.
FunctionCapture glossy_bumps(int width, int height, Rgb body = {0.02F, 0.08F, 0.4F},
                             std::vector<Direction> views = few_directions());
FunctionCapture constant_capture(Rgb color, int side = 5);

/// Options for a fit that takes a fraction of a second.
FitOptions quick_fit(const std::string& model);

}  // namespace trama::test
