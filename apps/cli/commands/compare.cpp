#include "trama/fit/compare.h"

#include <fmt/core.h>

#include "cli/capture_options.h"
#include "cli/terminal.h"
#include "cli/values.h"
#include "trama/core/file.h"
#include "trama/material/material_file.h"

namespace trama::cli {
namespace {

struct CompareArguments {
  std::string capture_path;
  std::string material_path;
  CaptureOptions capture;
  ShadingOptions shading;
  bool json = false;
};

void run(const CompareArguments& arguments, const Progress& progress) {
  const MeasuredMaterialPtr material = load_material(arguments.material_path);
  const std::uint64_t bytes = InputFile(arguments.material_path).size();
  const auto capture = open_capture(arguments.capture_path, arguments.capture, progress.part(0, 0));
  const Comparison comparison = compare(*capture, *material, arguments.shading, progress);

  const CaptureInfo& info = capture->info();
  const auto worst = std::ranges::max_element(comparison.shot_errors);
  const double ratio = 3.0 * info.texel_count() * info.shots.size() / bytes;
  clear_progress_bar();
  if (arguments.json) {
    fmt::print(R"({{"psnr_db": {:.3f}, "worst_psnr_db": {:.3f}, "bytes": {}, "ratio": {:.1f}}})"
               "\n",
               comparison.psnr_db, psnr_db(*worst), bytes, ratio);
    return;
  }
  const Shot shot = info.shots[worst - comparison.shot_errors.begin()];
  fmt::print("PSNR   {:.2f} dB over {} photographs\n", comparison.psnr_db,
             format_count(info.shots.size()));
  fmt::print("worst  {:.2f} dB at --light {:.4g},{:.4g} --view {:.4g},{:.4g}\n", psnr_db(*worst),
             info.lights[shot.light].theta_deg, info.lights[shot.light].phi_deg,
             info.views[shot.view].theta_deg, info.views[shot.view].phi_deg);
  fmt::print("size   {}, 1:{:.0f} of the 8-bit samples\n", format_bytes(bytes), ratio);
}

}  // namespace

void define_compare(Command& command) {
  auto& arguments = command.make_state<CompareArguments>();
  command.summary = "Measure how closely a material matches its capture";
  command.add({"CAPTURE", "PATH", "The photographs", into(arguments.capture_path), true});
  command.add({"MATERIAL", "FILE", "A .trama file", into(arguments.material_path), true});
  command.add({"--components", "N",
               "Use only the first N residual components; 0 is the lobes alone",
               into(arguments.shading.components, 0, 100'000)});
  command.add_flag("--json", "Print the figures as JSON", arguments.json);
  add_capture_options(command, arguments.capture);
  command.examples = {"trama compare wool.zip wool.trama",
                      "trama compare wool.zip wool.trama --components 0 --json"};
  command.run = [&arguments](const Progress& progress) { run(arguments, progress); };
}

}  // namespace trama::cli
