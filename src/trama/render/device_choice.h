#pragma once

#include <functional>

#include "trama/render/renderer.h"

namespace trama {

/// A renderer that draws on the CPU and nowhere else. render/cpu defines it.
std::unique_ptr<Renderer> make_cpu_renderer(SimdTarget simd = {});

/// A renderer that draws on what `make_gpu` gives, and on the CPU what only the CPU can draw. Under
/// Device::automatic a GpuError, at any time, moves the picture to the CPU. Each such turn is told
/// as a warning to the next call that takes a Progress.
std::unique_ptr<Renderer> with_cpu_in_reserve(
    const std::function<std::unique_ptr<Renderer>()>& make_gpu, const RendererOptions& options);

}  // namespace trama
