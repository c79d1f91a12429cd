// The values of a dense table: for each state in turn a series in the size. None is negative.
//
// An exact coefficient is a run of limbs. A limb leaves the top of its word free, so that sums are plain vector
// additions, and carries wait until a block is stored.
//
// A rounded one is the sum of two doubles, times the table's power of 2. The first has half a mantissa, so products of
// those are exact, and the second gathers all that is left over. An operation then errs by about 2^-78.
#pragma once

#include <span>

#include "dense/pages.hpp"

namespace pc::dense {

constexpr int kLimbBits = 56;
constexpr u64 kLimbMask = (u64(1) << kLimbBits) - 1;
constexpr u64 kMostLoad = 255;  // so many limbs add up within a word, though each is a carry above its full size

// Copies share their pages.
struct Values {
  std::shared_ptr<Pages> pages;
  int low = 0;           // the size of the first coefficient
  int coefficients = 1;  // in each state
  int occupied = 1;      // the coefficients from here on are zero in every state
  int limbs = 1;         // or doubles
  int bits = 1;          // no coefficient is longer; of doubles, the greatest exponent

  bool rounded = false;
  int least_bits = 0;  // the least exponent of a double that is not zero
  i64 exponent = 0;

  size_t stride() const { return size_t(coefficients) * limbs; }
  int limbs_in_use() const { return limbs_for(bits); }
  static int limbs_for(int bits) { return std::max((bits + kLimbBits - 1) / kLimbBits, 1); }
};

// Puts sums into a table's pages, in the form above, and notes how long they are. Each thread has its own.
class Storer {
 public:
  // Doubles are divided by 2 ^ `drop`.
  Storer(const Values& to, int drop);

  // Zeros, for so many states, in the cache.
  u64* blank(u32 states);

  // Stores those sums, from this rank on.
  void store(u32 first, u32 states);
  void merge(const Storer& other);

  // For when all the states are stored.
  void describe(Values& values) const;

 private:
  void carry(const u64* sums, u64* words, size_t count);
  void split(const u64* sums, u64* words, size_t count);

  const Values* to_;
  int drop_;
  Raw<u64> sums_;    // after one word of zero
  Vec<u64> seen_;    // for some whole states, the union of the bits in each word
  double most_ = 0;  // of the doubles
  double least_;
};

}  // namespace pc::dense
