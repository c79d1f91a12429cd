// Runs a loop compiled for the widest vectors that this processor has, or in its portable form.
#pragma once

#include <algorithm>

#include "ranks/residues.hpp"

namespace pc::ranks {

// A vector holds one residue or two. A strip of so many vectors is summed in registers.
template <int kStripVectors>
struct Narrow {
  typedef double Vector __attribute__((vector_size(32), aligned(8), may_alias));
  static constexpr int kStrip = kStripVectors;
};
struct Wide {
  typedef double Vector __attribute__((vector_size(64), aligned(8), may_alias));
  typedef float Packed __attribute__((vector_size(32)));
  static constexpr int kStrip = 8;
};

// Tests lower this, to run each form on one processor.
inline std::atomic<int> most_vector_bits{512};

// Each of these compiles a copy of the loop and of all that it calls, so the loop should be small.
template <class Loop>
__attribute__((flatten)) void portably(Loop& loop) {
  loop(Narrow<4>());
}

#if defined(__x86_64__)
template <class Loop>
__attribute__((target("avx2,fma,bmi,bmi2"), flatten)) void with_256_bits(Loop& loop) {
  loop(Narrow<8>());
}

template <class Loop>
__attribute__((target("avx512f,avx512vl,avx512dq,fma,bmi,bmi2"), flatten)) void with_512_bits(Loop& loop) {
  loop(Wide());
}

inline int vector_bits() {
  static const bool has_256 =
      __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") && __builtin_cpu_supports("bmi2");
  static const bool has_512 = has_256 && __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq");
  const int supported = has_512 ? 512 : 256 * has_256;
  return std::min(supported, most_vector_bits.load(std::memory_order_relaxed));
}
#else
inline int vector_bits() { return 0; }
#endif

// For loops that handle one residue at a time.
template <class Loop>
void with_lanes(Loop loop) {
  auto any_width = [&](auto) { loop(); };
#if defined(__x86_64__)
  if (vector_bits() >= 256)
    return with_256_bits(any_width);
#endif
  portably(any_width);
}

// For loops along rows of residues. They are called with the kind of vector.
template <class Loop>
void with_widest(Loop loop) {
#if defined(__x86_64__)
  if (vector_bits() >= 512)
    return with_512_bits(loop);
  if (vector_bits() >= 256)
    return with_256_bits(loop);
#endif
  portably(loop);
}

}  // namespace pc::ranks
