// Improves an elimination order by simulated annealing on its elimination tree.
#pragma once

#include "graph/graph.hpp"

namespace pc {

struct Annealing {
  std::span<const double> states;  // of a table, for each width. No bag grows past the last
  double sharing;                  // a join costs its states, times this for each vertex on both of its sides
  double heat;                     // the first temperature, from which it falls to 0
  u64 work;                        // in vertices looked at
  u64 seed;
};

// The cheapest order met, of the same vertices. The others stay to the end. An order that is too wide comes back as it
// is.
Vec<int> anneal(Rows graph, Ints order, const Annealing& settings);

}  // namespace pc
