#pragma once

#include <compare>

#include "trama/render/gpu/device/heap.h"
#include "trama/render/gpu/device/spirv.h"

namespace trama::gpu {

/// The constants that a kernel is compiled with, in the order of bindings.glsl.
struct Specialization {
  uint page_count = 1;
  uint page_bits = 0;
  uint features = 0;
  uint register_count = 8;
  uint measured_models = 0;
  friend auto operator<=>(const Specialization&, const Specialization&) = default;
};

/// What bindings.glsl and traverse.glsl declare.
struct Bindings {
  const Buffer& frame;
  const Buffer& lamps;
  const Buffer& work;
  const Heap& heap;
  /// Null on a device without ray queries.
  VkAccelerationStructureKHR structure;
};

/// Compiles each variant of a kernel when it is first run, and keeps it.
class Kernels {
 public:
  explicit Kernels(const Context& context);

  /// For the dispatches that are recorded from now on.
  void bind(const Bindings& bindings);
  /// Records a dispatch of `pass.count` by `rows` invocations, which later commands wait for.
  void dispatch(VkCommandBuffer commands, Kernel kernel, Specialization variant,
                const PassData& pass, uint rows = 1);
  std::size_t compiled_count() const { return pipelines_.size(); }

 private:
  Owned<VkPipeline> compile(Kernel kernel, const Specialization& variant) const;

  const Context& context_;
  Owned<VkDescriptorSetLayout> set_layout_;
  Owned<VkPipelineLayout> layout_;
  Owned<VkDescriptorPool> pool_;
  VkDescriptorSet set_ = nullptr;
  uint page_count_ = 1;
  uint page_bits_ = 0;
  std::map<std::pair<Kernel, Specialization>, Owned<VkPipeline>> pipelines_;
};

}  // namespace trama::gpu
