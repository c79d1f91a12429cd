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
  if (current_control && current_control->stopped.load(std::memory_order_relaxed)) throw Stopped();
}

// Counts a hot loop's work, and polls now and then.
class Ticker {
 public:
  void tick(u64 amount = 1) {
    work_ += amount;
    if (work_ >= next_) [[unlikely]] {
      next_ = work_ + (1 << 16);
      poll();
    }
  }
  u64 work() const { return work_; }

 private:
  u64 work_ = 0, next_ = 0;
};

// Charges large blocks to the current control, so that a kernel fails before the system would kill it.
template <class T>
struct Metered {
  using value_type = T;
  using Meter = std::shared_ptr<std::atomic<i64>>;
  static constexpr size_t kLarge = 1 << 16, kHeader = 64, kHugePage = 1 << 21;

  Metered() = default;
  template <class U>
  Metered(const Metered<U>&) {}
  bool operator==(const Metered&) const { return true; }

  T* allocate(size_t count) {
    size_t bytes = count * sizeof(T);
    if (bytes < kLarge) return static_cast<T*>(::operator new(bytes));
    Meter meter = current_control ? current_control->memory_used : nullptr;
    if (meter && i64(bytes) > current_control->memory_limit - *meter) throw std::bad_alloc();
    // Tables are probed at random, which is much faster in huge pages.
    const size_t unit = bytes < kHugePage / 2 ? kHeader : kHugePage, whole = (bytes + kHeader + unit - 1) / unit * unit;
    char* block = static_cast<char*>(std::aligned_alloc(unit, whole));
    if (!block) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
    if (unit == kHugePage) madvise(block, whole, MADV_HUGEPAGE);
#endif
    if (meter) *meter += i64(bytes);
    new (block) Meter(std::move(meter));
    return reinterpret_cast<T*>(block + kHeader);
  }

  void deallocate(T* data, size_t count) {
    size_t bytes = count * sizeof(T);
    if (bytes < kLarge) return ::operator delete(data);
    Meter* meter = reinterpret_cast<Meter*>(reinterpret_cast<uintptr_t>(data) - kHeader);
    if (*meter) **meter -= i64(bytes);
    meter->~Meter();
    std::free(meter);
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
