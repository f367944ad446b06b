#pragma once

#include <string_view>

#include "trama/core/progress.h"

namespace trama::cli {

/// A Progress that prints warnings, draws a bar with the time left if standard error is a
/// terminal, and cancels on Ctrl-C or a request to terminate. A second signal ends the program.
Progress terminal_progress(bool quiet);

/// Wipes the bar. Call it before printing a result.
void clear_progress_bar();

/// Prints "trama: message" to standard error, with control characters made harmless.
void print_message(std::string_view message);

/// Text from a user's file, with the characters that a terminal would obey replaced.
std::string printable(std::string_view text);

/// The signal that cancelled the work, or 0.
int cancelling_signal();

}  // namespace trama::cli
