#include "tables/engine/parallel.hpp"

#include <future>

#include "control.hpp"

namespace pc {

// If a body throws, the futures wait for their threads as they are destroyed.
void in_parallel(int threads, size_t count, Callback<size_t, int> body) {
  if (count == 1)
    return body(0, 0);
  Control* const control = current_control;
  std::atomic<size_t> next{0};
  auto work = [&](int thread) {
    Under under(control);
    for (size_t i = next.fetch_add(1); i < count; i = next.fetch_add(1))
      body(i, thread);
  };
  std::vector<std::future<void>> others;
  for (int thread = 1; thread < threads && size_t(thread) < count; ++thread)
    others.push_back(std::async(std::launch::async, work, thread));
  work(0);
  for (std::future<void>& other : others)
    other.get();
}

}  // namespace pc
