// Splits a large step into groups. A step keeps the marks at the positions that it does not touch, so states that
// differ there never meet. Each group becomes a shard that fits in the cache, and that any thread can build.
#pragma once

#include "tables/engine/transitions.hpp"

namespace pc {

// The groups of a step's child.
struct Groups {
  Grouping grouping;
  const u32* order = nullptr;  // of the states, unless they lie in their groups already

  Turns turns(size_t group) const { return {grouping.starts[group], grouping.starts[group + 1], order}; }
};

class Grouper {
 public:
  Grouper(const Schedule& schedule, const Transitions& spec);

  // Without positions if the step had better be built whole. Valid until the next call.
  Groups split(int step, const Table& child);

 private:
  u64 touched(int step) const;
  u64 quiet_positions(int step, int count) const;
  Groups sort_into_groups(const States& states, u64 positions);

  const Schedule& schedule_;
  const Transitions& spec_;
  Vec<int> parents_;
  Raw<u32> order_;
};

}  // namespace pc
