#include "determinant/determinant.hpp"

namespace pc::determinant {
namespace {

constexpr size_t kMostTerms = 1 << 13;  // of 50 bits times 64, that add up within 128 with room for a carry
constexpr size_t kNumbersAtOnce = 16;   // their residues stay in the cache while the units pass by

// Two sums, so that neither waits for its own carry.
u128 dot(const u64* residues, const u64* units, size_t count) {
  u128 even = count % 2 ? u128(residues[count - 1]) * units[count - 1] : 0;
  u128 odd = 0;
  for (size_t i = 1; i < count; i += 2) {
    even += u128(residues[i - 1]) * units[i - 1];
    odd += u128(residues[i]) * units[i];
  }
  return even + odd;
}

}  // namespace

Vec<u64> sums_of_units(std::span<const u64> residues, std::span<const u64> units, size_t moduli) {
  const size_t numbers = residues.size() / moduli, words = units.size() / moduli;
  Vec<u64> sums(numbers * words, 0);
  for (size_t first = 0; first < numbers; first += kNumbersAtOnce) {
    for (size_t from = 0; from < moduli; from += kMostTerms) {
      const size_t terms = std::min(moduli - from, kMostTerms);
      u128 carries[kNumbersAtOnce] = {};
      for (size_t word = 0; word < words; ++word) {
        for (size_t number = first; number < std::min(first + kNumbersAtOnce, numbers); ++number) {
          u64& sum = sums[number * words + word];
          u128& carry = carries[number - first];
          carry += dot(&residues[number * moduli + from], &units[word * moduli + from], terms) + sum;
          sum = u64(carry);
          carry >>= 64;
        }
      }
      poll();
    }
  }
  return sums;
}

}  // namespace pc::determinant
