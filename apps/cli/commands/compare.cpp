#include <fmt/core.h>

#include "cli/capture_options.h"
#include "cli/terminal.h"
#include "cli/values.h"
#include "trama/capture/reading/reading_record.h"
#include "trama/core/cancellation_scope.h"
#include "trama/core/error.h"
#include "trama/core/file.h"
#include "trama/export/fidelity_report.h"
#include "trama/material/container/material_file.h"

namespace trama::cli {
namespace {

struct CompareArguments {
  std::string capture_path;
  std::string material_path;
  std::string report_path;
  CaptureOptions capture;
  ShadingOptions shading;
  bool json = false;
};

/// The extension keeps a slip of the hand from replacing the capture or the material.
void require_report_path(const std::string& path) {
  if (file_extension(path) != ".html" && file_extension(path) != ".htm") {
    throw RequestError(path, "is not named like a web page", "End the report's name in .html");
  }
  require_writable(path);
}

void run(const CompareArguments& arguments, const Progress& progress) {
  const CancellationScope scope(progress);
  const bool reports = !arguments.report_path.empty();
  if (reports) require_report_path(arguments.report_path);
  const MeasuredMaterialPtr material = load_material(arguments.material_path);
  const std::uint64_t bytes = InputFile(arguments.material_path).size();
  const CaptureOptions options =
      as_recorded(arguments.capture, material->info().settings, arguments.material_path);
  const auto opened = open_capture(arguments.capture_path, options, progress.part(0, 0));
  const auto capture = at_size_of(material->info(), *opened);
  const Fidelity fidelity =
      reports ? measure_fidelity(*capture, *material, arguments.shading, progress)
              : Fidelity{compare(*capture, *material, arguments.shading, progress)};
  const Comparison& comparison = fidelity.comparison;

  const CaptureInfo& info = capture->info();
  if (reports) {
    const ReportSubject subject{arguments.material_path, bytes, arguments.shading.components};
    write_file(arguments.report_path,
               bytes_of(fidelity_report(info, *material, subject, fidelity)));
  }
  const auto worst = std::ranges::max_element(comparison.shot_errors);
  const double ratio = 3.0 * info.texel_count() * info.shots.size() / bytes;
  clear_progress_bar();
  if (arguments.json) {
    fmt::print(R"({{"psnr_db": {:.3f}, "worst_psnr_db": {:.3f}, "bytes": {}, "ratio": {:.1f})",
               comparison.psnr_db, psnr_db(*worst), bytes, ratio);
    if (reports)
      fmt::print(R"(, "ssim": {:.4f}, "ciede2000": {:.3f})", fidelity.ssim, fidelity.ciede2000);
    fmt::print("}}\n");
    return;
  }
  const Shot shot = info.shots[worst - comparison.shot_errors.begin()];
  fmt::print("PSNR   {:.2f} dB over {} photographs\n", comparison.psnr_db,
             format_count(info.shots.size()));
  fmt::print("worst  {:.2f} dB at --light {:.4g},{:.4g} --view {:.4g},{:.4g}\n", psnr_db(*worst),
             info.lights[shot.light].theta_deg, info.lights[shot.light].phi_deg,
             info.views[shot.view].theta_deg, info.views[shot.view].phi_deg);
  if (reports)
    fmt::print("SSIM   {:.3f}, and CIEDE2000 {:.2f}\n", fidelity.ssim, fidelity.ciede2000);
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
  command.add({"--report", "OUT.html", "Write a page with pictures, error maps, SSIM and CIEDE2000",
               into(arguments.report_path)});
  add_capture_options(command, arguments.capture);
  command.examples = {"trama compare wool.zip wool.trama",
                      "trama compare wool.zip wool.trama --report wool.html",
                      "trama compare wool.zip wool.trama --components 0 --json"};
  command.run = [&arguments](const Progress& progress) { run(arguments, progress); };
}

}  // namespace trama::cli
