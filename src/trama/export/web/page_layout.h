#pragma once

// The numbers that the exporter shares with the page, read from the page's own text.
namespace trama::web {

#include "web/shaders/layout.glsl"

}  // namespace trama::web
