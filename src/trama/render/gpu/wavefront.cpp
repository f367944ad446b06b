// A wavefront renderer (Laine, Karras and Aila 2013): rather than one large kernel for a whole
// path, small kernels each take all the paths of a band through one step.
#include "trama/render/gpu/wavefront.h"

#include <chrono>
#include <cstring>

namespace trama::gpu {
namespace {

/// Within what every device allows a buffer, and enough paths to keep a large one busy.
constexpr VkDeviceSize max_work_bytes = 120 << 20;
/// What every device allows along each axis of a dispatch.
constexpr uint max_groups = 65'535;

uint blocks_along(uint pixels) { return (pixels + group_side - 1) / group_side; }
uint block_count(const View& view) { return blocks_along(view.width) * blocks_along(view.height); }
Quad quad_of(const SequencePoint& point) { return {point.x, point.y, point.z, point.salt}; }

std::vector<LampData> lamps_of(const DeviceScene& scene, const SamplePlan& plan) {
  std::vector<LampData> lamps;
  lamps.reserve(plan.lamps.size());
  for (const Lamp& lamp : plan.lamps) {
    lamps.push_back({lamp.color, static_cast<uint>(shader::number_of(lamp.kind)),
                     lamp.kind == Lamp::Kind::near ? lamp.position : lamp.direction(), lamp.radius,
                     lamp.axes.tangent, lamp.cos_inner, lamp.axes.bitangent, lamp.cos_outer,
                     lamp.axes.normal, lamp.reach, quad_of(lamp.random), lamp.disc});
  }
  for (std::size_t i = 0; i < scene.shadow_maps.size(); ++i) {
    lamps[i].shadow_views = address_of(scene.shadow_maps[i].views);
    lamps[i].shadow_view_count = scene.shadow_maps[i].depths.size();
  }
  for (const DistantLight& light : plan.environment_lights) {
    lamps.push_back({light.color, shader::distant_lamp, light.direction});
  }
  return lamps;
}

FrameData frame_of(const DeviceScene& scene, const View& view, const SamplePlan& plan) {
  FrameData frame = scene.frame;
  frame.origin = view.rays.origin;
  frame.origin_dx = view.rays.origin_dx;
  frame.origin_dy = view.rays.origin_dy;
  frame.direction = view.rays.direction;
  frame.direction_dx = view.rays.direction_dx;
  frame.direction_dy = view.rays.direction_dy;
  frame.width = view.width;
  frame.height = view.height;
  frame.film = view.film;
  frame.sample_index = plan.index;
  frame.footprint = plan.footprint;
  frame.dither = plan.dither;
  frame.jitter = plan.jitter;
  frame.light_count = plan.light_count;
  frame.lamp_count = plan.lamps.size();
  frame.environment_light_count = plan.environment_lights.size();
  if (plan.occlusion_dims_lights) frame.flags |= occlusion_dims_lights;
  return frame;
}

/// The variant of the kernels that trace rays. They evaluate no texture but those of cut-outs.
Specialization tracing_variant(const DeviceScene& scene) {
  if (scene.needs.cutout_features == 0) return {};
  return {.features = scene.needs.cutout_features, .register_count = scene.table->register_count};
}

}  // namespace

Wavefront::Wavefront(Context& context, Heap& heap)
    : context_(context),
      heap_(heap),
      kernels_(context),
      frame_(context.host_buffer(sizeof(FrameData) + sizeof(Quad),
                                 VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT)),
      mirror_ray_count_(context.host_buffer(sizeof(uint), 0)) {}

PassData Wavefront::begin(const DeviceScene& scene, const View& view, const SamplePlan& plan,
                          uint flags) {
  if (plan.lamps.size() > max_groups) throw GpuError("the scene has too many lights for a GPU");
  FrameData frame = frame_of(scene, view, plan);
  frame.flags |= flags;
  frame.table = table_.update(heap_, scene.table);
  std::memcpy(frame_.mapped, &frame, sizeof(frame));

  const std::vector<LampData> lamps = lamps_of(scene, plan);
  const VkDeviceSize lamp_bytes = (lamps.size() + 1) * sizeof(LampData);
  if (lamps_.size < lamp_bytes) {
    lamps_ = context_.host_buffer(lamp_bytes, VK_BUFFER_USAGE_STORAGE_BUFFER_BIT);
  }
  std::ranges::copy(lamps, static_cast<LampData*>(lamps_.mapped));

  const VkDeviceSize block_bytes = (slot_lamps + plan.lamps.size()) * group_size * sizeof(Quad);
  const uint blocks = std::min<VkDeviceSize>(block_count(view), max_work_bytes / block_bytes);
  const VkDeviceSize work_bytes = sizeof(Quad) + blocks * block_bytes;
  if (work_.size < work_bytes) {
    work_ = {};
    work_ = context_.device_buffer(work_bytes, VK_BUFFER_USAGE_STORAGE_BUFFER_BIT);
  }
  kernels_.bind({frame_, lamps_, work_, heap_, scene.structure ? scene.structure->top() : nullptr});
  return {.opacity_random = quad_of(plan.bounces[0].opacity), .capacity = blocks * group_size};
}

void Wavefront::for_each_band(const View& view, PassData pass, BandSize& size, uint& next_block,
                              const Progress& progress,
                              const std::function<void(const PassData&)>& body) {
  const uint total = block_count(view);
  while (next_block < total) {
    progress.report(1.0 * next_block / total);
    const uint blocks = std::min({size.blocks(), pass.capacity / group_size, total - next_block});
    pass.first = next_block;
    pass.count = blocks * group_size;
    const std::size_t compiled = kernels_.compiled_count();
    const auto start = std::chrono::steady_clock::now();
    body(pass);
    const std::chrono::duration<double> took = std::chrono::steady_clock::now() - start;
    next_block += blocks;
    // A band that waited for the compiler says nothing of the device's speed.
    if (kernels_.compiled_count() == compiled) size.learn(blocks, took.count());
  }
  next_block = 0;
}

uint Wavefront::run_bounce(const DeviceScene& scene, PassData pass, uint lamp_count) {
  const Specialization textures{.features = scene.table->features,
                                .register_count = scene.table->register_count};
  context_.run([&](VkCommandBuffer commands) {
    context_.api().vkCmdFillBuffer(commands, work_.get(), 0, sizeof(uint), 0);
    context_.order(commands);
    kernels_.dispatch(commands, Kernel::trace, tracing_variant(scene), pass);
    if (lamp_count > 0)
      kernels_.dispatch(commands, Kernel::light, tracing_variant(scene), pass, lamp_count);
    if (scene.light_samples) kernels_.dispatch(commands, Kernel::baked, {}, pass);
    for (const uint models : scene.needs.layer_models) {
      kernels_.dispatch(commands, Kernel::surface, textures, pass);
      if ((models & model_plain) != 0) kernels_.dispatch(commands, Kernel::shade_plain, {}, pass);
      uint unshaded = models;  // two models may share a shader, which must run only once
      for (const ModelTraits& measured : all_models()) {
        const uint model = shader::number_of(measured.model);
        if ((unshaded & model) == 0) continue;
        unshaded &= ~model;
        kernels_.dispatch(commands, Kernel::shade_measured, {.measured_models = model}, pass);
      }
      ++pass.layer;
    }
    kernels_.dispatch(commands, Kernel::finish, {}, pass);
    context_.copy(commands, work_, mirror_ray_count_, {0, 0, sizeof(uint)});
  });
  return *static_cast<const uint*>(mirror_ray_count_.mapped);
}

void Wavefront::add_sample(const DeviceScene& scene, const View& view, const SamplePlan& plan,
                           uint& next_block, const Progress& progress) {
  sample_band_.set_steps(1 + plan.lamps.size() + scene.needs.layer_models.size());
  for_each_band(view, begin(scene, view, plan), sample_band_, next_block, progress,
                [&](PassData pass) {
                  for (; pass.count > 0; ++pass.bounce) {
                    if (pass.bounce < plan.bounces.size()) {
                      pass.opacity_random = quad_of(plan.bounces[pass.bounce].opacity);
                    }
                    pass.count = run_bounce(scene, pass, plan.lamps.size());
                  }
                });
}

void Wavefront::trace_depths(const DeviceScene& scene, const View& view, const Progress& progress) {
  SamplePlan plan = plan_sample(scene.scene, 0);
  plan.footprint = 1;
  uint next_block = 0;
  for_each_band(view, begin(scene, view, plan, is_light_view), ray_band_, next_block, progress,
                [&](const PassData& pass) {
                  context_.run([&](VkCommandBuffer commands) {
                    kernels_.dispatch(commands, Kernel::trace, tracing_variant(scene), pass);
                    kernels_.dispatch(commands, Kernel::depth, {}, pass);
                  });
                });
}

std::vector<RayHit> Wavefront::find_hits(const DeviceScene& scene, const View& view) {
  std::vector<RayHit> hits(std::size_t{view.width} * view.height);
  const auto find_band = [&](const PassData& pass) {
    context_.run([&](VkCommandBuffer commands) {
      kernels_.dispatch(commands, Kernel::trace, tracing_variant(scene), pass);
    });
    std::vector<RayHit> band(pass.count);
    context_.download(work_, (1 + slot_hit * pass.capacity) * sizeof(Quad),
                      std::as_writable_bytes(std::span(band)));
    for (uint i = 0; i < pass.count; ++i) {
      const uint block = pass.first + i / group_size;
      const uint x = block % blocks_along(view.width) * group_side + i % group_side;
      const uint y = block / blocks_along(view.width) * group_side + i / group_side % group_side;
      if (x < view.width && y < view.height) hits[y * view.width + x] = band[i];
    }
  };
  SamplePlan plan = plan_sample(scene.scene, 0);
  plan.footprint = 0;
  uint next_block = 0;
  for_each_band(view, begin(scene, view, plan), ray_band_, next_block, {}, find_band);
  return hits;
}

void Wavefront::display(const DeviceScene& scene, const View& view, const Tone& tone,
                        std::span<std::uint8_t> rgba) {
  PassData pass = begin(scene, view, plan_sample(scene.scene, 0));
  pass.gain = std::exp2(tone.exposure);
  pass.is_neutral = tone.map == SceneSettings::ToneMap::neutral;
  const uint max_count = std::min(4 * slot_lamps * pass.capacity, max_groups * group_size);
  for (const uint pixels = view.width * view.height; pass.first < pixels; pass.first += max_count) {
    pass.count = std::min(max_count, pixels - pass.first);
    context_.run(
        [&](VkCommandBuffer commands) { kernels_.dispatch(commands, Kernel::display, {}, pass); });
    context_.download(work_, sizeof(Quad),
                      std::as_writable_bytes(rgba.subspan(4 * pass.first, 4 * pass.count)));
  }
}

}  // namespace trama::gpu
