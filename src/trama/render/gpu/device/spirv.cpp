#include "trama/render/gpu/device/spirv.h"

#include <array>

namespace trama::gpu {
namespace {

constexpr std::uint32_t trace[] = {
#include "spirv/trace.inc"
};
constexpr std::uint32_t light[] = {
#include "spirv/light.inc"
};
constexpr std::uint32_t baked[] = {
#include "spirv/baked.inc"
};
constexpr std::uint32_t surface[] = {
#include "spirv/surface.inc"
};
constexpr std::uint32_t shade_plain[] = {
#include "spirv/shade_plain.inc"
};
constexpr std::uint32_t shade_measured[] = {
#include "spirv/shade_measured.inc"
};
constexpr std::uint32_t finish[] = {
#include "spirv/finish.inc"
};
constexpr std::uint32_t depth[] = {
#include "spirv/depth.inc"
};
constexpr std::uint32_t display[] = {
#include "spirv/display.inc"
};
constexpr std::uint32_t trace_query[] = {
#include "spirv/trace_query.inc"
};
constexpr std::uint32_t light_query[] = {
#include "spirv/light_query.inc"
};

}  // namespace

std::span<const std::uint32_t> spirv_of(Kernel kernel, bool with_ray_queries) {
  if (with_ray_queries && kernel == Kernel::trace) return trace_query;
  if (with_ray_queries && kernel == Kernel::light) return light_query;
  constexpr std::array<std::span<const std::uint32_t>, 9> kernels{
      trace, light, baked, surface, shade_plain, shade_measured, finish, depth, display};
  return kernels[static_cast<std::size_t>(kernel)];
}

}  // namespace trama::gpu
