// The states of a table that is being built, or one group of them, numbered by a hash table as they arrive.
#pragma once

#include "tables/engine/outbox.hpp"

namespace pc {

// Where a shard's part of a table begins.
struct Offset {
  u64 state;
  u64 coefficient;
};

class Shard {
 public:
  // The states whose rows are not empty.
  struct Survivors {
    u64 states = 0;
    u64 coefficients = 0;
    u64 most_links = 0;  // that arrive at any one of them
  };

  explicit Shard(size_t state_words) : states(state_words) {}

  States states;
  Raw<Row> rows;  // in a shard, a row's `start` counts the links that arrive
  Raw<Link> links;

  // Empties the shard, which borrows `slots` as its hash table until the next reset.
  void reset(size_t expected_states, Vec<u32>& slots);

  // Numbers the new states, widens the rows, and appends the links.
  void add(const Arrivals& arrivals);

  // Once all links have arrived and the rows are clipped: decides which states stay.
  void drop_empty_rows();
  const Survivors& survivors() const { return survivors_; }

  // Copies the survivors and their rows into a table, and points the links at them.
  void copy_into(Table& table, Offset offset);

  // The same without a copy, if the shard is the whole table and all its states survive. The shard loses them.
  void swap_into(Table& table);

  // After `copy_into`: replaces the links with these, which were all added before, and points them at the table.
  void relink(const Arrivals& arrivals);

 private:
  template <size_t Words>
  class Probe;

  template <size_t Words>
  void add_of_width(const Arrivals& arrivals);
  void grow();

  Vec<u32>* slots_ = nullptr;
  Raw<u32> numbers_;  // each state's among the survivors, and after `copy_into` in the table; or Link::kDropped
  Survivors survivors_;
};

}  // namespace pc
