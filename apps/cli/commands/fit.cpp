#include "trama/fit/fit.h"

#include <fmt/format.h>

#include <chrono>
#include <filesystem>
#include <map>
#include <set>

#include "cli/capture_options.h"
#include "cli/container_output.h"
#include "cli/terminal.h"
#include "cli/values.h"
#include "trama/capture/subset_capture.h"
#include "trama/core/error.h"
#include "trama/core/file.h"
#include "trama/core/text/text_paths.h"
#include "trama/fit/catalogue/catalogue.h"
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
  /// The options given that change the result, as text.
  std::set<std::string> settings;
};

/// The file's bytes, and the lines that tell of it.
std::pair<Bytes, std::string> fit_one(const std::string& input, const FitArguments& arguments,
                                      const Progress& progress) {
  const auto start = std::chrono::steady_clock::now();
  const auto capture = open_capture(input, arguments.capture, progress.part(0, 0));
  const std::optional<HoldOut> split =
      arguments.hold_out > 0 ? std::optional(hold_out(*capture, arguments.hold_out)) : std::nullopt;
  const MeasuredMaterialPtr material =
      fit(split ? split->kept : *capture, arguments.fit, progress.part(0, split ? 0.6 : 1));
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
  return {std::move(bytes), summary};
}

void print_result(const std::string& output, const std::string& summary) {
  clear_progress_bar();
  fmt::print("{}: {}", printable(output), summary);
  std::fflush(stdout);
}

/// Fits one capture of a catalogue, unless it is up to date. Returns false if it is bad.
bool update(const std::string& input, const std::string& output, const FitArguments& arguments,
            const Progress& progress) {
  try {
    const std::string fingerprint =
        capture_fingerprint(input, fmt::format("{}", fmt::join(arguments.settings, " ")));
    if (is_up_to_date(output, fingerprint)) {
      print_result(output, "up to date\n");
      return true;
    }
    const auto [bytes, summary] = fit_one(input, arguments, progress);
    save_with_fingerprint(output, bytes, fingerprint);
    print_result(output, summary);
    return true;
  } catch (const Cancelled&) {
    throw;
  } catch (const Error& error) {
    print_message(error.what());
  } catch (const std::bad_alloc&) {
    print_message(input + ": out of memory. Give a lower --memory.");
  }
  return false;
}

void fit_catalogue(const FitArguments& arguments, const Progress& progress) {
  std::map<std::string, std::string> inputs;  // by output
  std::vector<std::string> waiting;
  for (const std::string& input : arguments.inputs) {
    const std::string output =
        arguments.output + (arguments.output.ends_with('/') ? "" : "/") + material_name_for(input);
    const auto [entry, is_new] = inputs.emplace(output, input);
    if (is_new) waiting.push_back(output);
    if (entry->second == input) continue;
    throw RequestError(output,
                       fmt::format("both {} and {} would be fitted into it", entry->second, input),
                       "Rename one, or fit them into different folders");
  }
  make_folder(arguments.output);
  require_writable(waiting.front());
  std::vector<std::string> failed;
  double done = 0;
  // What other processes are fitting is passed over at first, and waited for at the end.
  for (const bool wait : {false, true}) {
    std::erase_if(waiting, [&](const std::string& output) {
      const Progress share = progress.part(done / inputs.size(), (done + 1) / inputs.size());
      return with_claim(
          output, wait,
          [&] {
            if (!update(inputs[output], output, arguments, share)) failed.push_back(inputs[output]);
            ++done;
          },
          share);
    });
  }
  if (failed.empty()) return;
  throw RequestError("",
                     fmt::format("{} of {} captures failed: {}", failed.size(), inputs.size(),
                                 fmt::join(failed, ", ")),
                     "Mend them as the messages above say, and run the same command again");
}

void run(const FitArguments& arguments, const Progress& progress) {
  if (arguments.output.ends_with('/') || is_folder(arguments.output)) {
    fit_catalogue(arguments, progress);
    return;
  }
  if (arguments.inputs.size() > 1)
    throw UsageError("several captures need a folder: end --output with a /");
  require_container_output(arguments.output, ".trama");
  std::error_code absent;
  if (std::filesystem::equivalent(arguments.inputs[0], arguments.output, absent)) {
    throw UsageError("--output would replace the capture itself; name another file");
  }
  const auto [bytes, summary] = fit_one(arguments.inputs[0], arguments, progress);
  write_file(arguments.output, bytes);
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
  command.add({"--memory", "BYTES", "The most memory to use (default: 2.4GB)",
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
  record_settings(command, first_setting, arguments.settings);
  command.examples = {"trama fit wool.zip -o wool.trama",
                      "trama fit wool.zip -o wool.trama --model pyramid --size 2MB",
                      "trama fit wool.zip -o trial.trama --hold-out 0.2",
                      "trama fit scans/*.zip -o materials/"};
  command.run = [&arguments](const Progress& progress) { run(arguments, progress); };
}

}  // namespace trama::cli
