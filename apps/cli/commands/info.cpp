#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "cli/capture_options.h"
#include "cli/terminal.h"
#include "cli/values.h"
#include "trama/capture/check_axes.h"
#include "trama/capture/reading/conventions.h"
#include "trama/core/cancellation_scope.h"
#include "trama/core/file.h"
#include "trama/core/text/text.h"
#include "trama/material/container/material_file.h"
#include "trama/scene/formats/model.h"
#include "trama/scene/parts.h"

namespace trama::cli {
namespace {

using Json = nlohmann::ordered_json;

struct InfoArguments {
  std::string path;
  bool json = false;
  CaptureOptions capture;
};

/// The same facts for people and for programs.
struct Report {
  std::vector<Finding> lines;
  Json json;

  /// What captures and materials both have.
  template <typename Info>
  void add_shape(const Info& info) {
    lines.push_back({"texels", fmt::format("{} x {}", info.width, info.height)});
    json["width"] = info.width;
    json["height"] = info.height;
    json["lights"] = info.lights.size();
    json["views"] = info.views.size();
    json["width_mm"] = info.width_mm > 0 ? Json(shortest(info.width_mm)) : Json();
  }

  void add_findings(const char* key, const std::vector<Finding>& findings) {
    lines.insert(lines.end(), findings.begin(), findings.end());
    json[key] = Json::object();
    for (const auto& [topic, text] : findings) {
      Json& place = json[key][topic];
      place = place.is_null() ? text : place.get<std::string>() + "; " + text;
    }
  }

  template <typename Info>
  void add_directions(const Info& info) {
    for (const auto& [key, directions] :
         {std::pair{"light_directions", &info.lights}, {"view_directions", &info.views}}) {
      json[key] = Json::array();
      for (const Direction d : *directions) {
        json[key].push_back({shortest(d.theta_deg), shortest(d.phi_deg)});
      }
    }
  }

  /// Keeps 22.01 from being printed as 22.010000228881836.
  static double shortest(float value) { return parse_number(fmt::format("{}", value)).value_or(0); }
};

Report report_material(const std::string& path) {
  const MeasuredMaterialPtr material = load_material(path);
  const MaterialInfo& info = material->info();
  const std::uint64_t bytes = InputFile(path).size();
  Report report{{{"material", name_of(info.model)},
                 {"size", format_bytes(bytes)},
                 {"fitted to", info.source}},
                {{"kind", "material"},
                 {"model", name_of(info.model)},
                 {"bytes", bytes},
                 {"source", info.source}}};
  report.add_shape(info);
  report.json["components"] = material->component_count();
  report.lines.insert(
      report.lines.end(),
      {{"lights", format_count(info.lights.size())},
       {"views", format_count(info.views.size())},
       {"physical size", info.width_mm > 0 ? fmt::format("{:.4g} x {:.4g} mm", info.width_mm,
                                                         info.width_mm * info.height / info.width)
                                           : "not known"}});
  report.add_findings("findings", material->describe());
  report.add_findings("settings", info.settings);
  report.add_directions(info);
  return report;
}

Report report_model(const std::string& path, const Progress& progress) {
  Report report{{}, {{"kind", "model"}}};
  report.add_findings("findings", describe_model(path, progress));
  return report;
}

std::string describe_axes(const std::optional<AxesCheck>& check, Axes opened_with) {
  if (!check)
    return "not possible: it takes 16 x 16 texels and 4 lights around a view near the normal";
  if (!check->is_clear)
    return "undecided: the sample shows too little relief, or relief along one axis only";
  const std::string measure =
      fmt::format("{:.0f}% of the slopes fit no surface", 100 * check->share);
  if (check->best == opened_with)
    return fmt::format("the shading agrees with the axes ({})", measure);
  const auto name = [](Side side, int turns) {
    return side_names[(static_cast<int>(side) + turns) % 4];
  };
  return fmt::format(
      "the shading contradicts the axes ({}). Pass --input-axes {},{} ({:.0f}%), or {},{} if bumps "
      "then look like dents",
      measure, name(check->best.phi_0, 0), name(check->best.phi_90, 0), 100 * check->best_share,
      name(check->best.phi_0, 2), name(check->best.phi_90, 2));
}

Report report_capture(const InfoArguments& arguments, const Progress& progress) {
  CaptureOptions options = arguments.capture;
  options.rig.inspects = options.check_images;
  const auto capture = open_capture(arguments.path, options, progress.part(0, 0.9));
  const CaptureInfo& info = capture->info();
  const std::size_t images = info.shots.size();
  Report report{{{"capture", info.format}}, {{"kind", "capture"}, {"format", info.format}}};
  report.add_shape(info);
  report.json["images"] = images;
  report.json["missing"] = info.lights.size() * info.views.size() - images;
  const std::uint64_t decoded = images * info.texel_count() * 3 * (capture->is_srgb8() ? 1 : 4);
  report.lines.push_back(
      {"images", fmt::format("{} ({} as {})", format_count(images), format_bytes(decoded),
                             capture->is_srgb8() ? "bytes" : "floats")});
  std::vector<Finding> findings = info.findings;
  if (const Axes axes = arguments.capture.axes; arguments.capture.check_images) {
    findings.push_back(
        {"axes check",
         describe_axes(check_axes(*capture, axes, progress.part(0.9, 1, "checking axes")), axes)});
  }
  report.add_findings("findings", findings);
  report.add_directions(info);
  return report;
}

void run(const InfoArguments& arguments, const Progress& progress) {
  const CancellationScope scope(progress);
  if (file_extension(arguments.path) == ".toml") {
    throw RequestError(arguments.path, "is a scene file",
                       "Name one of its models or materials, or draw it with `trama render`");
  }
  const Report report = is_material_file(arguments.path) ? report_material(arguments.path)
                        : is_model_file(arguments.path)  ? report_model(arguments.path, progress)
                                                         : report_capture(arguments, progress);
  clear_progress_bar();
  if (arguments.json) {
    fmt::print("{}\n", report.json.dump(-1, ' ', true, Json::error_handler_t::replace));
    return;
  }
  std::size_t width = 0;
  for (const Finding& line : report.lines) width = std::max(width, line.topic.size());
  for (const auto& [topic, text] : report.lines) {
    fmt::print("{:{}}  {}\n", printable(topic), width, printable(text));
  }
}

}  // namespace

void define_info(Command& command) {
  auto& arguments = command.make_state<InfoArguments>();
  command.summary = "Tell what a capture, material or model holds, and what is assumed about it";
  command.add({"FILE", "FILE",
               "A capture (archive, folder, list or container), a .trama material or a model",
               into(arguments.path), true});
  command.add_flag("--json", "Print one JSON object, with every direction", arguments.json);
  command.add_flag("--check", "Decode every image file, look for a rig's faults, and test the axes",
                   arguments.capture.check_images);
  add_capture_options(command, arguments.capture);
  command.examples = {"trama info UBO_WOOL256.zip", "trama info coin/dirs.lp --json",
                      "trama info my-rig/ --check", "trama info wool.trama", "trama info shoe.glb"};
  command.run = [&arguments](const Progress& progress) { run(arguments, progress); };
}

}  // namespace trama::cli
