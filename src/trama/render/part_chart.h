#pragma once

#include "trama/render/renderer.h"

namespace trama {

/// The false colour of a part. Neighbouring numbers get very different ones.
Rgb part_color(std::uint32_t part);

/// The scene with each part in its false colour, evenly lit, and without its floor's material.
Scene with_part_colors(const Scene& scene);

/// A picture of that scene with an outline round each part, and its island's number wherever
/// there is room. It needs no tone map.
Image render_part_chart(Renderer& renderer, const Scene& scene, const Progress& progress = {});

}  // namespace trama
