#pragma once

#include "cli/command.h"

namespace trama::cli {

/// `trama reference`, which describes `commands` as a manual page or as a shell's completions.
/// They must outlive it.
void define_reference(Command& command, const std::vector<Command>& commands,
                      const std::string& version);

}  // namespace trama::cli
