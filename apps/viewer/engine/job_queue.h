#pragma once

#include <atomic>
#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>
#include <string>
#include <thread>

#include "trama/core/progress.h"

namespace trama::viewer {

using Action = std::function<void()>;
/// Has an action run soon on the interface's thread. It may be called from any thread.
using Post = std::function<void(Action)>;

/// The words for the exception that is being handled.
std::string current_error();

struct Job {
  /// "Fitting wool.zip".
  std::string title;
  /// Runs on the queue's thread, and returns what the interface's should then do, or nothing.
  std::function<Action(const Progress&)> work;
};

/// Does jobs one after another on a thread of its own. All its functions and callbacks belong to
/// the interface's thread. What it has posted must not run after it is destroyed.
class JobQueue {
 public:
  struct Callbacks {
    /// The title is empty once nothing is left to do.
    std::function<void(const std::string& title, double fraction)> on_progress;
    std::function<void(const std::string& message)> on_warning;
    std::function<void(const std::string& title, const std::string& message)> on_error;
  };

  /// The library uses at most `threads` threads for it, or all for 0. Callbacks may be empty.
  JobQueue(Post post, int threads, Callbacks callbacks = {});
  /// Cancels, and waits for the running job to notice.
  ~JobQueue();

  void add(Job job);
  /// The same, in the place of all jobs that have not begun.
  void supersede(Job job);
  /// Stops the running job and drops the others.
  void cancel();
  /// Whether every job has ended, and its action has run.
  bool is_idle() const { return unfinished_ == 0; }

 private:
  void run();
  Action perform(const Job& job);
  void drop_waiting();

  Post post_;
  Callbacks callbacks_;
  std::size_t unfinished_ = 0;
  std::mutex mutex_;
  std::condition_variable wake_;
  std::deque<Job> waiting_;
  bool stops_ = false;
  std::atomic<bool> is_cancelled_ = false;
  std::thread thread_;
};

}  // namespace trama::viewer
