// A loop shared among threads, all under the caller's control.
#pragma once

#include <functional>
#include <future>

#include "control.hpp"

namespace pc {

inline void share_out(int threads, size_t count, const std::function<void(size_t, int)>& body) {
  std::atomic<size_t> next{0};
  auto work = [&, control = current_control](int thread) {
    Under under(control);
    for (size_t i; (i = next++) < count;) body(i, thread);
  };
  std::vector<std::future<void>> helpers;
  for (int i = 1; i < threads && size_t(i) < count; ++i) helpers.push_back(std::async(std::launch::async, work, i));
  work(0);
  for (std::future<void>& helper : helpers) helper.get();
}

// Calls body(i, thread) for each i below `count`.
template <class Body>
void in_parallel(int threads, size_t count, Body body) {
  count == 1 ? body(0, 0) : share_out(threads, count, body);
}

}  // namespace pc
