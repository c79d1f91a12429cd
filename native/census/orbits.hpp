// From the passes' counts at each arc to the induced counts of orbits.
//
// A row of slots has the arcs from a vertex, or both arcs of an edge. Its counts go to the line that `places` gives it.
#pragma once

#include "census/passes.hpp"

namespace pc {

struct OrbitTable {
  Vec<i64> low;     // 63 bits of each count
  Vec<i64> excess;  // the cell and the higher bits of each count that has any

  void set(i64 cell, u128 count) {
    low[cell] = i64(count & std::numeric_limits<i64>::max());
    if (count >> 63) {
      excess.push_back(cell);
      excess.push_back(i64(count >> 63));
    }
  }
};

// For the graphlets of up to four vertices, by closed forms.
OrbitTable small_orbits(Ranked host, Rows rows, Ints places, bool by_edge);

// How a factor's values are indexed.
enum Via { kSlot, kOpposite, kTail, kHead, kVias };

// A triangular system. For a row of slots, statistic i is the sum over them of a product of three factors. It is
// diagonal[i] times the count of orbit[i], plus multiples of the counts before it.
struct OrbitSystem {
  static constexpr int kMostFactors = 56;
  static constexpr int kMostOrbits = 73;

  int factors = 0;
  const i64* values[kMostFactors];
  Ints via;       // for each factor
  Ints products;  // three factors for each statistic
  Ints diagonal;
  Ints orbit;  // the column of the result, or -1 for none
  Rows later;  // for each count, the later statistics that have a multiple of it
  Ints multiple;
  int columns = 0;
  bool wide = false;  // whether a statistic may pass 2^63
};

// For the graphlets of up to five vertices.
OrbitTable solve_orbits(Ranked host, Rows rows, Ints places, const OrbitSystem& system);

}  // namespace pc
