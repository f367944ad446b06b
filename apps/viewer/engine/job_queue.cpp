#include "viewer/engine/job_queue.h"

#include "trama/core/error.h"
#include "trama/core/parallel.h"

namespace trama::viewer {

std::string current_error() {
  try {
    throw;
  } catch (const std::bad_alloc&) {
    return "There is not enough memory. Close other programs, or choose a smaller size.";
  } catch (const std::exception& error) {
    return error.what();
  }
}

JobQueue::JobQueue(Post post, int threads, Callbacks callbacks)
    : post_(std::move(post)),
      callbacks_(std::move(callbacks)),
      thread_([this, threads] { with_threads(threads, [this] { run(); }); }) {}

JobQueue::~JobQueue() {
  {
    const std::scoped_lock lock(mutex_);
    stops_ = true;
    is_cancelled_ = true;
  }
  wake_.notify_one();
  thread_.join();
}

void JobQueue::add(Job job) {
  ++unfinished_;
  const std::scoped_lock lock(mutex_);
  waiting_.push_back(std::move(job));
  wake_.notify_one();
}

void JobQueue::drop_waiting() {
  const std::scoped_lock lock(mutex_);
  unfinished_ -= waiting_.size();
  waiting_.clear();
}

void JobQueue::supersede(Job job) {
  drop_waiting();
  add(std::move(job));
}

void JobQueue::cancel() {
  drop_waiting();
  is_cancelled_ = true;
  if (is_idle() && callbacks_.on_progress) callbacks_.on_progress("", 0);
}

Action JobQueue::perform(const Job& job) {
  // Reports of finer steps would flood the interface's thread, and hardly move its bar.
  constexpr double min_step = 0.005;
  double told = -1;
  const auto on_progress = [&](std::string_view /*stage*/, double fraction) {
    if (!callbacks_.on_progress || fraction < told + min_step) return;
    told = fraction;
    post_([this, title = job.title, fraction] { callbacks_.on_progress(title, fraction); });
  };
  const auto on_warning = [&](std::string_view message) {
    if (callbacks_.on_warning)
      post_([this, text = std::string(message)] { callbacks_.on_warning(text); });
  };
  try {
    on_progress("", 0);
    return job.work(Progress({on_progress, on_warning, [this] { return is_cancelled_.load(); }}));
  } catch (const Cancelled&) {
    return {};
  } catch (const std::exception&) {
    if (!callbacks_.on_error) return {};
    return [this, title = job.title, text = current_error()] { callbacks_.on_error(title, text); };
  }
}

void JobQueue::run() {
  for (;;) {
    std::unique_lock lock(mutex_);
    wake_.wait(lock, [this] { return stops_ || !waiting_.empty(); });
    if (stops_) return;
    const Job job = std::move(waiting_.front());
    waiting_.pop_front();
    is_cancelled_ = false;
    lock.unlock();
    post_([this, then = perform(job)] {
      if (--unfinished_ == 0 && callbacks_.on_progress) callbacks_.on_progress("", 0);
      if (then) then();
    });
  }
}

}  // namespace trama::viewer
