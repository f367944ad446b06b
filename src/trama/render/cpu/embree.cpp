#include "trama/render/cpu/embree.h"

#if TRAMA_EMBREE_VERSION >= 4
#include <embree4/rtcore.h>
#else
#include <embree3/rtcore.h>
#endif

#include <cstddef>
#include <span>
#include <string>

#include "trama/core/error.h"

namespace trama::cpu {
namespace {

static_assert(sizeof(RayPacket) >= sizeof(RTCRayHit16));
static_assert(offsetof(RayPacket, near) == offsetof(RTCRayHit16, ray.tnear));
static_assert(offsetof(RayPacket, far) == offsetof(RTCRayHit16, ray.tfar));
static_assert(offsetof(RayPacket, mask) == offsetof(RTCRayHit16, ray.mask));
static_assert(offsetof(RayPacket, weight1) == offsetof(RTCRayHit16, hit.u));
static_assert(offsetof(RayPacket, triangle) == offsetof(RTCRayHit16, hit.primID));

#if TRAMA_EMBREE_VERSION >= 4
RTCRayQueryFlags flags_for(Coherence coherence) {
  return coherence == Coherence::coherent ? RTC_RAY_QUERY_FLAG_COHERENT
                                          : RTC_RAY_QUERY_FLAG_INCOHERENT;
}

void intersect(const int* valid, RTCScene scene, RTCRayHit16* rays, Coherence coherence) {
  RTCIntersectArguments arguments;
  rtcInitIntersectArguments(&arguments);
  arguments.flags = flags_for(coherence);
  rtcIntersect16(valid, scene, rays, &arguments);
}

void occluded(const int* valid, RTCScene scene, RTCRayHit16* rays, Coherence coherence) {
  RTCOccludedArguments arguments;
  rtcInitOccludedArguments(&arguments);
  arguments.flags = flags_for(coherence);
  rtcOccluded16(valid, scene, &rays->ray, &arguments);
}
#else
RTCIntersectContext context_for(Coherence coherence) {
  RTCIntersectContext context;
  rtcInitIntersectContext(&context);
  if (coherence == Coherence::coherent) context.flags = RTC_INTERSECT_CONTEXT_FLAG_COHERENT;
  return context;
}

void intersect(const int* valid, RTCScene scene, RTCRayHit16* rays, Coherence coherence) {
  RTCIntersectContext context = context_for(coherence);
  rtcIntersect16(valid, scene, &context, rays);
}

void occluded(const int* valid, RTCScene scene, RTCRayHit16* rays, Coherence coherence) {
  RTCIntersectContext context = context_for(coherence);
  rtcOccluded16(valid, scene, &context, &rays->ray);
}
#endif

/// Embree's flags for the rays of a packet that are in use: -1 or 0 for each.
using Valid = RayPacket::Ints;

constexpr Valid valid_for(std::uint16_t bits) {
  // With a table in place of a shift, the compiler makes vectors of the loop.
  constexpr Valid each{1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768};
  Valid valid{};
  for (std::size_t i = 0; i < packet_size; ++i) valid[i] = (bits & each[i]) != 0 ? -1 : 0;
  return valid;
}

template <auto query>
void trace_packets(RTCScene scene, Rays& rays, LaneSet lanes, Coherence coherence) {
  alignas(64) static constexpr Valid whole = valid_for(0xFFFF);
  for (RayPacket& packet : rays.packets) {
    const auto bits = static_cast<std::uint16_t>(lanes);
    lanes >>= packet_size;
    if (bits == 0xFFFF) {
      query(whole.data(), scene, reinterpret_cast<RTCRayHit16*>(&packet), coherence);
    } else if (bits != 0) {
      alignas(64) const Valid some = valid_for(bits);
      query(some.data(), scene, reinterpret_cast<RTCRayHit16*>(&packet), coherence);
    }
  }
}

void require_success(RTCDevice device) {
  const RTCError error = rtcGetDeviceError(device);
  if (error == RTC_ERROR_OUT_OF_MEMORY) {
    throw RequestError("", "there is not enough memory to trace this model",
                       "Use one with fewer triangles");
  }
  if (error != RTC_ERROR_NONE) {
    throw RequestError("", "Embree failed with error " + std::to_string(error),
                       "Check that it is installed whole, and supports this processor");
  }
}

/// A node in the builder's own memory.
struct BuiltNode {
  std::array<const BuiltNode*, 2> children{};
  const RTCBuildPrimitive* triangles = nullptr;
  std::size_t triangle_count = 0;
};

void* new_leaf(RTCThreadLocalAllocator allocator, const RTCBuildPrimitive* triangles,
               std::size_t count, void* /*user*/) {
  void* memory = rtcThreadLocalAlloc(allocator, sizeof(BuiltNode), alignof(BuiltNode));
  auto* copies = static_cast<RTCBuildPrimitive*>(
      rtcThreadLocalAlloc(allocator, count * sizeof(*triangles), alignof(RTCBuildPrimitive)));
  std::copy_n(triangles, count, copies);
  return new (memory) BuiltNode{{}, copies, count};
}

void* new_node(RTCThreadLocalAllocator allocator, unsigned /*children*/, void* /*user*/) {
  return new (rtcThreadLocalAlloc(allocator, sizeof(BuiltNode), alignof(BuiltNode))) BuiltNode;
}

void set_children(void* node, void** children, unsigned /*count*/, void* /*user*/) {
  static_cast<BuiltNode*>(node)->children = {static_cast<BuiltNode*>(children[0]),
                                             static_cast<BuiltNode*>(children[1])};
}

BoxTree::Node copy_node(const BuiltNode& built, BoxTree& tree) {
  BoxTree::Node node{.triangle_count = static_cast<std::uint32_t>(built.triangle_count)};
  node.first = built.triangle_count > 0 ? tree.triangles.size() : tree.nodes.size();
  for (const RTCBuildPrimitive& box : std::span(built.triangles, built.triangle_count)) {
    tree.triangles.push_back(box.primID);
    node.bounds.add(
        Bounds{{box.lower_x, box.lower_y, box.lower_z}, {box.upper_x, box.upper_y, box.upper_z}});
  }
  if (built.triangle_count > 0) return node;
  tree.nodes.resize(node.first + 2);
  for (std::size_t side = 0; side < 2; ++side) {
    const BoxTree::Node child = copy_node(*built.children[side], tree);
    tree.nodes[node.first + side] = child;
    node.bounds.add(child.bounds);
  }
  return node;
}

}  // namespace

BoxTree build_box_tree(const Geometry& geometry, std::size_t triangle_count) {
  std::vector<RTCBuildPrimitive> boxes(triangle_count);
  for (std::uint32_t i = 0; i < triangle_count; ++i) {
    Bounds box;
    for (const std::uint32_t corner : geometry.triangles[i].corners) {
      box.add(geometry.vertices[corner].position);
    }
    boxes[i] = {box.low.x, box.low.y, box.low.z, 0, box.high.x, box.high.y, box.high.z, i};
  }
  const std::unique_ptr<RTCDeviceTy, void (*)(RTCDevice)> device(rtcNewDevice(nullptr),
                                                                 rtcReleaseDevice);
  require_success(device.get());
  const std::unique_ptr<RTCBVHTy, void (*)(RTCBVH)> builder(rtcNewBVH(device.get()), rtcReleaseBVH);
  RTCBuildArguments arguments = rtcDefaultBuildArguments();
  arguments.maxBranchingFactor = 2;
  arguments.maxDepth = 63;
  arguments.maxLeafSize = 4;
  arguments.bvh = builder.get();
  arguments.primitives = boxes.data();
  arguments.primitiveCount = arguments.primitiveArrayCapacity = boxes.size();
  arguments.createNode = new_node;
  arguments.setNodeChildren = set_children;
  arguments.setNodeBounds = [](void*, const RTCBounds**, unsigned, void*) {};
  arguments.createLeaf = new_leaf;
  const auto* root = static_cast<const BuiltNode*>(rtcBuildBVH(&arguments));
  require_success(device.get());
  BoxTree tree{.nodes = {{}}};
  const BoxTree::Node top = copy_node(*root, tree);
  tree.nodes[0] = top;
  return tree;
}

struct Tracer::Handles {
  RTCDevice device = rtcNewDevice(nullptr);
  RTCScene scene = nullptr;

