#pragma once

#include "trama/render/renderer.h"

namespace trama {

/// The false colour of a part. Neighbouring numbers get very different ones.
Rgb part_color(std::uint32_t part);

/// The scene in those colours, evenly lit, with an outline round each part, and its island's number
/// wherever there is room. It needs no tone map.
Image render_part_chart(Renderer& renderer, const Scene& scene, const Progress& progress = {});

}  // namespace trama
