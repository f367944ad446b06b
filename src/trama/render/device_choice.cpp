// Chooses between the GPU and the CPU for each scene, and moves to the CPU if the GPU fails.
#include "trama/render/device_choice.h"

#include <utility>

#include "trama/material/measured_material.h"
#include "trama/render/gpus.h"

namespace trama {
namespace {

/// What the scene needs that only the CPU does, or null.
const char* cpu_work_in(const Scene& scene) {
  if (scene.settings.path_tracing) return "Path tracing";
  for (const SurfacePtr& surface : scene.surfaces) {
    if (!surface) continue;
    for (const MappedMaterial* mapped : mapped_materials_of(*surface)) {
      if (std::holds_alternative<std::monostate>(mapped->material->model())) {
        return "A material that has no shader";
      }
    }
  }
  return nullptr;
}

class ChoosingRenderer final : public Renderer {
 public:
  ChoosingRenderer(const std::function<std::unique_ptr<Renderer>()>& make_gpu,
                   const RendererOptions& options)
      : may_give_up_(options.device == Device::automatic), cpu_(make_cpu_renderer(options.simd)) {
    try {
      gpu_ = make_gpu();
      active_ = gpu_.get();
    } catch (const GpuError& error) {
      if (!may_give_up_) throw;
      give_up(error);
    }
  }

  std::string device_name() const override { return active_->device_name(); }

  void set_scene(const Scene& scene, const Progress& progress) override {
    const char* cpu_work = gpu_ ? cpu_work_in(scene) : nullptr;
    Renderer* next = gpu_ && cpu_work == nullptr ? gpu_.get() : cpu_.get();
    if (cpu_work != nullptr && active_ != cpu_.get()) {
      message_ = std::string(cpu_work) + " runs on the CPU, not on the GPU.";
    }
    tell(progress);
    try {
      next->set_scene(scene, progress);
    } catch (const GpuError& error) {
      if (!may_give_up_) throw;
      give_up(error);
      next = cpu_.get();
      tell(progress);
      cpu_->set_scene(scene, progress);
    }
    active_ = next;
    scene_ = scene;
    sample_count_ = 0;
    is_cpu_behind_ = false;
  }

  void add_sample(const Progress& progress) override {
    attempt(progress, [&](Renderer& renderer) { renderer.add_sample(progress); });
    ++sample_count_;
    tell(progress);
  }
  int sample_count() const override { return sample_count_; }

  Image image() const override {
    return attempt({}, [](Renderer& renderer) { return renderer.image(); });
  }
  void display(const Tone& tone, std::span<std::uint8_t> rgba) const override {
    attempt({}, [&](Renderer& renderer) { renderer.display(tone, rgba); });
  }
  std::optional<Pick> pick(Vec2 pixel) const override {
    return attempt({}, [&](Renderer& renderer) { return renderer.pick(pixel); });
  }
  std::vector<std::int32_t> part_map() const override {
    return attempt({}, [](Renderer& renderer) { return renderer.part_map(); });
  }

 private:
  void give_up(const GpuError& error) const {
    message_ = "Drawing on the CPU, since " + error.cause() + ".";
    is_cpu_behind_ = active_ != cpu_.get() && scene_.has_value();
    active_ = cpu_.get();
    gpu_.reset();
  }

  void tell(const Progress& progress) {
    if (!message_.empty()) progress.warn(std::exchange(message_, {}));
  }

  template <typename Call>
  std::invoke_result_t<Call, Renderer&> attempt(const Progress& progress, const Call& call) const {
    if (active_ != cpu_.get()) {
      try {
        return call(*active_);
      } catch (const GpuError& error) {
        if (!may_give_up_) throw;
        give_up(error);
      }
    }
    // The samples that were on the GPU are drawn again.
    const Progress waiting = progress.part(0, 0);
    if (is_cpu_behind_) cpu_->set_scene(*scene_, waiting);
    is_cpu_behind_ = false;
    while (cpu_->sample_count() < sample_count_) cpu_->add_sample(waiting);
    return call(*cpu_);
  }

  bool may_give_up_;
  std::optional<Scene> scene_;
  int sample_count_ = 0;
  std::unique_ptr<Renderer> cpu_;
  // A GPU can be lost even while its picture is only read.
  mutable std::unique_ptr<Renderer> gpu_;
  mutable Renderer* active_ = cpu_.get();
  mutable bool is_cpu_behind_ = false;
  mutable std::string message_;
};

}  // namespace

std::unique_ptr<Renderer> with_cpu_in_reserve(
    const std::function<std::unique_ptr<Renderer>()>& make_gpu, const RendererOptions& options) {
  return std::make_unique<ChoosingRenderer>(make_gpu, options);
}

}  // namespace trama
