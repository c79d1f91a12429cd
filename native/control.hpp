// How a running kernel is stopped, and how its memory is metered.
#pragma once

#include <atomic>
#include <cstdint>
#include <cstdlib>
#include <limits>
#include <memory>
#include <new>
#include <stdexcept>

#include "vec.hpp"

namespace pc {

using u8 = uint8_t;
using u32 = uint32_t;
using u64 = uint64_t;
using i64 = int64_t;
using u128 = unsigned __int128;

struct Stopped : std::exception {
  const char* what() const noexcept override { return "the run was stopped"; }
};

// Shared by all the kernels of one run.
struct Control {
  std::atomic<bool> stopped{false};
  std::atomic<i64> memory_limit{std::numeric_limits<i64>::max()};
  std::shared_ptr<std::atomic<i64>> memory_used = std::make_shared<std::atomic<i64>>(0);
  std::atomic<int> threads{1};      // how many threads one kernel may use
  std::atomic<double> progress{0};  // the finished share of a task that runs alone
};

inline thread_local Control* current_control = nullptr;

// Puts this thread's kernels under a control.
class Under {
 public:
  explicit Under(Control* control) : outer_(current_control) { current_control = control; }
  ~Under() { current_control = outer_; }
  Under(const Under&) = delete;
  Under& operator=(const Under&) = delete;

 private:
  Control* outer_;
};

inline void poll() {
  if (current_control && current_control->stopped.load(std::memory_order_relaxed))
    throw Stopped();
}

// Counts a hot loop's work, and polls now and then.
class Ticker {
 public:
  void tick(u64 amount = 1) {
    work_ += amount;
    if (work_ >= next_) [[unlikely]] {
      next_ = work_ + kPollInterval;
      poll();
    }
  }
  u64 work() const { return work_; }

 private:
  // Well under a millisecond of work, so a stop is prompt and the polls cost nothing.
  static constexpr u64 kPollInterval = 1 << 16;

  u64 work_ = 0;
  u64 next_ = 0;
};

}  // namespace pc
