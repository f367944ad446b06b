#include "cli/terminal.h"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cmath>
#include <csignal>

namespace trama::cli {
namespace {

using Clock = std::chrono::steady_clock;

std::atomic<int> received_signal = 0;
std::atomic<bool> bar_is_drawn = false;

void on_signal(int number) {
  received_signal = number;
  std::signal(number, SIG_DFL);
}

int terminal_columns() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

std::string time_left(double elapsed_s, double fraction) {
  if (fraction < 0.02 || elapsed_s < 1) return "";
  const long left_s = std::lround(std::ceil(elapsed_s * (1 - fraction) / fraction));
  return left_s < 90 ? fmt::format("{} s left", left_s)
                     : fmt::format("{} min left", (left_s + 30) / 60);
}

void draw_bar(std::string_view stage, double fraction, double elapsed_s) {
  const int columns = terminal_columns();
  const int cells = std::clamp(columns - 52, 0, 40);
  std::string bar;
  for (int i = 0; i < cells; ++i) bar += i < fraction * cells ? "█" : "░";
  const std::string text = fmt::format(" {:3.0f}%  {:<12} {}", 100 * fraction,
                                       time_left(elapsed_s, fraction), printable(stage));
  fmt::print(stderr, "\r{}{}\x1b[K", bar, text.substr(0, columns - cells - 1));
  bar_is_drawn = true;
}

}  // namespace

Progress terminal_progress(bool quiet) {
  std::signal(SIGINT, on_signal);
  std::signal(SIGTERM, on_signal);
  // Past a limit on file sizes, the write should fail with a message rather than kill us.
  std::signal(SIGXFSZ, SIG_IGN);

  Progress::Callbacks callbacks;
  callbacks.is_cancelled = [] { return received_signal != 0; };
  callbacks.on_warning = [](std::string_view message) {
    print_message(fmt::format("warning: {}", message));
  };
  if (!quiet && isatty(STDERR_FILENO) != 0) {
    const auto start = Clock::now();
    // Work that ends within the first delay shows no bar at all.
    callbacks.on_progress = [start, next_draw_s = 0.3](std::string_view stage,
                                                       double fraction) mutable {
      const double elapsed_s = std::chrono::duration<double>(Clock::now() - start).count();
      if (fraction >= 1) {
        clear_progress_bar();
      } else if (elapsed_s >= next_draw_s) {
        next_draw_s = elapsed_s + 0.1;
        draw_bar(stage, fraction, elapsed_s);
      }
    };
  }
  return Progress(std::move(callbacks));
}

void clear_progress_bar() {
  if (bar_is_drawn.exchange(false)) fmt::print(stderr, "\r\x1b[K");
}

void print_message(std::string_view message) {
  clear_progress_bar();
  fmt::print(stderr, "trama: {}\n", printable(message));
}

std::string printable(std::string_view text) {
  std::string safe(text);
  for (char& letter : safe) {
    const auto code = static_cast<unsigned char>(letter);
    if ((code < 0x20 && letter != '\n') || code == 0x7F) letter = '?';
  }
  return safe;
}

int cancelling_signal() { return received_signal; }

}  // namespace trama::cli
