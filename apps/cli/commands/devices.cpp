#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "cli/command.h"
#include "cli/terminal.h"
#include "trama/render/gpus.h"

namespace trama::cli {
namespace {

struct Devices {
  std::string cpu;
  std::vector<GpuInfo> gpus;
  /// Why no GPU was found, if none was.
  std::string trouble;

  /// Only the first GPU is ever taken.
  bool takes_gpu(Device device) const {
    return !gpus.empty() && gpus[0].obstacle.empty() &&
           (device == Device::gpu || gpus[0].kind != GpuInfo::Kind::software);
  }
};

Devices find_devices() {
  Devices devices{.cpu = make_renderer({.device = Device::cpu})->device_name()};
  try {
    devices.gpus = list_gpus();
  } catch (const GpuError& error) {
    devices.trouble = error.what();
  }
  return devices;
}

const char* name_of(GpuInfo::Kind kind) {
  return std::array{"discrete", "integrated", "other", "software"}[static_cast<int>(kind)];
}

void print_devices_json(const Devices& devices) {
  nlohmann::ordered_json json{{"auto", devices.takes_gpu(Device::automatic) ? "gpu" : "cpu"},
                              {"cpu", devices.cpu},
                              {"gpus", nlohmann::json::array()}};
  for (const GpuInfo& gpu : devices.gpus) {
    json["gpus"].push_back({{"name", gpu.name},
                            {"kind", name_of(gpu.kind)},
                            {"driver", gpu.driver},
                            {"vulkan_version", gpu.vulkan_version},
                            {"memory_bytes", gpu.memory_bytes},
                            {"ray_queries", gpu.has_ray_queries},
                            {"usable", gpu.obstacle.empty()}});
  }
  if (!devices.trouble.empty()) json["no_gpu"] = devices.trouble;
  fmt::print("{}\n", json.dump(2, ' ', false, nlohmann::json::error_handler_t::replace));
}

void print_device_list(const Devices& devices) {
  const bool prefers_gpu = devices.takes_gpu(Device::automatic);
  fmt::print("{}\n  taken by --device cpu{}\n", devices.cpu, prefers_gpu ? "" : " and auto");
  for (const GpuInfo& gpu : devices.gpus) {
    fmt::print("GPU ({})\n  {}, Vulkan {}, {:.1f} GB, {} ray queries\n", printable(gpu.name),
               name_of(gpu.kind), gpu.vulkan_version, gpu.memory_bytes / 1e9,
               gpu.has_ray_queries ? "with" : "without");
    if (!gpu.driver.empty()) fmt::print("  driver: {}\n", printable(gpu.driver));
    if (!gpu.obstacle.empty()) {
      fmt::print("  not usable: {}\n", gpu.obstacle);
    } else if (&gpu == devices.gpus.data()) {
      fmt::print("  taken by --device gpu{}\n", prefers_gpu ? " and auto" : "");
    }
  }
  if (!devices.trouble.empty()) fmt::print("No GPU: {}\n", devices.trouble);
}

}  // namespace

void define_devices(Command& command) {
  auto& json = command.make_state<bool>();
  command.summary = "List the CPU and the GPUs that can draw, and which --device takes each";
  command.add_flag("--json", "Print the list as JSON", json);
  command.examples = {"trama devices", "trama devices --json"};
  command.run = [&](const Progress& /*progress*/) {
    (json ? print_devices_json : print_device_list)(find_devices());
  };
}

}  // namespace trama::cli
