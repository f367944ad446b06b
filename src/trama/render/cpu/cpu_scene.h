#pragma once

#include "trama/core/progress.h"
#include "trama/render/cpu/visibility/hits.h"
#include "trama/render/prepared/emitters.h"
#include "trama/render/prepared/prepared_scene.h"
#include "trama/render/prepared/shadow_map.h"
#include "trama/render/trace/bvh.h"

namespace trama::cpu {

/// The prepared scene, with the structures through which the CPU traces it.
struct CpuScene : PreparedScene {
  ShadingOptions shading;
  std::shared_ptr<const Bvh> bvh;
  /// Around the objects, and around a solid floor. Most shadow rays from a floor miss both, and
  /// need no tracing.
  std::vector<Bounds> boxes;
  /// Empty unless paths are traced.
  Emitters emitters;
  /// One for each light, null where it has none.
  std::vector<std::shared_ptr<const ShadowMap>> shadow_maps;

  SimdTarget simd() const { return shading.simd; }
};

/// Takes over what still holds of `former`, which may be null. Throws as prepare_scene() does.
CpuScene make_cpu_scene(const Scene& scene, SimdTarget simd, const CpuScene* former,
                        const Progress& progress);

/// Calls `body(binding, lanes)` for each set of hits that can be shaded together.
template <typename Body>
void for_each_binding(const CpuScene& prepared, const Hits& hits, const Body& body) {
  struct Group {
    const MaterialBinding* binding;
    LaneSet lanes;
  };
  std::array<Group, batch_size> groups;
  std::size_t count = 0;
  for (LaneSet left = hits.lanes; left != 0;) {
    const std::int32_t part = hits.part[std::countr_zero(left)];
    const LaneSet lanes = lanes_with(hits.part, part, prepared.simd()) & left;
    left &= ~lanes;
    const MaterialBinding& binding = prepared.bindings[part];
    std::size_t g = 0;
    while (g < count && groups[g].binding->key() != binding.key()) ++g;
    if (g == count) groups[count++] = {&binding, 0};
    groups[g].lanes |= lanes;
  }
  for (std::size_t g = 0; g < count; ++g) body(*groups[g].binding, groups[g].lanes);
}

}  // namespace trama::cpu
