// Runs an inner loop compiled for the vector instructions of this processor, or in its portable form.
#pragma once

#include <atomic>

namespace pc {

// Tests clear this, to run the portable form on any processor.
inline std::atomic<bool> vectors_allowed{true};

#if defined(__x86_64__) && defined(__GNUC__)
// Compiles a second copy of the loop and of all that it calls, so the loop should be small.
template <class Loop>
__attribute__((target("avx2,bmi,bmi2,popcnt"), flatten)) void with_vectors(Loop& loop) {
  loop();
}

inline bool using_vectors() {
  static const bool supported = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2");
  return supported && vectors_allowed.load(std::memory_order_relaxed);
}

template <class Loop>
void dispatch(Loop loop) {
  if (using_vectors())
    with_vectors(loop);
  else
    loop();
}
#else
inline bool using_vectors() { return false; }

template <class Loop>
void dispatch(Loop loop) {
  loop();
}
#endif

}  // namespace pc
