// The two loops of finding that are too hot for Python.
#pragma once

#include "graph/graph.hpp"

namespace pc::finding {

// Each vertex's mate in a largest matching, or -1. `order` has every vertex once, and decides which matching it is.
Vec<int> largest_matching(Rows graph, Ints order);

// A packing is a set of items of which no two claim the same resource.
struct PackingProblem {
  Rows claims;  // the resources of each item
  int resources;
  Ints types;    // by item
  Ints quotas;   // by type: the most that are wanted
  Ints weights;  // by type
};

// Takes what fits of `first`, in that order, and then trades items for others until the quotas are met, or about
// `effort` claims have been read. Each sweep forces the share `heat` of the items in, which falls to 0 on the way.
Vec<int> improve_packing(const PackingProblem& problem, Ints first, u64 effort, double heat, u64 seed);

}  // namespace pc::finding
