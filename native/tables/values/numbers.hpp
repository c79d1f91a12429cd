// The two kinds of number that a coefficient can be. Both are runs of words, and all zero words stand for 0.
#pragma once

#include "limbs.hpp"
#include "tables/values/values.hpp"

namespace pc {

struct Exact {
  static void add(u64* sum, int length, const u64* term, int term_length) { add_to(sum, length, term, term_length); }

  static void add_product(u64* sum, int length, const u64* a, int a_length, const u64* b, int b_length) {
    if (length == 1)
      sum[0] += a[0] * b[0];
    else
      add_long_product(sum, length, a, a_length, b, b_length);
  }

  // A call costs little beside a long product, and a copy in each of its many callers is slow to compile.
  [[gnu::noinline]] static void add_long_product(u64* sum, int length, const u64* a, int a_length, const u64* b,
                                                 int b_length) {
    pc::add_product(sum, length, a, a_length, b, b_length);
  }
};

// A mantissa with its top bit set, and then a signed exponent of 2. None is negative, so nothing cancels, and each
// operation errs by at most one part in 2^64, to either side. The exponent is too wide to overflow.
struct Rounded {
  static constexpr int kWords = 2;

  // Of a mantissa that has more than 64 bits.
  static void set(u64* number, u128 mantissa, i64 exponent) {
    const int excess = int(std::bit_width(u64(mantissa >> 64)));
    const u128 nearest = (mantissa >> excess) + (u64(mantissa >> (excess - 1)) & 1);
    const int carry = int(nearest >> 64);
    number[0] = u64(nearest >> carry);
    number[1] = u64(exponent + excess + carry);
  }

  static bool less(const u64* a, const u64* b) {
    return a[0] && b[0] && a[1] != b[1] ? i64(a[1] - b[1]) < 0 : a[0] < b[0];
  }

  static void add(u64* sum, int, const u64* term, int) {
    const bool term_leads = less(sum, term);
    const u64* const large = term_leads ? term : sum;
    const u64* const small = term_leads ? sum : term;
    const u64 gap = large[1] - small[1];
    if (small[0] && gap <= 64) {
      set(sum, (u128(large[0]) << 63) + (u128(small[0]) << 63 >> gap), i64(large[1]) - 63);
    } else if (term_leads) {
      sum[0] = term[0];
      sum[1] = term[1];
    }
  }

  [[gnu::noinline]] static void add_product(u64* sum, int, const u64* a, int, const u64* b, int) {
    if (!a[0] || !b[0])
      return;
    u64 product[kWords];
    set(product, u128(a[0]) * b[0], i64(a[1] + b[1]));
    add(sum, kWords, product, kWords);
  }
};

// As `for_products`, but only where neither coefficient is 0. A series in the weight is mostly zeros.
template <class Visit>
void for_nonzero_products(const Link& link, const Values& left, const Values& right, const Row& to, Vec<int>& buffer,
                          Visit visit) {
  const Row x = left.rows[link.from];
  const Row y = right.rows[link.other];
  buffer.clear();
  for (int size = std::max(x.low, to.low - y.high); size <= std::min(x.high, to.high - y.low); ++size) {
    if (!is_zero(left.at(x, size), left.limbs))
      buffer.push_back(size);
  }
  auto first = buffer.end();  // the larger the right size, the smaller the left ones
  for (int size = std::max(y.low, to.low - x.high); size <= std::min(y.high, to.high - x.low); ++size) {
    if (is_zero(right.at(y, size), right.limbs))
      continue;
    while (first != buffer.begin() && first[-1] + size >= to.low)
      --first;
    for (auto other = first; other != buffer.end() && *other + size <= to.high; ++other)
      visit(*other, size);
  }
}

}  // namespace pc
