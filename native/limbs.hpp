// Unsigned integers as runs of 64-bit limbs, lowest first. Results wrap at the target's length,
// so every caller sizes its targets by a proven bound.
#pragma once

#include <bit>

#include "control.hpp"

namespace pc {

inline void add_to(u64* sum, int length, const u64* term, int term_length) {
  u64 carry = 0;
  for (int i = 0; i < length; ++i) {
    const u128 total = u128(sum[i]) + (i < term_length ? term[i] : 0) + carry;
    sum[i] = u64(total);
    carry = u64(total >> 64);
  }
}

inline void subtract_from(u64* rest, const u64* term, int length) {
  u64 borrow = 0;
  for (int i = 0; i < length; ++i) {
    const u128 left = u128(rest[i]) - term[i] - borrow;
    rest[i] = u64(left);
    borrow = u64(left >> 64) & 1;
  }
}

inline void add_product(u64* sum, int length, const u64* a, int a_length, const u64* b, int b_length) {
  for (int i = 0; i < a_length && i < length; ++i) {
    if (!a[i])
      continue;
    u64 carry = 0;
    for (int j = 0; i + j < length && (j < b_length || carry); ++j) {
      const u128 total = u128(a[i]) * (j < b_length ? b[j] : 0) + sum[i + j] + carry;
      sum[i + j] = u64(total);
      carry = u64(total >> 64);
    }
  }
}

// In two's complement.
inline bool is_negative(const u64* a, int length) { return i64(a[length - 1]) < 0; }

// sum += a * b, where `a` is in two's complement, and `b` is as long as the sum.
inline void add_signed_product(u64* sum, int length, const u64* a, int a_length, const u64* b) {
  add_product(sum, length, a, a_length, b, length);
  if (a_length < length && is_negative(a, a_length))
    subtract_from(sum + a_length, b, length - a_length);
}

inline bool less(const u64* a, const u64* b, int length) {
  for (int i = length - 1; i >= 0; --i) {
    if (a[i] != b[i])
      return a[i] < b[i];
  }
  return false;
}

inline bool is_zero(const u64* a, int length) {
  for (int i = length - 1; i >= 0; --i) {
    if (a[i])
      return false;
  }
  return true;
}

// A small, seedable generator (splitmix64) for estimates and tie-breaks; never for samples.
struct Random {
  u64 state;

  u64 next() {
    state += 0x9e3779b97f4a7c15;
    u64 z = state;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
    return z ^ (z >> 31);
  }

  // Uniform in [0, 1), from the 53 bits that a double holds.
  double unit() { return double(next() >> 11) * 0x1p-53; }
};

}  // namespace pc
