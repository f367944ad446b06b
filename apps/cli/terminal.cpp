#include "cli/terminal.h"
#include "trama/core/platform/devices.h"
#include "trama/core/platform/process.h"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cmath>

namespace trama::cli {
namespace {

using Clock = std::chrono::steady_clock;

std::atomic<int> received_signal = 0;
std::atomic<bool> bar_is_drawn = false;

/// For a terminal that does not tell its width.
constexpr int default_columns = 80;
/// The bar leaves this much of a line for the percentage, the time left and the stage's name.
constexpr int text_columns = 52;
constexpr int max_bar_columns = 40;
/// Work that ends sooner than this shows no bar at all.
constexpr double first_draw_s = 0.3;
constexpr double redraw_interval_s = 0.1;

std::string time_left(double elapsed_s, double fraction) {
  // An estimate from the very start of the work would jump about.
  if (fraction < 0.02 || elapsed_s < 1) return "";
  const long left_s = std::lround(std::ceil(elapsed_s * (1 - fraction) / fraction));
  return left_s < 90 ? fmt::format("{} s left", left_s)
                     : fmt::format("{} min left", (left_s + 30) / 60);
}

void draw_bar(std::string_view stage, double fraction, double elapsed_s) {
  const int columns = platform::stderr_columns().value_or(default_columns);
  const int cells = std::clamp(columns - text_columns, 0, max_bar_columns);
  std::string bar;
  for (int i = 0; i < cells; ++i) bar += i < fraction * cells ? "█" : "░";
  const std::string text = fmt::format(" {:3.0f}%  {:<12} {}", 100 * fraction,
                                       time_left(elapsed_s, fraction), printable(stage));
  fmt::print(stderr, "\r{}{}\x1b[K", bar, text.substr(0, columns - cells - 1));
  bar_is_drawn = true;
}

}  // namespace

Progress terminal_progress(bool quiet) {
  platform::handle_stop_signals([](int number) { received_signal = number; });
  platform::survive_file_size_limit();

  Progress::Callbacks callbacks;
  callbacks.is_cancelled = [] { return received_signal != 0; };
  callbacks.on_warning = [](std::string_view message) {
    print_message(fmt::format("warning: {}", message));
  };
  if (!quiet && platform::stderr_is_terminal()) {
    const auto start = Clock::now();
    callbacks.on_progress = [start, next_draw_s = first_draw_s](std::string_view stage,
                                                                double fraction) mutable {
      const double elapsed_s = std::chrono::duration<double>(Clock::now() - start).count();
      if (fraction >= 1) {
        clear_progress_bar();
      } else if (elapsed_s >= next_draw_s) {
        next_draw_s = elapsed_s + redraw_interval_s;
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
