#pragma once

#include <cstddef>
#include <functional>

#include "trama/core/progress.h"

namespace trama {

/// Calls `body(i)` for each i below `count`, on all threads and in no fixed order. Make each call
/// worth some microseconds. An exception stops the rest and is thrown here. A thread that waits in
/// a nested loop takes no work from the outer one, so `body` may hold locks.
void parallel_for(std::size_t count, const std::function<void(std::size_t)>& body,
                  const Progress& progress = {});

/// Calls `body(begin, end)` for consecutive runs of `run` indices. The runs do not depend on the
/// number of threads, so sums formed run by run and added in order are reproducible.
void parallel_runs(std::size_t count, std::size_t run,
                   const std::function<void(std::size_t, std::size_t)>& body,
                   const Progress& progress = {});

/// Runs `work` with its parallel loops on at most `threads` threads. 0 means all cores.
void with_threads(int threads, const std::function<void()>& work);

/// How many threads a parallel loop started here would use.
int thread_count();

/// The calling thread's number, below thread_count(), for indexing scratch memory inside a loop.
int thread_index();

}  // namespace trama
