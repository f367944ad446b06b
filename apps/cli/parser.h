#pragma once

#include <span>

#include "cli/command.h"

namespace trama::cli {

/// Feeds the arguments to the options of the command that they name, and returns it. Returns null
/// after printing the help or the version. Throws UsageError.
const Command* parse_arguments(std::span<const Command> commands, const std::string& version,
                               int argc, char** argv);

}  // namespace trama::cli
