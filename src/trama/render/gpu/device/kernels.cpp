#include "trama/render/gpu/device/kernels.h"

namespace trama::gpu {
namespace {

std::vector<VkDescriptorSetLayoutBinding> declared_bindings(const Context& context) {
  std::vector<VkDescriptorSetLayoutBinding> bindings;
  const auto add = [&](VkDescriptorType type, uint count) {
    bindings.push_back(
        {static_cast<uint>(bindings.size()), type, count, VK_SHADER_STAGE_COMPUTE_BIT});
  };
  add(VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, 1);
  for (const uint count : {1U, 1U, max_pages}) add(VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, count);
  if (context.adapter().info.has_ray_queries) add(VK_DESCRIPTOR_TYPE_ACCELERATION_STRUCTURE_KHR, 1);
  return bindings;
}

}  // namespace

Kernels::Kernels(const Context& context) : context_(context) {
  const Api& api = context.api();
  const auto bindings = declared_bindings(context);
  const uint count = bindings.size();
  set_layout_ = context.create(
      api.vkCreateDescriptorSetLayout, api.vkDestroyDescriptorSetLayout,
      {VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO, nullptr, 0, count, bindings.data()});
  VkDescriptorSetLayout set_layout = set_layout_.get();
  const VkPushConstantRange pass{VK_SHADER_STAGE_COMPUTE_BIT, 0, sizeof(PassData)};
  layout_ = context.create(
      api.vkCreatePipelineLayout, api.vkDestroyPipelineLayout,
      {VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO, nullptr, 0, 1, &set_layout, 1, &pass});

  std::vector<VkDescriptorPoolSize> sizes(count);
  for (uint i = 0; i < count; ++i)
    sizes[i] = {bindings[i].descriptorType, bindings[i].descriptorCount};
  pool_ = context.create(
      api.vkCreateDescriptorPool, api.vkDestroyDescriptorPool,
      {VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO, nullptr, 0, 1, count, sizes.data()});
  const VkDescriptorSetAllocateInfo info{VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, nullptr,
                                         pool_.get(), 1, &set_layout};
  check(api.vkAllocateDescriptorSets(context.device(), &info, &set_));
}

void Kernels::bind(const Bindings& bindings) {
  const std::vector<Buffer>& pages = bindings.heap.pages();
  page_count_ = pages.size();
  page_bits_ = bindings.heap.page_bits();
  std::vector<VkDescriptorBufferInfo> buffers;
  const auto add = [&](const Buffer& buffer) {
    buffers.push_back({buffer.get(), 0, VK_WHOLE_SIZE});
  };
  for (const Buffer* buffer : {&bindings.frame, &bindings.lamps, &bindings.work}) add(*buffer);
  // Every descriptor must be valid, even those of pages that do not exist.
  for (uint page = 0; page < max_pages; ++page) add(pages[std::min(page, page_count_ - 1)]);
  const VkWriteDescriptorSetAccelerationStructureKHR structure{
      VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET_ACCELERATION_STRUCTURE_KHR, nullptr, 1,
      &bindings.structure};

  std::vector<VkWriteDescriptorSet> writes;
  for (const VkDescriptorSetLayoutBinding& it : declared_bindings(context_)) {
    const bool is_structure = it.descriptorType == VK_DESCRIPTOR_TYPE_ACCELERATION_STRUCTURE_KHR;
    writes.push_back({.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                      .pNext = is_structure ? &structure : nullptr,
                      .dstSet = set_,
                      .dstBinding = it.binding,
                      .descriptorCount = it.descriptorCount,
                      .descriptorType = it.descriptorType,
                      .pBufferInfo = is_structure ? nullptr : &buffers[it.binding]});
  }
  context_.api().vkUpdateDescriptorSets(context_.device(), writes.size(), writes.data(), 0,
                                        nullptr);
}

Owned<VkPipeline> Kernels::compile(Kernel kernel, const Specialization& variant) const {
  const Api& api = context_.api();
  const auto code = spirv_of(kernel, context_.adapter().info.has_ray_queries);
  const Owned<VkShaderModule> module = context_.create(
      api.vkCreateShaderModule, api.vkDestroyShaderModule,
      {VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, nullptr, 0, code.size_bytes(), code.data()});
  std::array<VkSpecializationMapEntry, sizeof(variant) / sizeof(uint)> entries{};
  for (uint i = 0; i < entries.size(); ++i) entries[i] = {i, 4 * i, sizeof(uint)};
  const VkSpecializationInfo constants{entries.size(), entries.data(), sizeof(variant), &variant};
  const VkComputePipelineCreateInfo info{
      .sType = VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
      .stage = {VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO, nullptr, 0,
                VK_SHADER_STAGE_COMPUTE_BIT, module.get(), "main", &constants},
      .layout = layout_.get()};
  VkPipeline pipeline = nullptr;
  check(api.vkCreateComputePipelines(context_.device(), nullptr, 1, &info, nullptr, &pipeline));
  return {pipeline, [&api, device = context_.device()](VkPipeline it) {
            api.vkDestroyPipeline(device, it, nullptr);
          }};
}

void Kernels::dispatch(VkCommandBuffer commands, Kernel kernel, Specialization variant,
                       const PassData& pass, uint rows) {
  variant.page_count = page_count_;
  variant.page_bits = page_bits_;
  Owned<VkPipeline>& pipeline = pipelines_[{kernel, variant}];
  if (!pipeline) pipeline = compile(kernel, variant);
  const Api& api = context_.api();
  api.vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE, pipeline.get());
  api.vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_COMPUTE, layout_.get(), 0, 1, &set_,
                              0, nullptr);
  api.vkCmdPushConstants(commands, layout_.get(), VK_SHADER_STAGE_COMPUTE_BIT, 0, sizeof(pass),
                         &pass);
  api.vkCmdDispatch(commands, (pass.count + group_size - 1) / group_size, rows, 1);
  context_.order(commands);
}

}  // namespace trama::gpu
