#include "tables/engine/parallel.hpp"

#include <algorithm>
#include <exception>
#include <thread>

#include "control.hpp"

namespace pc {
namespace {

// Waits for its threads however its scope is left, even if one of them could not be started.
struct JoinedThreads {
  ~JoinedThreads() {
    for (std::thread& thread : threads)
      thread.join();
  }

  Vec<std::thread> threads;
};

// Calls work(thread) on each of so many threads, of which this is the first. The work must not throw.
void on_threads(int count, Callback<int> work) {
  JoinedThreads others;
  for (int thread = 1; thread < count; ++thread)
    others.threads.emplace_back(work, thread);
  work(0);
}

}  // namespace

void in_parallel(int threads, size_t count, Callback<size_t, int> body) {
  if (count == 1)
    return body(0, 0);
  Control* const control = current_control;
  std::atomic<size_t> next{0};
  Vec<std::exception_ptr> failures(threads);
  on_threads(int(std::min<size_t>(threads, count)), [&](int thread) {
    Under under(control);
    try {
      for (size_t i = next.fetch_add(1); i < count; i = next.fetch_add(1))
        body(i, thread);
    } catch (...) {
      failures[thread] = std::current_exception();
    }
  });
  for (const std::exception_ptr& failure : failures) {
    if (failure)
      std::rethrow_exception(failure);
  }
}

}  // namespace pc
