// Counts of two limbs, which never wrap.
#pragma once

#include <bit>
#include <stdexcept>

#include "control.hpp"

namespace pc::growing {

[[noreturn]] inline void overflow() { throw std::overflow_error("a count has more than 128 bits"); }

inline u128 times(u128 a, u64 b) {
  if (__builtin_mul_overflow(a, b, &a))
    overflow();
  return a;
}

inline u128 plus(u128 a, u128 b) {
  if (__builtin_add_overflow(a, b, &a))
    overflow();
  return a;
}

inline u128 binomial(int n, int k) {
  u128 ways = n >= k;
  for (int i = 0; i < k && i < n - k; ++i) {
    ways = times(ways, n - i);
    ways = ways >> 64 ? ways / (i + 1) : u64(ways) / (i + 1);
  }
  return ways;
}

}  // namespace pc::growing
