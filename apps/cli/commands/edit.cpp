#include <fmt/core.h>

#include "cli/container_output.h"
#include "cli/terminal.h"
#include "cli/values.h"
#include "trama/core/error.h"
#include "trama/material/container/material_file.h"
#include "trama/material/edits/editing.h"
#include "trama/material/spmm/lobe_edits.h"

namespace trama::cli {
namespace {

struct EditArguments {
  std::string input;
  std::string output;
  /// These stay text, since no file is read until the usage is known to be right.
  std::vector<std::string> edits;
  std::string selection;
  bool selection_is_used = true;
  int undo = 0;
  bool reset = false;
  bool list_lobes = false;
};

void add_edit(EditArguments& arguments, const EditTraits& entry, const std::string& value) {
  std::string text = fmt::format("{}={}", entry.name, value);
  if (entry.selects_lobes() && !arguments.selection.empty()) {
    text += "@" + arguments.selection;
    arguments.selection_is_used = true;
  }
  parse_as_usage(parse_edit, text);
  arguments.edits.push_back(text);
}

/// The heading in the help under which edits of these models stand.
std::string group_for(const std::vector<MaterialModel>& models) {
  if (models.size() == all_models().size()) return "Edits of any model, in order";
  std::string group = "Edits of";
  for (const MaterialModel model : models)
    group += fmt::format("{} a {}", model == models.front() ? "" : " or", traits(model).noun);
  return group;
}

void print_lobes(const MeasuredMaterialPtr& material, const std::string& path) {
  const auto* mixture = material->model_if<SpmmMaterial>();
  if (mixture == nullptr) {
    throw RequestError(
        path, fmt::format("is a {} material, which has no lobes", name_of(material->info().model)),
        "Fit its capture with --model spmm");
  }
  fmt::print("lobe  energy  texels  kind     model              roughness  tilt\n");
  for (const LobeShare& share : lobe_shares(*mixture)) {
    const LobeTraits& model = traits(share.lobe.model);
    const Vec2 roughness = share.lobe.roughness;
    const std::string widths = model.roughnesses == 0 ? "-"
                               : model.roughnesses == 1
                                   ? fmt::format("{:.2f}", roughness.x)
                                   : fmt::format("{:.2f},{:.2f}", roughness.x, roughness.y);
    const Direction tilt = direction_of(share.lobe.frame.normal);
    fmt::print("{:4}  {:5.1f}%  {:5.1f}%  {:8} {:18} {:10} {:.0f},{:.0f}\n", share.number,
               100 * share.energy, 100 * share.texels, share.glossy ? "glossy" : "diffuse",
               model.name, widths, tilt.theta_deg, tilt.phi_deg);
  }
  fmt::print("\ncluster  texels  colour\n");
  for (const ClusterShare& share : cluster_shares(mixture->data()->mixture)) {
    fmt::print("{:7}  {:5.1f}%  {}\n", share.number, 100 * share.texels, hex_from_rgb(share.color));
  }
}

void run(const EditArguments& arguments) {
  const bool changes = !arguments.edits.empty() || arguments.undo > 0 || arguments.reset;
  if (changes && arguments.output.empty())
    throw UsageError("--output is required; it may be the material itself");
  if (!arguments.selection_is_used) {
    throw UsageError(
        "--select must come before the --weight, --color, --gloss, --roughness or --tilt that it "
        "is for");
  }
  if (!arguments.output.empty()) require_container_output(arguments.output, ".trama");
  MeasuredMaterialPtr material = load_material(arguments.input);
  std::vector<Edit> edits = arguments.reset ? std::vector<Edit>() : edits_of(*material);
  if (arguments.undo > std::ssize(edits)) {
    throw RequestError(
        arguments.input,
        fmt::format("has {} edits, so {} cannot be undone", edits.size(), arguments.undo),
        "List them with `trama info`");
  }
  edits.resize(edits.size() - arguments.undo);
  for (const std::string& text : arguments.edits) edits.push_back(load_edit(text));
  try {
    if (changes) material = with_edits(material, edits);
  } catch (const RequestError& error) {
    throw RequestError(arguments.input, error.subject() + ": " + error.cause(), error.remedy());
  }
  if (arguments.list_lobes) print_lobes(material, arguments.input);
  if (!arguments.output.empty()) save_material(arguments.output, *material);
  if (arguments.list_lobes) return;
  fmt::print("colour {}\n", hex_from_rgb(material_color(*material)));
  for (std::size_t i = 0; i < edits.size(); ++i)
    fmt::print("edit {} {}\n", i + 1, printable(to_text(edits[i])));
}

}  // namespace

void define_edit(Command& command) {
  auto& arguments = command.make_state<EditArguments>();
  command.summary = "Recolour or reshape a material; edits are kept as a list, and can be undone";
  command.add({"MATERIAL", "FILE", "A .trama file", into(arguments.input), true});
  command.add({"-o,--output", "FILE", "The .trama file to write", into(arguments.output)});
  command.add(
      {"--undo", "N", "First take back the last N edits", into(arguments.undo, 0, 100'000)});
  command.add_flag("--reset", "First take back all edits", arguments.reset);
  command.add_flag("--list-lobes",
                   "List a mixture's lobes by their share of the energy, and its clusters",
                   arguments.list_lobes);

  const auto add = [&](std::string names, std::string_view value, std::string_view help,
                       const std::vector<MaterialModel>& models, Setter set) {
    command.add({std::move(names), std::string(value), std::string(help), std::move(set), false,
                 true, group_for(models)});
  };
  for (const EditTraits& entry : all_edit_traits()) {
    std::string names = fmt::format("--{}", entry.name);
    if (names.ends_with("color"))
      names = fmt::format("{}ur,{}", names.substr(0, names.size() - 1), names);
    add(names, entry.value_name, entry.help, entry.models(),
        [&arguments, &entry](const std::string& value) { add_edit(arguments, entry, value); });
  }
  add("--remove-gloss", "", "The same as --gloss 0", traits(EditKind::gloss).models(),
      [&arguments](const std::string&) { add_edit(arguments, traits(EditKind::gloss), "0"); });
  add("--select", "LOBES",
      "For the edits after it: all, diffuse, glossy, lobe:1,4-6 or cluster:2, joined by +",
      {MaterialModel::spmm}, [&arguments](const std::string& text) {
        parse_as_usage(parse_selection, text);
        arguments.selection = text;
        arguments.selection_is_used = false;
      });
  command.examples = {
      "trama edit wool.trama -o red.trama --recolor b3202c --seamless",
      "trama edit leather.trama --list-lobes",
      "trama edit leather.trama -o patent.trama --select glossy --weight 2 --roughness 0.5",
      "trama edit knit-relief.trama -o embossed.trama --height-map logo.png --depth 2",
      "trama edit red.trama -o red.trama --undo 1"};
  command.run = [&arguments](const Progress&) { run(arguments); };
}

}  // namespace trama::cli
