#include "trama/fit/fit.h"

#include <fmt/core.h>

#include <chrono>

#include "cli/capture_options.h"
#include "cli/terminal.h"
#include "cli/values.h"
#include "trama/capture/subset_capture.h"
#include "trama/core/file.h"
#include "trama/fit/compare.h"
#include "trama/material/material_file.h"

namespace trama::cli {
namespace {

struct FitArguments {
  std::string input;
  std::string output;
  CaptureOptions capture;
  FitOptions fit;
  float hold_out = 0;
};

void run(const FitArguments& arguments, const Progress& progress) {
  const auto start = std::chrono::steady_clock::now();
  require_writable(arguments.output);
  const auto capture = open_capture(arguments.input, arguments.capture, progress.part(0, 0));
  const auto material = fit(*capture, arguments.fit, progress);
  const Bytes bytes = encode_material(*material);
  write_file(arguments.output, bytes);
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
  clear_progress_bar();
  fmt::print("{}: {}, in {:.1f} s\n", printable(arguments.output), format_bytes(bytes.size()),
             elapsed.count());
}

}  // namespace

void define_fit(Command& command) {
  auto& arguments = command.make_state<FitArguments>();
  FitOptions& options = arguments.fit;
  command.summary = "Fit a capture into a small material";
  command.add({"CAPTURE", "PATH", "An archive, a folder, a list of photographs or a container",
               into(arguments.input), true});
  command.add({"-o,--output", "FILE", "The .trama file to write", into(arguments.output), true});
  command.add({"--model", "NAME",
               "spmm (default; the most editable), pyramid (the most faithful) or relief",
               [&options](const std::string& text) {
                 const std::vector<std::string> models{"spmm", "pyramid", "relief"};
                 options.model = models[parse_choice(text, models)];
               }});
  command.add({"--size", "BYTES", "A budget that the file meets, such as 3MB",
               into(options.size_bytes, parse_bytes)});
  command.add({"--memory", "BYTES", "The most memory to use (default: 2.4GB)",
               into(options.memory_bytes, parse_bytes)});
  command.add({"--components", "N", "The most PCA components, which set the cost of shading",
               into(options.components, 0, 256)});
  const auto add_count = [&](const char* name, const char* help, int& target, int most) {
    command.add({.names = name,
                 .value = "N",
                 .help = help,
                 .set = into(target, 1, most),
                 .group = "The mixture"});
  };
  add_count("--lobes", "The most lobes for one texel (default: 8)", options.lobes_per_texel, 16);
  add_count("--dictionary", "The most lobes in all (default: 24)", options.dictionary_lobes, 120);
  add_count("--clusters", "Clusters of texels (default: 32)", options.clusters, 32);
  add_count("--residual-clusters", "Separate bases for the residual (default: 1)",
            options.residual_clusters, 32);
  add_capture_options(command, arguments.capture);
  command.examples = {"trama fit wool.zip -o wool.trama",
                      "trama fit wool.zip -o wool.trama --model pyramid --size 2MB"};
  command.run = [&arguments](const Progress& progress) { run(arguments, progress); };
}

}  // namespace trama::cli
