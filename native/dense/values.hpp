// The values of a dense table: for each state in turn a series in the size, whose coefficients are runs of limbs.
//
// A limb leaves the top of its word free, so that sums are plain vector additions, and carries can wait.
#pragma once

#include "dense/links.hpp"

namespace pc::dense {

constexpr int kLimbBits = 56;
constexpr u64 kMostLoad = 255;  // so many limbs add up within a word, though each is a carry above its full size

struct Values {
  Raw<u64> words;
  int low = 0;           // the size of the first coefficient
  int coefficients = 1;  // in each state
  int occupied = 1;      // the coefficients from here on are zero in every state
  int limbs = 1;
  int bits = 1;  // no coefficient is longer
  u64 load = 1;  // each word is a sum of at most so many limbs

  size_t stride() const { return size_t(coefficients) * limbs; }
  int limbs_in_use() const { return limbs_for(bits); }
  static int limbs_for(int bits) { return std::max((bits + kLimbBits - 1) / kLimbBits, 1); }
};

// Moves carries up by a limb, and notes how long the values are. Each thread has its own.
class Carrier {
 public:
  explicit Carrier(const Values& values);

  // `words` are whole states.
  void carry(std::span<u64> words);
  void merge(const Carrier& other);

  // For when all the words of these values have been through `carry`.
  void describe(Values& values) const;

 private:
  Vec<u64> seen_;  // for some whole states, the union of the bits in each word
  Vec<u64> carries_;
};

// These add up one block of `to`, which must be zero.
void add_sums(const Links& links, const Links::Block& block, const Values& from, Values& to);
void add_products(const Links& links, const Links::Block& block, const Values& left, const Values& right, Values& to);

}  // namespace pc::dense
