// A join multiplies each value by many others. As residues, long values take one product of words for each limb of the
// result, and not one for each pair of limbs. So it may pay to turn both tables into residues, and the sums back.
#pragma once

#include "dense/values.hpp"

namespace pc::dense {

// Coprime numbers just below 2^56, whose product is above 2^(56 count - 1).
class Moduli {
 public:
  static constexpr int kMost = 512;  // their tables grow with the square

  explicit Moduli(int count);

  int count() const { return count_; }

  // As 2^56 leaves only a modulus's small gap, the upper limbs are folded down.
  u64 reduced(u128 number, int i) const {
    const u64 gap = gaps_[i];
    const u128 folded = (number >> kLimbBits) * gap + (u64(number) & kLimbMask);
    const u64 nearly = u64(folded >> kLimbBits) * gap + (u64(folded) & kLimbMask);
    return nearly >= modulus(i) ? nearly - modulus(i) : nearly;
  }

  // The same table, with a residue for each modulus in the place of the limbs.
  Values residues_of(const Values& values, const std::shared_ptr<PagePool>& pool, int threads) const;

  // Turns the residues of so many numbers into as many limbs, by Garner's algorithm.
  void recover(u64* words, size_t numbers) const;

 private:
  u64 modulus(int i) const { return (u64(1) << kLimbBits) - gaps_[i]; }
  u64 inverse(u64 number, int i) const;
  void tabulate(int i);

  // A *radix* is the product of the moduli before one. All three tables are square.
  int count_;
  Vec<u64> gaps_;
  Vec<u64> places_;   // under each modulus, what each limb is worth
  Vec<u64> digits_;   // a number's digit for each radix, from the earlier digits and its residue
  Vec<u64> radices_;  // for each limb, that of each radix
};

}  // namespace pc::dense
