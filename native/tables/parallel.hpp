// A loop shared among threads, all under the caller's control.
#pragma once

#include <future>

#include "control.hpp"

namespace pc {

template <class Body>
void in_parallel(int threads, size_t count, Body body) {
  if (count == 1) return body(0);
  std::atomic<size_t> next{0};
  auto work = [&, control = current_control] {
    Under under(control);
    for (size_t i; (i = next++) < count;) body(i);
  };
  std::vector<std::future<void>> helpers;
  for (int i = 1; i < threads; ++i) helpers.push_back(std::async(std::launch::async, work));
  work();
  for (std::future<void>& helper : helpers) helper.get();
}

}  // namespace pc
