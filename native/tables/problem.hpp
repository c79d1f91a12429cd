// What the specs are given, and their entry points.
#pragma once

#include "host.hpp"
#include "tables/values.hpp"

namespace pc {

// What the engine counts beside a spec's keys.
struct Counters {
  bool sized;       // if not, every size is 0
  bool exact;       // whether only whole copies matter, and not their parts
  Sizes sizes;      // of whole copies
  u64 bias, guard;  // a tally has overflowed when adding the bias sets a guard bit
  std::span<const u64> zone_tally;
  std::span<const bool> required;  // the host colours that every copy must use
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
  Ints vertices, counts, shifts;

  int size() const { return int(counts.size()); }
  u64 tally(int type) const { return type && !shifts.empty() ? u64(1) << shifts[type] : 0; }
  int in_tally(u64 tally, int type) const {
    return int(tally >> shifts[type] & (std::bit_ceil(u64(counts[type]) + 1) - 1));
  }
};

// The least size from which `room` further vertices can complete a copy.
inline Sizes sizes_with_room(const Counters& counters, int unit, i64 room) {
  if (!counters.exact) return {0, counters.sizes.high};
  i64 gain = room >= 0 ? room / unit : -((unit - 1 - room) / unit);
  return {counters.sized ? int(std::max<i64>(counters.sizes.low - gain, 0)) : 0, counters.sizes.high};
}

// Disjoint items, each chosen at its first vertex: `starting` has a row of items for each host vertex.
Outcome run_packings(const Problem& problem, Types types, Rows items, Ints item_types, Rows starting);

// A chain's colours and kinds. If not `oriented`, its direction and its two ends are not told apart.
struct ChainShape {
  bool closed, oriented;
  int forward, backward, inner, first, last;
};
Outcome run_chains(const Problem& problem, ChainShape shape);

class Classes;
Outcome run_separations(const Problem& problem, Types types, Classes& classes);

}  // namespace pc