  ~Handles() {
    if (scene != nullptr) rtcReleaseScene(scene);
    if (device != nullptr) rtcReleaseDevice(device);
  }
};

Tracer::Tracer(std::shared_ptr<const Geometry> geometry, std::size_t triangle_count)
    : geometry_(std::move(geometry)),
      triangle_count_(triangle_count),
      handles_(std::make_unique<Handles>()) {
  require_success(handles_->device);
  RTCScene scene = handles_->scene = rtcNewScene(handles_->device);
  // Without it, a ray now and then slips between two triangles and leaves a speck.
  rtcSetSceneFlags(scene, RTC_SCENE_FLAG_ROBUST);
  if (triangle_count > 0) {
    RTCGeometry mesh = rtcNewGeometry(handles_->device, RTC_GEOMETRY_TYPE_TRIANGLE);
    rtcSetSharedGeometryBuffer(mesh, RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3,
                               geometry_->vertices.data(), 0, sizeof(Vertex),
                               geometry_->vertices.size());
    rtcSetSharedGeometryBuffer(mesh, RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3,
                               geometry_->triangles.data(), 0, sizeof(Triangle), triangle_count);
    rtcCommitGeometry(mesh);
    rtcAttachGeometry(scene, mesh);
    rtcReleaseGeometry(mesh);
  }
  rtcCommitScene(scene);
  require_success(handles_->device);
}

Tracer::~Tracer() = default;

void Tracer::find_nearest(Rays& rays, LaneSet lanes, Coherence coherence) const {
  trace_packets<intersect>(handles_->scene, rays, lanes, coherence);
}

void Tracer::find_any(Rays& rays, LaneSet lanes, Coherence coherence) const {
  trace_packets<occluded>(handles_->scene, rays, lanes, coherence);
}

}  // namespace trama::cpu
