#include "dense/moduli.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "tables/engine/parallel.hpp"

namespace pc::dense {
namespace {

u128 dot(const u64* a, const u64* b, int count) {
  u128 sum = 0;
#pragma GCC unroll 4
  for (int i = 0; i < count; ++i)
    sum += u128(a[i]) * b[i];
  return sum;
}

}  // namespace

Moduli::Moduli(int count)
    : count_(count), places_(count * count, 0), digits_(count * count, 0), radices_(count * count, 0) {
  for (u64 gap = 1; int(gaps_.size()) < count; gap += 2) {
    const u64 candidate = (u64(1) << kLimbBits) - gap;
    auto is_coprime = [=](u64 earlier) { return std::gcd(candidate % (gap - earlier), gap - earlier) == 1; };
    if (std::all_of(gaps_.begin(), gaps_.end(), is_coprime))
      gaps_.push_back(gap);
  }
  radices_[0] = 1;
  for (int i = 0; i < count; ++i)
    tabulate(i);
}

u64 Moduli::inverse(u64 number, int i) const {
  i64 factor = 1;  // of the first number, in the one at hand
  i64 earlier_factor = 0;
  for (u64 earlier = modulus(i); number > 1;) {
    earlier_factor = std::exchange(factor, earlier_factor - i64(earlier / number) * factor);
    earlier = std::exchange(number, earlier % number);
  }
  return factor < 0 ? u64(factor + i64(modulus(i))) : u64(factor);
}

void Moduli::tabulate(int i) {
  u64* const places = &places_[i * count_];
  u64* const digits = &digits_[i * count_];
  places[0] = digits[0] = 1;
  for (int j = 1; j < count_; ++j)
    places[j] = reduced(u128(places[j - 1]) * gaps_[i], i);
  for (int j = 1; j <= i; ++j)
    digits[j] = reduced(u128(digits[j - 1]) * modulus(j - 1), i);
  digits[i] = inverse(digits[i], i);
  for (int j = 0; j < i; ++j)
    digits[j] = reduced(u128(modulus(i) - digits[j]) * digits[i], i);
  u128 carry = 0;
  for (int limb = 0; limb < i; ++limb) {
    carry += u128(radices_[limb * count_ + i - 1]) * modulus(i - 1);
    radices_[limb * count_ + i] = u64(carry) & kLimbMask;
    carry >>= kLimbBits;
  }
}

Values Moduli::residues_of(const Values& values, const std::shared_ptr<PagePool>& pool, int threads) const {
  Values residues = values;
  residues.limbs = count_;
  residues.coefficients = std::max(values.occupied, 1);
  residues.pages = std::make_shared<Pages>(pool, values.pages->states(), residues.stride());
  Pages& pages = *residues.pages;
  in_parallel(threads, pages.count(), [&](size_t page, int) {
    poll();
    const u32 first = pages.first_of(u32(page));
    const u32 end = pages.first_of(u32(page) + 1);
    u64* words = pages.to_write(first);
    for (u32 rank = first; rank < end; ++rank) {
      const u64* limbs = values.pages->places()[rank];
      for (int coefficient = 0; coefficient < residues.coefficients; ++coefficient, limbs += values.limbs) {
        for (int i = 0; i < count_; ++i)
          *words++ = reduced(dot(limbs, &places_[i * count_], values.limbs_in_use()), i);
      }
    }
  });
  return residues;
}

void Moduli::recover(u64* words, size_t numbers) const {
  for (; numbers--; words += count_) {
    for (int i = 0; i < count_; ++i)
      words[i] = reduced(dot(words, &digits_[i * count_], i + 1), i);
    u128 carry = 0;
    for (int limb = 0; limb < count_; ++limb) {
      carry += dot(words + limb, &radices_[limb * count_ + limb], count_ - limb);
      words[limb] = u64(carry) & kLimbMask;
      carry >>= kLimbBits;
    }
  }
}

}  // namespace pc::dense
