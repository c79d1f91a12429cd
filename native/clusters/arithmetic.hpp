// Series in any variables, with a run of limbs for each monomial.
#pragma once

#include "clusters/monomials.hpp"
#include "clusters/packing.hpp"
#include "limbs.hpp"

namespace pc::clusters {

constexpr int kFirstVariable = 1;  // as a monomial

// sum += number * seed, where the seed is as long as the sum. With `signs`, the number is in two's complement.
[[gnu::noinline]] inline void add_seeded(u64* sum, int length, const u64* number, int limbs, const u64* seed,
                                         bool signs) {
  if (signs)
    add_signed_product(sum, length, number, limbs, seed);
  else
    add_product(sum, length, number, limbs, seed, length);
}

// A `limit` is a monomial: only those that divide it are read or written.
class Arithmetic : public Monomials {
 public:
  Arithmetic(const Packing& packing, Ticker& ticker)
      : Monomials(packing.limits, packing.types), packing_(packing), limbs_(packing.limbs), ticker_(ticker) {}

  size_t series_words() const { return size_t(size()) * limbs_; }

  // The item's monomial, or -1 if that does not divide `limit`.
  int monomial_within(int item, int limit) const {
    const int monomial = packing_.monomials.empty() ? kFirstVariable : packing_.monomials[item];
    return monomial >= 0 && divides(monomial, limit) ? monomial : -1;
  }

  // Sets a number from one of fewer limbs, or of more.
  void extend(u64* number, const u64* shorter, int length) const {
    const u64 filling = packing_.signs && is_negative(shorter, length) ? ~u64(0) : 0;
    for (int i = 0; i < limbs_; ++i)
      number[i] = i < length ? shorter[i] : filling;
  }

  void clear(u64* a, int limit) {
    const size_t limbs = limbs_;
    for (int t : divisors(limit)) {
      for (size_t i = 0; i < limbs; ++i)
        a[t * limbs + i] = 0;
    }
  }

  void set_to_factor(u64* a, int limit, int item) {
    clear(a, limit);
    a[0] = 1;
    if (packing_.factor_limbs)
      extend(a, packing_.factor(item), packing_.factor_limbs);
  }

  // sum += monomial * term.
  void add_shifted(u64* sum, int monomial, const u64* term, int limit) {
    const size_t limbs = limbs_;
    for (int t : divisors(limit))
      add_to(sum + (t + monomial) * limbs, limbs_, term + t * limbs, limbs_);
  }

  // sum += term * the item's factor.
  void add_times_factor(u64* sum, int limit, const u64* term, int item) {
    if (!packing_.factor_limbs)
      return add_shifted(sum, 0, term, limit);
    const size_t limbs = limbs_;
    const u64* const factor = packing_.factor(item);
    for (int t : divisors(limit))
      add_seeded(sum + t * limbs, limbs_, factor, packing_.factor_limbs, term + t * limbs, packing_.signs);
  }

  // a /= 1 - p.
  [[gnu::noinline]] void divide(u64* a, int limit, const u64* p) {
    for (int t : divisors(limit))
      add_products(a, t, divisors(t).subspan(1), p, a);
  }

  [[gnu::noinline]] void multiply(u64* product, int limit, const u64* a, const u64* b) {
    clear(product, limit);
    for (int t : divisors(limit))
      add_products(product, t, divisors(t), a, b);
  }

 private:
  static constexpr size_t kProductsPerWork = 8;  // a product is that much quicker than a step through the host

  // sum[t] += a[i] * b[t - i], for these i.
  [[gnu::always_inline]] void add_products(u64* sum, int t, Ints factors, const u64* a, const u64* b) {
    const size_t limbs = limbs_;
    ticker_.tick(factors.size() / kProductsPerWork);
    if (limbs == 1) {
      u64 word = sum[t];
      for (int i : factors)
        word += a[i] * b[t - i];
      sum[t] = word;
    } else if (limbs == 2) {
      auto read = [](const u64* series, int at) { return u128(series[2 * at + 1]) << 64 | series[2 * at]; };
      u128 total = read(sum, t);
      for (int i : factors)
        total += read(a, i) * read(b, t - i);
      sum[2 * t] = u64(total);
      sum[2 * t + 1] = u64(total >> 64);
    } else {
      for (int i : factors)
        add_product(sum + t * limbs, limbs_, a + i * limbs, limbs_, b + (t - i) * limbs, limbs_);
    }
  }

  const Packing& packing_;
  const int limbs_;
  Ticker& ticker_;
};

}  // namespace pc::clusters
