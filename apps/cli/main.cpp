#include <fmt/core.h>

#include <cstdio>

#include "cli/parser.h"
#include "cli/reference.h"
#include "cli/terminal.h"
#include "cli/values.h"
#include "trama/core/error.h"
#include "trama/core/parallel.h"
#include "trama/core/platform/process.h"

namespace trama::cli {

#define TRAMA_COMMAND(name) void define_##name(Command& command);
#include "command_list.inc"
#undef TRAMA_COMMAND

namespace {

std::vector<Command> all_commands() {
  std::vector<Command> commands;
#define TRAMA_COMMAND(name) define_##name(commands.emplace_back(Command{#name}));
#include "command_list.inc"  // NOLINT(readability-duplicate-include)
#undef TRAMA_COMMAND
  return commands;
}

void run(int argc, char** argv) {
  int threads = 0;
  bool quiet = false;
  std::vector<Command> commands = all_commands();
  define_reference(commands.emplace_back(Command{"reference"}), commands, TRAMA_VERSION);
  for (Command& command : commands) {
    command.add({"--threads", "N", "Use at most N cores (default: all)", into(threads, 1, 4096)});
    command.add_flag("-q,--quiet", "Show no progress bar", quiet);
  }
  const Command* chosen = parse_arguments(commands, TRAMA_VERSION, argc, argv);
  if (chosen == nullptr) return;
  with_threads(threads, [&] { chosen->run(terminal_progress(quiet)); });
  clear_progress_bar();
  if (std::fflush(stdout) != 0) {
    throw FileError("standard output", "cannot be written", "Check the disk or the pipe");
  }
}

}  // namespace
}  // namespace trama::cli

int main(int argc, char** argv) {  // NOLINT(bugprone-exception-escape): only if printing fails
  using trama::cli::print_message;
  try {
    trama::cli::run(argc, argv);
    return 0;
  } catch (const trama::cli::UsageError& error) {
    print_message(fmt::format("{}. --help shows the usage, with examples.", error.what()));
    return 2;
  } catch (const trama::Cancelled&) {
    print_message("cancelled. No partial file was left.");
    trama::platform::resend_signal(trama::cli::cancelling_signal());
  } catch (const std::bad_alloc&) {
    print_message("out of memory. Close other programs, or give `trama fit` a lower --memory.");
  } catch (const std::exception& error) {
    print_message(error.what());
  }
  return 1;
}
