#include "trama/fit/fit.h"

#include <fmt/format.h>

#include <chrono>
#include <filesystem>
#include <set>

#include "cli/capture_options.h"
#include "cli/container_output.h"
#include "cli/terminal.h"
#include "cli/values.h"
#include "trama/capture/subset_capture.h"
#include "trama/core/cancellation_scope.h"
#include "trama/core/error.h"
#include "trama/core/file.h"
#include "trama/core/text/text_paths.h"
#include "trama/fit/catalogue/catalogue.h"
#include "trama/fit/fit_plan.h"
#include "trama/fit/measures/compare.h"
#include "trama/material/container/material_file.h"

namespace trama::cli {
namespace {

struct FitArguments {
  std::vector<std::string> inputs;
  std::string output;
  CaptureOptions capture;
  FitOptions fit;
  float hold_out = 0;
  /// The options that were given and that change the result, as text.
  std::set<std::string> settings;
};

/// Fits one capture. Returns its .trama file, and the summary to print.
std::pair<CatalogueFit, std::string> fit_one(const std::string& input,
                                             const FitArguments& arguments,
                                             const Progress& progress) {
  const CancellationScope scope(progress);
  const auto start = std::chrono::steady_clock::now();
  const auto capture = open_capture(input, arguments.capture, progress.part(0, 0));
  const std::optional<HoldOut> split =
      arguments.hold_out > 0 ? std::optional(hold_out(*capture, arguments.hold_out)) : std::nullopt;
  const Capture& fitted = split ? split->kept : *capture;
  const MeasuredMaterialPtr material =
      fit(fitted, arguments.fit, progress.part(0, split ? 0.6 : 1));
  Bytes bytes = encode_material(*material);
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
  std::string summary =
      fmt::format("{}, in {:.1f} s\n", format_bytes(bytes.size()), elapsed.count());
  if (split) {
    const auto report = [&](std::string_view what, const Capture& part, const Progress& share) {
      summary += fmt::format("{:9} {:.2f} dB over {} photographs\n", what,
                             compare(part, *material, {}, share).psnr_db,
                             format_count(part.info().shots.size()));
    };
    report("fitted", split->kept, progress.part(0.6, 1 - 0.4 * arguments.hold_out));
    report("held out", split->left_out, progress.part(1 - 0.4 * arguments.hold_out, 1));
  }
  progress.throw_if_cancelled();
  return {{std::move(bytes), plan_fit(fitted.info(), arguments.fit).is_limited}, summary};
}

void print_result(const std::string& output, const std::string& summary) {
  clear_progress_bar();
  fmt::print("{}: {}", printable(output), summary);
  std::fflush(stdout);
}

void run_catalogue(const FitArguments& arguments, const Progress& progress) {
  std::string last_summary;
  const auto fit_capture = [&](const std::string& input, const Progress& share) {
    auto [file, summary] = fit_one(input, arguments, share);
    last_summary = std::move(summary);
    return std::move(file);
  };
  const auto print_entry = [&](const CatalogueEntry& entry) {
    switch (entry.outcome) {
      case CatalogueEntry::Outcome::fitted:
        return print_result(entry.material_path, last_summary);
      case CatalogueEntry::Outcome::up_to_date:
        return print_result(entry.material_path, "up to date\n");
      case CatalogueEntry::Outcome::failed:
        return print_message(entry.error);
    }
  };
  fit_catalogue({.capture_paths = arguments.inputs,
                 .folder = arguments.output,
                 .settings = fmt::format("{}", fmt::join(arguments.settings, " ")),
                 .memory_bytes = arguments.fit.memory_bytes,
                 .fit = fit_capture,
                 .on_entry = print_entry},
                progress);
}

void run(const FitArguments& arguments, const Progress& progress) {
  if (arguments.output.ends_with('/') || is_folder(arguments.output)) {
    run_catalogue(arguments, progress);
    return;
  }
  if (arguments.inputs.size() > 1)
    throw UsageError("several captures need a folder: end --output with a /");
  require_container_output(arguments.output, ".trama");
  std::error_code absent;
  if (std::filesystem::equivalent(arguments.inputs[0], arguments.output, absent)) {
    throw UsageError("--output would replace the capture itself; name another file");
  }
  const auto [file, summary] = fit_one(arguments.inputs[0], arguments, progress);
  write_file(arguments.output, file.bytes);
  print_result(arguments.output, summary);
}

/// Makes the options from `first` on also note their values in `settings`.
void record_settings(Command& command, std::size_t first, std::set<std::string>& settings) {
  for (Option& option : std::span(command.options).subspan(first)) {
    option.set = [set = option.set, name = option.names, &settings](const std::string& text) {
      set(text);
      settings.insert(fmt::format("{}={}", name, text));
    };
  }
}

}  // namespace

void define_fit(Command& command) {
  auto& arguments = command.make_state<FitArguments>();
  FitOptions& options = arguments.fit;
  command.summary = "Fit a capture into a small material";
  command.add(
      {"CAPTURE", "PATH", "An archive, a folder, a list of photographs or a container; or several",
       [&arguments](const std::string& path) { arguments.inputs.push_back(path); }, true, true});
  command.add({"-o,--output", "FILE|DIR/",
               "The .trama file, or a folder for a catalogue, where what is up to date is skipped",
               into(arguments.output), true});
  command.add({"--memory", "BYTES",
               "The most memory to use; a capture that needs more is reduced (default: 2.4GB)",
               into(options.memory_bytes, parse_bytes)});
  const std::size_t first_setting = command.options.size();
  command.add({"--model", "NAME",
               "spmm (default; the most editable), pyramid (the most faithful) or relief",
               [&options](const std::string& text) {
                 std::vector<std::string> names;
                 for (const ModelTraits& entry : all_models()) names.emplace_back(entry.name);
                 options.model = all_models()[parse_choice(text, names)].model;
               }});
  command.add({"--size", "BYTES", "A budget that the file meets, such as 3MB",
               into(options.size_bytes, parse_bytes)});
  command.add({"--hold-out", "FRACTION",
               "Leave this share of the directions out, and report the error on them",
               into(arguments.hold_out, 0, 0.9F)});
  command.add({"--components", "N", "The most PCA components, which set the cost of shading",
               into(options.components, 0, 256)});
  const auto add_count = [&](const char* name, const char* help, int& target, int max_count) {
    command.add({.names = name,
                 .value = "N",
                 .help = help,
                 .set = into(target, 1, max_count),
                 .group = "The mixture"});
  };
  add_count("--lobes", "The most lobes for one texel (default: 8)", options.lobes_per_texel, 16);
  add_count("--dictionary", "The most lobes in all (default: 24)", options.dictionary_lobes, 120);
  add_count("--clusters", "Clusters of texels (default: 32)", options.clusters, 32);
  add_count("--residual-clusters", "Separate bases for the residual (default: 1)",
            options.residual_clusters, 32);
  add_capture_options(command, arguments.capture);
  record_settings(command, first_setting, arguments.settings);
  command.examples = {"trama fit wool.zip -o wool.trama",
                      "trama fit wool.zip -o wool.trama --model pyramid --size 2MB",
                      "trama fit wool.zip -o trial.trama --hold-out 0.2",
                      "trama fit scans/*.zip -o materials/"};
  command.run = [&arguments](const Progress& progress) { run(arguments, progress); };
}

}  // namespace trama::cli
