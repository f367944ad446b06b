#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "cli/render_options.h"
#include "cli/scene_options.h"
#include "cli/terminal.h"
#include "cli/values.h"
#include "trama/render/benchmark.h"

namespace trama::cli {
namespace {

struct BenchArguments {
  bool json = false;
  float seconds = 3;
};

/// The device that --device chose. Its frame time is measured here only if it is not the CPU.
struct DeviceTime {
  std::string name;
  std::optional<double> frame_ms;
};

DeviceTime time_device(Renderer& renderer, const Scene& scene, double seconds,
                       const Progress& progress) {
  const auto is_cpu = [&] { return renderer.device_name().starts_with("CPU"); };
  // The renderer can fall back to the CPU at any point, because of the scene or of a failure.
  renderer.set_scene(scene, progress.part(0, 0, "preparing"));
  const double frame_ms = is_cpu() ? 0 : time_frame_ms(renderer, scene, seconds, progress);
  return {renderer.device_name(), is_cpu() ? std::nullopt : std::optional(frame_ms)};
}

void print_json(const FrameTimes& times, const DeviceTime& device, const Scene& scene) {
  nlohmann::ordered_json json{
      {"frame_ms", device.frame_ms.value_or(times.targets.front().frame_ms)},
      {"trace_only_ms", times.trace_only_ms},
      {"scalar_frame_ms", times.targets.back().frame_ms},
      {"measured_pixel_share", times.measured_pixel_share},
      {"width", scene.settings.width},
      {"height", scene.settings.height},
      {"triangles", scene.geometry->triangles.size()},
      {"lights", scene.lights.size()},
      {"camera_rays", times.camera_rays},
      {"shadow_rays", times.shadow_rays},
      {"device", device.name},
      {"threads", times.threads},
      {"simd", times.targets.front().name}};
  for (const auto& [name, frame_ms] : times.targets) json["target_frame_ms"][name] = frame_ms;
  fmt::print("{}\n", json.dump(2));
}

void print_table(const FrameTimes& times, const DeviceTime& device, const Scene& scene) {
  const auto& [best, frame_ms] = times.targets.front();
  fmt::print("{} x {} pixels, {:.1f} % measured; {} triangles; {} shadow rays; threads: {}\n",
             scene.settings.width, scene.settings.height, 100 * times.measured_pixel_share,
             format_count(scene.geometry->triangles.size()), format_count(times.shadow_rays),
             times.threads);
  if (device.frame_ms) {
    fmt::print("{:<16}{:8.2f} ms  {:.1f} frames a second on {}\n", "frame, GPU", *device.frame_ms,
               1000 / *device.frame_ms, printable(device.name));
  }
  fmt::print("{:<16}{:8.2f} ms  {:.1f} frames a second\n", "frame, " + best, frame_ms,
             1000 / frame_ms);
  fmt::print("{:<16}{:8.2f} ms  the frame takes {:.2f} times this\n", "rays alone",
             times.trace_only_ms, frame_ms / times.trace_only_ms);
  for (const auto& [name, ms] : std::span(times.targets).subspan(1)) {
    fmt::print("{:<16}{:8.2f} ms  {:.2f} times the frame\n", "frame, " + name, ms, ms / frame_ms);
  }
}

}  // namespace

void define_bench(Command& command) {
  auto& request = command.make_state<BenchArguments>();
  command.summary = "Time one frame of a scene, beside its rays alone and the scalar code";
  command.add_flag("--json", "Print the figures as JSON", request.json);
  command.add({"--seconds", "S", "About how long to measure (default: 3)",
               into(request.seconds, 0.001F, 3600)});
  const RendererOptions& options = add_renderer_options(command);
  const SceneOptions& scene_options = add_scene_options(command);
  command.examples = {
      "trama bench shoe.gltf --material wool.trama --point-light 0.3,0.8,0.3 --ao off",
      "trama bench shoe.toml --resolution 1024x768 --threads 1 --json"};
  command.run = [&](const Progress& progress) {
    std::unique_ptr<Renderer> renderer = make_renderer(options);
    const Scene scene =
        load_scene(scene_options, progress.part(0, 0.1), {.width = 512, .height = 512});
    const DeviceTime device =
        time_device(*renderer, scene, request.seconds, progress.part(0.1, 0.1));
    renderer.reset();
    const FrameTimes times = time_frames(scene, request.seconds, progress.part(0.1, 1));
    clear_progress_bar();
    (request.json ? print_json : print_table)(times, device, scene);
  };
}

}  // namespace trama::cli
