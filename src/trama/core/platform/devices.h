#pragma once

#include <cstdio>
#include <optional>

// What the program can draw or print on.
namespace trama::platform {

/// Whether the system shows any graphics hardware. It takes microseconds, whereas loading every
/// Vulkan driver only to find a software one takes a tenth of a second.
bool may_have_gpu();

/// Whether there is a desktop on which a window could open.
bool has_display();

bool stderr_is_terminal();
/// The width of the terminal that standard error goes to, in characters, if it is known.
std::optional<int> stderr_columns();

/// A stream that discards what a C library prints to it, or null. Close it with std::fclose().
std::FILE* open_null_stream();

}  // namespace trama::platform
