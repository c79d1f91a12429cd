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
};

struct Problem {
  Host host;
  Rules rules;
  const Schedule* schedule;
  Counters counters;
  std::span<const double> shares;  // of the time, estimated, for each node
  bool keep;                       // whether to keep every table, to select copies or count by vertex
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
