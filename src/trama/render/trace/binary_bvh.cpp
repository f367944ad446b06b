// Has Embree's builder split the triangles by the surface area heuristic, and copies its tree.
#include "trama/render/trace/binary_bvh.h"

#include <span>

#include "trama/render/trace/embree.h"

namespace trama {
namespace {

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

BinaryBvh::Node copy_node(const BuiltNode& built, BinaryBvh& tree) {
  BinaryBvh::Node node{.triangle_count = static_cast<std::uint32_t>(built.triangle_count)};
  node.first = built.triangle_count > 0 ? tree.triangles.size() : tree.nodes.size();
  for (const RTCBuildPrimitive& box : std::span(built.triangles, built.triangle_count)) {
    tree.triangles.push_back(box.primID);
    node.bounds.add(
        Bounds{{box.lower_x, box.lower_y, box.lower_z}, {box.upper_x, box.upper_y, box.upper_z}});
  }
  if (built.triangle_count > 0) return node;
  tree.nodes.resize(node.first + 2);
  for (std::size_t side = 0; side < 2; ++side) {
    const BinaryBvh::Node child = copy_node(*built.children[side], tree);
    tree.nodes[node.first + side] = child;
    node.bounds.add(child.bounds);
  }
  return node;
}

}  // namespace

BinaryBvh build_binary_bvh(const Geometry& geometry, std::size_t triangle_count) {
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
  BinaryBvh tree{.nodes = {{}}};
  const BinaryBvh::Node top = copy_node(*root, tree);
  tree.nodes[0] = top;
  return tree;
}

}  // namespace trama
