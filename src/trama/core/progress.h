#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>

namespace trama {

/// The handle through which long work reports, warns and learns that it should stop. Copies share
/// their callbacks, and may be used from any thread. The default one is silent and never cancels.
class Progress {
 public:
  /// Each may be empty. Calls never overlap, but may come from any thread.
  struct Callbacks {
    /// `fraction` is of the whole work, and never decreases.
    std::function<void(std::string_view stage, double fraction)> on_progress;
    std::function<void(std::string_view message)> on_warning;
    std::function<bool()> is_cancelled;
  };

  Progress() = default;
  explicit Progress(Callbacks callbacks);

  /// A handle whose 0...1 is `from`...`to` of this one. An empty `stage` keeps this one's name.
  Progress part(double from, double to, std::string stage = {}) const;

  /// Throws Cancelled if the work should stop.
  void report(double fraction) const;
  void throw_if_cancelled() const;
  /// Tells the user of something that was worked around. `message` is whole sentences.
  void warn(std::string_view message) const;

 private:
  struct Shared;
  std::shared_ptr<Shared> shared_;
  std::string stage_;
  double from_ = 0;
  double to_ = 1;
};

}  // namespace trama
