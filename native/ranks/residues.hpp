// Arithmetic modulo four primes at once, one in each lane of a vector of doubles.
//
// A residue is a whole number of at most about p/2 either way, and is 0 exactly when it stands for a multiple of p.
// Primes are below 2^25, so floats hold residues, and doubles hold sums of kMostProducts products. All is exact.
#pragma once

#include <span>

#include "control.hpp"

namespace pc::ranks {

constexpr int kLanes = 4;
constexpr int kPrimeBits = 25;
constexpr int kMostProducts = 30;

using Lanes = double __attribute__((vector_size(8 * kLanes), aligned(8)));
using PackedLanes = float __attribute__((vector_size(4 * kLanes), aligned(4)));

struct Residues {
  Lanes lanes{};

  Residues() = default;
  Residues(const Lanes& whole) : lanes(whole) {}
  // A default copy goes in halves, and a load of the whole then stalls.
  Residues(const Residues& other) : lanes(other.lanes) {}
  Residues& operator=(const Residues& other) {
    lanes = other.lanes;
    return *this;
  }

  static Residues unpack(const PackedLanes& packed) { return {Lanes{packed[0], packed[1], packed[2], packed[3]}}; }
  PackedLanes pack() const { return __builtin_convertvector(lanes, PackedLanes); }

  // For a reduced sum, which is never a negative zero.
  bool any() const {
    using Words = u64 __attribute__((vector_size(sizeof(PackedLanes))));
    const Words bits = Words(pack());
    return bits[0] | bits[1];
  }
};

class Field {
 public:
  // Adding this and taking it off again rounds to a whole number.
  static constexpr double kRounder = 0x1.8p52;

  explicit Field(std::span<const int> moduli) {
    if (moduli.size() != kLanes)
      throw std::invalid_argument("a field needs a prime for each lane");
    for (int lane = 0; lane < kLanes; ++lane)
      primes[lane] = moduli[lane];
    reciprocals = 1 / primes;
  }

  Residues reduce(const Lanes& whole) const {
    const Lanes quotients = (whole * reciprocals + kRounder) - kRounder;
    return {whole - quotients * primes};
  }
  Residues one() const { return reduce(Lanes{} + 1); }

  // A lane in which the value has no inverse is given up: its modulus becomes 1, under which all is zero.
  Residues invert_or_give_up(const Residues& value) {
    // Nearly all pivots are 1 or -1.
    if (!reduce(value.lanes * value.lanes - 1).any())
      return value;
    for (int lane = 0; lane < kLanes; ++lane)
      if (value.lanes[lane] == 0)
        primes[lane] = reciprocals[lane] = 1;
    // Fermat's little theorem, with an exponent for each lane.
    Residues result = one();
    Residues square = value;
    for (int bit = 0; bit < kPrimeBits; ++bit) {
      Lanes factor{};
      for (int lane = 0; lane < kLanes; ++lane)
        factor[lane] = (int(primes[lane]) - 2) >> bit & 1 ? square.lanes[lane] : 1;
      result = reduce(result.lanes * factor);
      square = reduce(square.lanes * square.lanes);
    }
    return result;
  }

  Lanes primes, reciprocals;
};

}  // namespace pc::ranks
