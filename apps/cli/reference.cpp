#include "cli/reference.h"

#include <fmt/core.h>

#include "cli/values.h"
#include "trama/core/file.h"
#include "trama/core/text/text.h"

namespace trama::cli {
namespace {

using Commands = std::vector<Command>;

/// `text` with a backslash before each of the characters in `special`.
std::string escaped(std::string_view text, std::string_view special) {
  std::string result;
  for (const char letter : text) {
    if (special.find(letter) != std::string_view::npos) result += '\\';
    result += letter;
  }
  return result;
}

constexpr std::string_view manual_head = R"(.TH TRAMA 1 "" "trama {}"
.SH NAME
trama \- fit, edit and render measured materials
.SH SYNOPSIS
.B trama
.I COMMAND
[\fIOPTIONS\fR]
.SH DESCRIPTION
trama fits a bidirectional texture function, thousands of photographs of a swatch, into a few
editable megabytes, and ray-traces it on a model.
Directions are THETA,PHI in degrees. Scenes are in metres, with y up.
.SH COMMANDS
)";

/// Both completion scripts are formatted with the commands' names, and then a case for each
/// command.
constexpr std::string_view bash_script = R"(_trama() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} words=
  if ((COMP_CWORD == 1)); then
    words='--help --version{}'
  elif [[ $word == -* ]]; then
    case ${{COMP_WORDS[1]}} in
{}    esac
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}}
complete -o default -F _trama trama
)";

constexpr std::string_view zsh_script = R"(#compdef trama
local -a known=(
{})
if ((CURRENT == 2)); then
  _describe command known
  return
fi
shift words
((CURRENT--))
case $words[1] in
{}esac
)";

std::string manual_page(const Commands& commands, const std::string& version) {
  const auto roff = [](std::string_view text) { return "\\&" + escaped(text, "\\-"); };
  std::string page = fmt::format(manual_head, version);
  for (const Command& command : commands) {
    page += fmt::format(".SS trama {}\n{}.\n", command.name, roff(command.summary));
    for (const Option& option : command.options) {
      page += fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}\n", roff(option.names),
                          roff(option.value), roff(option.help));
    }
    page += ".PP\n.nf\n";
    for (const std::string& example : command.examples) page += roff(example) + "\n";
    page += ".fi\n";
  }
  return page +
         ".SH EXIT STATUS\n0 when done, 1 for bad input or failed work, and 2 for wrong usage.\n";
}

std::string bash_completions(const Commands& commands) {
  std::string names;
  std::string cases;
  for (const Command& command : commands) {
    names += " " + command.name;
    std::string words = "--help";
    for (const Option& option : command.options) {
      for (const std::string_view name : split(option.names, ',')) {
        if (!option.is_positional()) words += fmt::format(" {}", name);
      }
    }
    cases += fmt::format("      {}) words='{}' ;;\n", command.name, words);
  }
  return fmt::format(bash_script, names, cases);
}

std::string zsh_completions(const Commands& commands) {
  const auto quoted = [](std::string_view text) {
    return escaped(escaped(text, "\\[]:"), "\"$`\\");
  };
  std::string names;
  std::string cases;
  for (const Command& command : commands) {
    names += fmt::format("  \"{}:{}\"\n", command.name, quoted(command.summary));
    cases += fmt::format("  {}) _arguments '*:file:_files'", command.name);
    for (const Option& option : command.options) {
      for (const std::string_view name : split(option.names, ',')) {
        if (option.is_positional()) continue;
        cases += fmt::format(" \\\n    \"*{}[{}]{}\"", name, quoted(option.help),
                             option.value.empty() ? "" : ":value:_files");
      }
    }
    cases += " ;;\n";
  }
  return fmt::format(zsh_script, names, cases);
}

std::string fish_completions(const Commands& commands) {
  std::string text;
  for (const Command& command : commands) {
    text += fmt::format("complete -c trama -n __fish_use_subcommand -f -a {} -d '{}'\n",
                        command.name, escaped(command.summary, "\\'"));
    for (const Option& option : command.options) {
      if (option.is_positional()) continue;
      text += fmt::format("complete -c trama -n '__fish_seen_subcommand_from {}'", command.name);
      for (const std::string_view name : split(option.names, ',')) {
        text += name.starts_with("--") ? fmt::format(" -l {}", name.substr(2))
                                       : fmt::format(" -s {}", name.substr(1));
      }
      text += fmt::format("{} -d '{}'\n", option.value.empty() ? "" : " -r",
                          escaped(option.help, "\\'"));
    }
  }
  return text;
}

struct Arguments {
  std::size_t format = 0;
  std::string output;
};

}  // namespace

void define_reference(Command& command, const Commands& commands, const std::string& version) {
  auto& arguments = command.make_state<Arguments>();
  command.summary = "Print the manual page, or a shell's completions";
  command.add({"FORMAT", "NAME", "man, bash, zsh or fish",
               [&arguments](const std::string& text) {
                 arguments.format = parse_choice(text, {"man", "bash", "zsh", "fish"});
               },
               true});
  command.add({"-o,--output", "FILE", "Write it to a file", into(arguments.output)});
  command.examples = {"trama reference man | man -l -", "source <(trama reference bash)"};
  command.run = [&arguments, &commands, version](const Progress&) {
    constexpr std::array completions{bash_completions, zsh_completions, fish_completions};
    const std::string text = arguments.format == 0 ? manual_page(commands, version)
                                                   : completions[arguments.format - 1](commands);
    if (arguments.output.empty()) {
      fmt::print("{}", text);
    } else {
      write_file(arguments.output, bytes_of(text));
    }
  };
}

}  // namespace trama::cli
