// Times a frame for each SIMD target, beside the time that Embree alone needs for the same rays.
// The candidates take turns, so that a change in the machine's speed affects them alike.
#include "trama/render/benchmark.h"

#include <chrono>
#include <cstring>

#include "trama/core/error.h"
#include "trama/render/cpu/buckets.h"
#include "trama/render/cpu/cpu_renderer.h"

namespace trama {
namespace {

using Clock = std::chrono::steady_clock;

double ms_since(Clock::time_point start) {
  return std::chrono::duration<double, std::milli>(Clock::now() - start).count();
}

/// The rays of a frame, to be traced again without shading. All go through Embree, also those for
/// which a frame has a faster way.
class RayRecord {
 public:
  RayRecord(const cpu::CpuScene& prepared, const Progress& progress)
      : prepared_(prepared),
        camera_(camera_rays(prepared.scene.camera, settings().width, settings().height)),
        buckets_(settings().width, settings().height),
        logs_(buckets_.count()) {
    const SamplePlan plan = plan_sample(prepared.scene, 0);
    constexpr double max_bytes = 4e9;
    if (1.0 * settings().width * settings().height * plan.lamps.size() * sizeof(cpu::LoggedRays) >
        max_bytes * batch_size) {
      throw LimitError("", "the frame has too many rays to record", "Use a lower --resolution");
    }
    const auto record = [&](cpu::Worker& worker, std::size_t bucket) {
      worker.context.begin(prepared, plan);
      worker.context.caster.set_log(&logs_[bucket]);
      buckets_.for_each_block(bucket, [&](int x, int y) {
        make_camera_rays(camera_, x, y, plan.jitter, plan.footprint, worker.batch, prepared.simd());
        worker.trace_camera_rays();
      });
      worker.context.caster.set_log(nullptr);
    };
    workers_.for_each(buckets_.count(), record, progress);
  }

  std::uint64_t shadow_ray_count() const {
    std::uint64_t count = 0;
    for (const auto& log : logs_) {
      for (const cpu::LoggedRays& batch : log) count += std::popcount(batch.lanes);
    }
    return count;
  }

  void trace() {
    workers_.for_each(
        buckets_.count(),
        [&](cpu::Worker& worker, std::size_t bucket) { trace_bucket(bucket, worker.batch); }, {});
  }

 private:
  const SceneSettings& settings() const { return prepared_.scene.settings; }

  void trace_bucket(std::size_t bucket, cpu::RayBatch& batch) const {
    // The record is fetched ahead, so that waiting for it is not counted as tracing.
    auto ahead = logs_[bucket].begin();
    buckets_.for_each_block(bucket, [&](int x, int y) {
      if (ahead != logs_[bucket].end()) cpu::prefetch(*ahead++);
      make_central_rays(camera_, x, y, batch, prepared_.simd());
      prepared_.bvh->intersect(batch.rays, all_lanes, Coherence::coherent);
    });
    for (const cpu::LoggedRays& logged : logs_[bucket]) {
      for (std::size_t p = 0; p < logged.packets.size(); ++p) {
        std::memcpy(static_cast<void*>(&batch.rays.packets[p]), &logged.packets[p],
                    sizeof(logged.packets[p]));
      }
      prepared_.bvh->occluded(batch.rays, logged.lanes, logged.coherence);
    }
  }

  const cpu::CpuScene& prepared_;
  CameraRays camera_;
  cpu::Buckets buckets_;
  std::vector<std::vector<cpu::LoggedRays>> logs_;
  cpu::Workers workers_;
};

/// Something to time, and its times so far.
struct Subject {
  std::function<void()> run;
  std::vector<double> times_ms;

  /// The first run of a turn only warms the caches, unless it takes the whole turn.
  void take_turn(double turn_ms) {
    const Clock::time_point turn = Clock::now();
    for (int i = 0; ms_since(turn) < turn_ms; ++i) {
      const Clock::time_point start = Clock::now();
      run();
      if (i > 0 || ms_since(turn) >= turn_ms) times_ms.push_back(ms_since(start));
    }
  }

  double median_ms() {
    std::ranges::sort(times_ms);
    return times_ms[times_ms.size() / 2];
  }
};

double measured_share(const Scene& scene, const std::vector<std::int32_t>& parts) {
  const auto is_measured = [&](std::int32_t part) {
    return part != no_part && has_mapped_material(*scene.surfaces[part]);
  };
  return 1.0 * std::ranges::count_if(parts, is_measured) / parts.size();
}

void draw_frame(Renderer& renderer, const Scene& scene, std::span<std::uint8_t> pixels,
                const Progress& progress = {}) {
  renderer.set_scene(scene, progress);
  renderer.add_sample(progress);
  renderer.display(tone_of(scene.settings), pixels);
}

}  // namespace

double time_frame_ms(Renderer& renderer, const Scene& scene, double seconds,
                     const Progress& progress) {
  renderer.set_scene(scene, progress.part(0, 0, "preparing"));
  std::vector<std::uint8_t> pixels(std::size_t{4} * scene.settings.width * scene.settings.height);
  const Progress timing = progress.part(0, 0, "timing");
  Subject frame{[&] { draw_frame(renderer, scene, pixels, timing); }, {}};
  frame.run();
  frame.take_turn(1000 * seconds);
  return frame.median_ms();
}

FrameTimes time_frames(const Scene& scene, double seconds, const Progress& progress) {
  const std::vector<SimdTarget> targets = SimdTarget::available();
  cpu::CpuRenderer renderer(targets.front());
  renderer.set_scene(scene, progress.part(0, 0, "preparing"));
  const cpu::CpuScene prepared = renderer.prepared();
  RayRecord record(prepared, progress.part(0, 0, "preparing"));
  FrameTimes times{.camera_rays = std::uint64_t{1} * scene.settings.width * scene.settings.height,
                   .shadow_rays = record.shadow_ray_count(),
                   .measured_pixel_share = measured_share(scene, renderer.part_map()),
                   .threads = thread_count()};

  std::vector<std::uint8_t> pixels(4 * times.camera_rays);
  std::vector<Subject> subjects{{[&] { record.trace(); }, {}}};
  for (const SimdTarget target : targets) {
    const auto frame = [&, target] {
      renderer.set_simd(target);
      draw_frame(renderer, scene, pixels);
    };
    subjects.push_back({frame, {}});
  }
  constexpr int rounds = 5;
  const Progress timing = progress.part(0, 1, "timing");
  for (int round = 0; round < rounds; ++round) {
    for (Subject& subject : subjects) {
      timing.report(1.0 * round / rounds);
      subject.take_turn(1000 * seconds / rounds / subjects.size());
    }
  }
  times.trace_only_ms = subjects[0].median_ms();
  for (std::size_t i = 0; i < targets.size(); ++i) {
    times.targets.push_back({targets[i].name(), subjects[i + 1].median_ms()});
  }
  return times;
}

}  // namespace trama
