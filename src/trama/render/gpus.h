#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "trama/core/error.h"
#include "trama/render/renderer.h"

namespace trama {

/// There is no GPU that serves, or it ran out of memory, or it stopped answering.
class GpuError : public RequestError {
 public:
  explicit GpuError(const std::string& cause,
                    const std::string& remedy = "Use --device cpu, or see trama devices")
      : RequestError("", cause, remedy) {}
};

/// A device as Vulkan shows it.
struct GpuInfo {
  /// From the most wanted to the least.
  enum class Kind { discrete, integrated, other, software };

  std::string name;
  Kind kind = Kind::other;
  std::string driver;
  std::string vulkan_version;
  std::uint64_t memory_bytes = 0;
  bool has_ray_queries = false;
  /// Why trama cannot draw on it. Empty if it can.
  std::string obstacle;
};

/// Every device, with the one that Device::gpu takes first. Throws GpuError if there is none.
std::vector<GpuInfo> list_gpus();

/// A renderer that draws on the first of list_gpus() and nowhere else. Any of its calls may throw
/// GpuError. Programs use make_renderer(), which knows when to turn to the CPU.
std::unique_ptr<Renderer> make_gpu_renderer(bool accepts_software);

}  // namespace trama
