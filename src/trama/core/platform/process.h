#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

// The running program: its signals, its libraries, and starting another in its place.
namespace trama::platform {

/// Calls `handler` with the signal's number on Ctrl-C or a request to terminate. The handler may
/// only set an atomic. The same signal a second time ends the program.
void handle_stop_signals(void (*handler)(int));
/// Ends the program by a signal that was handled, so that a shell loop that runs it stops too.
void resend_signal(int number);
/// Makes a write past the user's limit on file sizes fail, instead of killing the program.
void survive_file_size_limit();

/// Loads a shared library for the rest of the run: libvulkan.so.1 for "vulkan" and 1. Returns the
/// address of `function` in it, or null if either is missing.
void* load_function(std::string_view library, int version, const char* function);

/// The file of the running program, or "" if the system does not tell.
std::string program_path();
bool is_executable(const std::string& path);

/// Writes `text` to a file without a name that replace_program() passes on, and returns its file
/// descriptor. Gives nothing if it cannot be written.
std::optional<int> inheritable_file(std::string_view text);
/// Runs the program `words[0]` in place of this one. Throws std::system_error if it cannot start.
[[noreturn]] void replace_program(std::vector<std::string> words);

}  // namespace trama::platform
