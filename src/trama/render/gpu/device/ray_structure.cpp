#include "trama/render/gpu/device/ray_structure.h"

#include "trama/render/gpu/layout.h"

namespace trama::gpu {
namespace {

constexpr VkBufferUsageFlags addressable = VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT;

VkDeviceAddress device_address(const Context& context, const Buffer& buffer) {
  const VkBufferDeviceAddressInfo info{VK_STRUCTURE_TYPE_BUFFER_DEVICE_ADDRESS_INFO, nullptr,
                                       buffer.get()};
  return context.api().vkGetBufferDeviceAddress(context.device(), &info);
}

template <typename Value>
Buffer build_input(Context& context, const std::vector<Value>& values) {
  Buffer buffer = context.device_buffer(
      values.size() * sizeof(Value),
      addressable | VK_BUFFER_USAGE_ACCELERATION_STRUCTURE_BUILD_INPUT_READ_ONLY_BIT_KHR);
  context.upload(std::as_bytes(std::span(values)), buffer);
  return buffer;
}

}  // namespace

RayStructure::RayStructure(Context& context, const Geometry& geometry, std::size_t triangle_count) {
  // In batches, so that no build outlasts a watchdog or needs much scratch memory.
  constexpr std::size_t batch = std::size_t{1} << triangle_batch_bits;
  std::vector<VkAccelerationStructureInstanceKHR> instances;
  for (std::size_t first = 0; first < triangle_count; first += batch) {
    const uint count = std::min(batch, triangle_count - first);
    std::vector<Vec3> corners;
    corners.reserve(3 * count);
    for (const Triangle& triangle : std::span(geometry.triangles).subspan(first, count)) {
      for (const uint corner : triangle.corners)
        corners.push_back(geometry.vertices[corner].position);
    }
    const Buffer input = build_input(context, corners);
    const VkAccelerationStructureGeometryTrianglesDataKHR triangles{
        .sType = VK_STRUCTURE_TYPE_ACCELERATION_STRUCTURE_GEOMETRY_TRIANGLES_DATA_KHR,
        .vertexFormat = VK_FORMAT_R32G32B32_SFLOAT,
        .vertexData = {device_address(context, input)},
        .vertexStride = sizeof(Vec3),
        .maxVertex = 3 * count - 1,
        .indexType = VK_INDEX_TYPE_NONE_KHR};
    build(context,
          {VK_STRUCTURE_TYPE_ACCELERATION_STRUCTURE_GEOMETRY_KHR,
           nullptr,
           VK_GEOMETRY_TYPE_TRIANGLES_KHR,
           {.triangles = triangles},
           VK_GEOMETRY_OPAQUE_BIT_KHR},
          count);
    const VkAccelerationStructureDeviceAddressInfoKHR built{
        VK_STRUCTURE_TYPE_ACCELERATION_STRUCTURE_DEVICE_ADDRESS_INFO_KHR, nullptr, top()};
    instances.push_back(
        {.transform = {{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}},
         .mask = 0xFF,
         .accelerationStructureReference =
             context.api().vkGetAccelerationStructureDeviceAddressKHR(context.device(), &built)});
  }
  const Buffer input = build_input(context, instances);
  const VkAccelerationStructureGeometryInstancesDataKHR all{
      .sType = VK_STRUCTURE_TYPE_ACCELERATION_STRUCTURE_GEOMETRY_INSTANCES_DATA_KHR,
      .data = {device_address(context, input)}};
  build(context,
        {VK_STRUCTURE_TYPE_ACCELERATION_STRUCTURE_GEOMETRY_KHR,
         nullptr,
         VK_GEOMETRY_TYPE_INSTANCES_KHR,
         {.instances = all}},
        instances.size());
}

void RayStructure::build(Context& context, const VkAccelerationStructureGeometryKHR& input,
                         std::uint32_t count) {
  const Api& api = context.api();
  VkAccelerationStructureBuildGeometryInfoKHR info{
      .sType = VK_STRUCTURE_TYPE_ACCELERATION_STRUCTURE_BUILD_GEOMETRY_INFO_KHR,
      .type = input.geometryType == VK_GEOMETRY_TYPE_INSTANCES_KHR
                  ? VK_ACCELERATION_STRUCTURE_TYPE_TOP_LEVEL_KHR
                  : VK_ACCELERATION_STRUCTURE_TYPE_BOTTOM_LEVEL_KHR,
      .flags = VK_BUILD_ACCELERATION_STRUCTURE_PREFER_FAST_TRACE_BIT_KHR,
      .geometryCount = 1,
      .pGeometries = &input};
  VkAccelerationStructureBuildSizesInfoKHR sizes{
      VK_STRUCTURE_TYPE_ACCELERATION_STRUCTURE_BUILD_SIZES_INFO_KHR};
  api.vkGetAccelerationStructureBuildSizesKHR(
      context.device(), VK_ACCELERATION_STRUCTURE_BUILD_TYPE_DEVICE_KHR, &info, &count, &sizes);

  Level level{
      context.device_buffer(sizes.accelerationStructureSize,
                            addressable | VK_BUFFER_USAGE_ACCELERATION_STRUCTURE_STORAGE_BIT_KHR)};
  level.handle =
      context.create(api.vkCreateAccelerationStructureKHR, api.vkDestroyAccelerationStructureKHR,
                     {.sType = VK_STRUCTURE_TYPE_ACCELERATION_STRUCTURE_CREATE_INFO_KHR,
                      .buffer = level.buffer.get(),
                      .size = sizes.accelerationStructureSize,
                      .type = info.type});
  const VkDeviceSize alignment = context.adapter().scratch_alignment;
  const Buffer scratch = context.device_buffer(sizes.buildScratchSize + alignment,
                                               addressable | VK_BUFFER_USAGE_STORAGE_BUFFER_BIT);
  info.scratchData = {(device_address(context, scratch) + alignment - 1) / alignment * alignment};
  info.dstAccelerationStructure = level.handle.get();
  const VkAccelerationStructureBuildRangeInfoKHR range{count};
  const auto* ranges = &range;
  context.run([&](VkCommandBuffer commands) {
    api.vkCmdBuildAccelerationStructuresKHR(commands, 1, &info, &ranges);
  });
  levels_.push_back(std::move(level));
}

}  // namespace trama::gpu
