#pragma once

#include <cstdint>
#include <span>

namespace trama::gpu {

/// The files shaders/vulkan/NAME.comp.
enum class Kernel {
  trace,
  light,
  baked,
  surface,
  shade_plain,
  shade_measured,
  finish,
  depth,
  display
};

/// The kernel as the build compiled it.
std::span<const std::uint32_t> spirv_of(Kernel kernel, bool with_ray_queries);

}  // namespace trama::gpu
