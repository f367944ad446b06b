#include "trama/core/parallel.h"
#include "trama/core/cancellation_scope.h"

#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <atomic>
#include <utility>

namespace trama {
namespace {

/// That of the thread's innermost CancellationScope, or null.
thread_local const Progress* scope_progress = nullptr;

}  // namespace

CancellationScope::CancellationScope(Progress progress)
    : progress_(std::move(progress)), outer_(std::exchange(scope_progress, &progress_)) {}

CancellationScope::~CancellationScope() { scope_progress = outer_; }

void parallel_for(std::size_t count, const std::function<void(std::size_t)>& body,
                  const Progress& progress) {
  // Threads draw indices from one counter: the load stays even to the last item, and files are
  // read roughly in order.
  std::atomic<std::size_t> next = 0;
  // A report takes a lock, and a progress bar could not show more of them than this.
  constexpr std::size_t max_reports = 1024;
  const std::size_t report_every = std::max<std::size_t>(1, count / max_reports);
  const Progress* const scope = scope_progress;
  const auto drain = [&](std::size_t /*worker*/) {
    try {
      for (std::size_t i = next++; i < count; i = next++) {
        if (i % report_every == 0) {
          progress.report(static_cast<double>(i) / count);
          if (scope != nullptr) scope->throw_if_cancelled();
        }
        body(i);
      }
    } catch (...) {
      next = count;
      throw;
    }
  };
  const std::size_t workers = std::min<std::size_t>(count, thread_count());
  if (workers <= 1) {
    drain(0);
  } else {
    tbb::this_task_arena::isolate(
        [&] { tbb::parallel_for(std::size_t{0}, workers, drain, tbb::simple_partitioner()); });
  }
  progress.report(1);
}

void parallel_runs(std::size_t count, std::size_t run,
                   const std::function<void(std::size_t, std::size_t)>& body,
                   const Progress& progress) {
  parallel_for((count + run - 1) / run,
               [&](std::size_t i) { body(i * run, std::min(count, (i + 1) * run)); }, progress);
}

void with_threads(int threads, const std::function<void()>& work) {
  if (threads <= 0) {
    work();
    return;
  }
  tbb::task_arena(std::min(threads, tbb::info::default_concurrency())).execute(work);
}

int thread_count() { return tbb::this_task_arena::max_concurrency(); }

int thread_index() { return std::max(0, tbb::this_task_arena::current_thread_index()); }

}  // namespace trama
