// How a running kernel is stopped, and how its memory is metered.
#pragma once

#include <atomic>
#include <cstdint>
#include <cstdlib>
#include <limits>
#include <memory>
#include <new>
#include <stdexcept>
#include <vector>

#ifdef __linux__
#include <sys/mman.h>
#endif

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

// Large blocks, charged to the current control, so that a kernel fails before the system would kill it.
//
// A block can outlive its control, as an array in Python, so it starts with a header that shares the control's meter.
class LargeBlocks {
 public:
  // Smaller blocks are too many to meter cheaply, and too small to matter.
  static constexpr size_t kLeastBytes = 1 << 16;

  [[gnu::noinline]] static void* allocate(size_t bytes) {
    Meter meter = current_control ? current_control->memory_used : nullptr;
    if (meter && i64(bytes) > current_control->memory_limit - *meter)
      throw std::bad_alloc();
    char* block = aligned_block(bytes);
    if (meter)
      *meter += i64(bytes);
    new (block) Meter(std::move(meter));
    return block + kHeader;
  }

  [[gnu::noinline]] static void release(void* data, size_t bytes) {
    Meter* meter = reinterpret_cast<Meter*>(reinterpret_cast<uintptr_t>(data) - kHeader);
    if (*meter)
      **meter -= i64(bytes);
    meter->~Meter();
    std::free(meter);
  }

 private:
  using Meter = std::shared_ptr<std::atomic<i64>>;
  static constexpr size_t kHeader = 64;  // a whole cache line, so that the data starts on one
  static constexpr size_t kHugePage = 1 << 21;

  // Tables are probed at random, which is much faster in huge pages. A block gets those if it fills half of one.
  static char* aligned_block(size_t bytes) {
    const bool huge = bytes >= kHugePage / 2;
    const size_t unit = huge ? kHugePage : kHeader;
    const size_t rounded = (bytes + kHeader + unit - 1) / unit * unit;
    char* block = static_cast<char*>(std::aligned_alloc(unit, rounded));
    if (!block)
      throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
    if (huge)
      madvise(block, rounded, MADV_HUGEPAGE);
#endif
    return block;
  }
};

// The allocator of every container that can grow with the host.
template <class T>
struct Metered {
  using value_type = T;

  Metered() = default;
  template <class U>
  Metered(const Metered<U>&) {}
  bool operator==(const Metered&) const { return true; }

  T* allocate(size_t count) {
    const size_t bytes = count * sizeof(T);
    if (bytes < LargeBlocks::kLeastBytes)
      return static_cast<T*>(::operator new(bytes));
    return static_cast<T*>(LargeBlocks::allocate(bytes));
  }

  void deallocate(T* data, size_t count) {
    const size_t bytes = count * sizeof(T);
    if (bytes < LargeBlocks::kLeastBytes)
      ::operator delete(data);
    else
      LargeBlocks::release(data, bytes);
  }
};

template <class T>
using Vec = std::vector<T, Metered<T>>;

template <class T>
struct Unfilled : Metered<T> {
  using Metered<T>::Metered;
  void construct(T* at) { new (at) T; }
};

// Like Vec, but resizing leaves the new elements unset.
template <class T>
using Raw = std::vector<T, Unfilled<T>>;

}  // namespace pc
