// A path or cycle as the search for trails takes it: what a step along each slot may do.
#pragma once

#include "search/ledger.hpp"

namespace pc::search {

struct Course {
  enum Use { kPasses = 1, kEnds = 2 };

  bool closed;
  bool reversible;
  bool induced;
  int kind;    // of each edge
  int fewest;  // vertices
  int most;
  int target;          // of a path, or -1 if it may end in several places
  int radius;          // if not 0, no copy has a vertex more steps from the target
  bool limited;        // whether some copies may be too heavy
  int spread;          // a trail gets its share once its numbers of ways on multiply to this
  int shares;          // how many there are
  int endings;         // about how many to list; 0 if the pattern is induced, or a step may weigh under 0
  Ints uses;           // by slot
  Longs weights;       // by slot: of its edge and the vertex that it leads to
  Longs root_weights;  // by vertex, or empty
  i64 shift;           // no step weighs less, and it is not positive
  Ints opposite;       // by slot
  Ints forced;         // by slot, how many of the forced it meets; or empty
  Ints forced_at;      // by vertex, how many of them it lies on
  Ints rank;           // if not empty, a cycle's root has its least
};

}  // namespace pc::search
