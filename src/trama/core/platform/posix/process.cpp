#include "trama/core/platform/process.h"

#include <dlfcn.h>
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <filesystem>

namespace trama::platform {

void handle_stop_signals(void (*handler)(int)) {
  struct sigaction action{};
  action.sa_handler = handler;
  action.sa_flags = SA_RESETHAND | SA_RESTART;
  for (const int number : {SIGINT, SIGTERM}) sigaction(number, &action, nullptr);
}

void resend_signal(int number) { std::raise(number); }

void survive_file_size_limit() { std::signal(SIGXFSZ, SIG_IGN); }

void* load_function(std::string_view library, int version, const char* function) {
  void* loaded =
      dlopen(fmt::format("lib{}.so.{}", library, version).c_str(), RTLD_NOW | RTLD_LOCAL);
  return loaded != nullptr ? dlsym(loaded, function) : nullptr;
}

std::string program_path() {
  std::error_code unknown;
  return std::filesystem::read_symlink("/proc/self/exe", unknown);
}

bool is_executable(const std::string& path) { return access(path.c_str(), X_OK) == 0; }

std::optional<int> inheritable_file(std::string_view text) {
  std::FILE* file = std::tmpfile();
  if (file == nullptr) return std::nullopt;
  if (std::fwrite(text.data(), 1, text.size(), file) == text.size() &&
      std::fseek(file, 0, SEEK_SET) == 0) {
    return fileno(file);
  }
  std::fclose(file);
  return std::nullopt;
}

void replace_program(std::vector<std::string> words) {
  std::vector<char*> arguments(words.size() + 1);
  std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });
  execv(arguments[0], arguments.data());
  throw std::system_error(errno, std::generic_category());
}

}  // namespace trama::platform
