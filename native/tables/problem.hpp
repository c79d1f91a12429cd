// What the engine and the specs are given.
#pragma once

#include <bit>

#include "host.hpp"
#include "tables/schedule.hpp"

namespace pc {

// A range of sizes, with both its ends.
struct Sizes {
  static constexpr int kBeyond = 1 << 30;  // above every size, with room in an int to add one to it

  int low;
  int high;
};

// What the engine counts beside a spec's keys: the size, and the tally, which is one word with a field for each region
// and each rarer type of component.
struct Counters {
  bool sized;    // if not, every size is 0
  bool exact;    // whether only whole copies matter, and not their parts
  bool largest;  // whether no whole copy is larger than `sizes.high`, which is the one size wanted
  Sizes sizes;   // of whole copies
  u64 bias;      // a tally has overflowed when adding the bias sets a bit of the guard
  u64 guard;
  std::span<const u64> zone_tally;  // what a vertex of each zone adds to the tally
  std::span<const bool> required;   // the host colours that every copy must use

  // For the separations spec, when only parts of the pattern are wanted. Open vertices are never eliminated.
  int most_vertices;    // of a state, its ports included
  int first_open;       // the open vertices come last
  int most_open_ports;  // of a state
};

// Weights, factors and forced edges. The arrays have an entry for each vertex, and then for each of the spec's parts.
// A move that uses its vertex takes that vertex's entry and those of its parts. An empty array has no effect.
struct Tariff {
  std::span<const i64> weights;
  std::span<const u64> tallies;  // a negative factor adds the top bit, which so holds the sign of the product
  std::span<const u64> factors;  // without their signs, in `limbs` words each
  int limbs = 1;
  bool rounded = false;  // whether the factors and all values are Rounded
  std::span<const i64> forced;
  std::span<const i64> due;  // for each vertex, the sum of `forced` that its move must have

  // If weighed, a row is a series in the weight, and the size, if it matters, is a field of the tally.
  bool weighed = false;
  bool heaviest = false;  // whether each state keeps only its greatest weight
  bool surveyed = false;  // see engine/survey.hpp
  Sizes whole = {};       // the weights that are wanted
  Sizes partial = {};     // and those that a part of such a copy can have
  int size_shift = 0;
  u64 size_mask = 0;

  // Weights too long for a row, signed, with two bits to spare. They need a survey, which keeps the heaviest links.
  std::span<const u64> long_weights;
  int weight_limbs = 1;

  bool applies() const { return weighed || !factors.empty() || !due.empty(); }
};

struct Problem {
  Host host;
  Rules rules;
  const Schedule* schedule;
  Counters counters;
  Tariff tariff;
  std::span<const double> shares;  // of the time, estimated, for each node
  bool keep;                       // whether to keep every table, to select copies or count by vertex

  bool keeps_links() const { return keep || tariff.surveyed; }
};

// The component types. The first is counted by the size, and each other in the tally, at `shifts`.
struct Types {
  Ints vertices;
  Ints counts;
  Ints shifts;  // empty if the tally has no fields for components

  int size() const { return int(counts.size()); }

  // What one component adds to the tally.
  u64 tally(int type) const {
    const bool tallied = type > 0 && !shifts.empty();
    return tallied ? u64(1) << shifts[type] : 0;
  }

  int in_tally(u64 tally, int type) const {
    const u64 field_mask = std::bit_ceil(u64(counts[type]) + 1) - 1;
    return int((tally >> shifts[type]) & field_mask);
  }
};

// The sizes from which `room` further vertices can complete a copy, if `unit` vertices add one to the size.
inline Sizes sizes_with_room(const Counters& counters, int unit, i64 room) {
  if (!counters.exact || !counters.sized)
    return {0, counters.sizes.high};
  const i64 gain = room >= 0 ? room / unit : -((unit - 1 - room) / unit);  // rounded down
  return {int(std::max<i64>(counters.sizes.low - gain, 0)), counters.sizes.high};
}

}  // namespace pc
