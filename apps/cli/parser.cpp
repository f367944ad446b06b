#include "cli/parser.h"

#include <CLI/CLI.hpp>

namespace trama::cli {
namespace {

void add_option(CLI::App& app, const Option& option) {
  const auto set = [&option](const std::string& text) {
    try {
      // An unset variable of a script would otherwise give an error that names nothing.
      if (option.required && text.empty()) throw UsageError("it must not be empty");
      option.set(text);
    } catch (const UsageError& error) {
      const std::string name = option.names.substr(option.names.rfind(',') + 1);
      throw UsageError(name + " \"" + text + "\": " + error.what());
    }
  };
  const bool positional = option.is_positional();
  CLI::Option* added = nullptr;
  if (!positional && option.value.empty()) {
    added = app.add_flag_callback(option.names, [set] { set(""); }, option.help);
  } else {
    const auto set_all = [set](const CLI::results_t& texts) {
      for (const std::string& text : texts) set(text);
      return true;
    };
    added = app.add_option(option.names, set_all, option.help)->type_name(option.value);
  }
  added->required(option.required);
  if (positional) {
    if (option.repeatable) added->expected(1, -1)->allow_extra_args();
    return;
  }
  added->group(option.group);
  if (option.repeatable) added->trigger_on_parse();
}

}  // namespace

const Command* parse_arguments(std::span<const Command> commands, const std::string& version,
                               int argc, char** argv) {
  CLI::App app(
      "trama fits measured materials (BTFs) into small files, edits them and renders them.",
      "trama");
  app.set_version_flag("--version", "trama " + version);
  app.require_subcommand(0, 1);
  app.get_formatter()->column_width(34);
  app.footer(
      "Examples:\n"
      "  trama synth knit -o knit.zip\n"
      "  trama fit knit.zip -o knit.trama\n"
      "  trama render shoe.gltf --material knit.trama -o shoe.png\n\n"
      "`trama COMMAND --help` tells more.");
  std::string names;
  for (const Command& command : commands) {
    CLI::App& sub = *app.add_subcommand(command.name, command.summary);
    for (const Option& option : command.options) add_option(sub, option);
    std::string footer = "Examples:";
    for (const std::string& example : command.examples) footer += "\n  " + example;
    sub.footer(footer);
    names += (names.empty() ? "" : ", ") + command.name;
  }
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    app.exit(request);
    return nullptr;
  } catch (const CLI::ParseError& error) {
    if (!app.get_subcommands().empty()) throw UsageError(error.what());
    throw UsageError("\"" + std::string(argv[1]) + "\" is not a command. Use one of " + names);
  }
  for (const Command& command : commands) {
    if (app.got_subcommand(command.name)) return &command;
  }
  throw UsageError("name a command: " + names);
}

}  // namespace trama::cli
