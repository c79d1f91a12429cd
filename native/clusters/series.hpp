// Short series with a word for each coefficient, modulo 2^64.
#pragma once

#include "control.hpp"

namespace pc::clusters {

constexpr int kMostUnrolled = 12;
constexpr int kAnyOrder = -1;

// A series here is its first `length` coefficients. These must be inlined, for the length to be a constant.

[[gnu::always_inline]] inline void set_constant(u64* a, int length, u64 constant) {
  a[0] = constant;
#pragma GCC unroll kMostUnrolled
  for (int i = 1; i < length; ++i)
    a[i] = 0;
}

[[gnu::always_inline]] inline void add_series(u64* sum, int length, const u64* term) {
#pragma GCC unroll kMostUnrolled
  for (int i = 0; i < length; ++i)
    sum[i] += term[i];
}

[[gnu::always_inline]] inline void copy_series(u64* copy, int length, const u64* a) {
#pragma GCC unroll kMostUnrolled
  for (int i = 0; i < length; ++i)
    copy[i] = a[i];
}

// a /= 1 - y q, where q starts with `lead`.
[[gnu::always_inline]] inline void divide_series(u64* a, int length, u64 lead, const u64* q) {
#pragma GCC unroll kMostUnrolled
  for (int i = 1; i < length; ++i) {
    u64 sum = a[i] + lead * a[i - 1];
#pragma GCC unroll kMostUnrolled
    for (int j = 1; j < i; ++j)
      sum += q[j] * a[i - 1 - j];
    a[i] = sum;
  }
}

}  // namespace pc::clusters
