#pragma once

#include <array>
#include <string>

#include "cli/command.h"
#include "trama/render/renderer.h"
#include "trama/texture/cube_map.h"

// What the commands that draw pictures have in common.
namespace trama::cli {

/// In the order of Device.
inline constexpr std::array device_names{"auto", "cpu", "gpu"};

/// Adds --device. The result lives as long as the command.
RendererOptions& add_renderer_options(Command& command);

/// "lat-long", "cube", "cross", "vertical-cross" or "strip".
EnvironmentLayout parse_layout(const std::string& text);

}  // namespace trama::cli
