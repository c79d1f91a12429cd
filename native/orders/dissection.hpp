// Elimination orders by nested dissection.
#pragma once

#include "graph/graph.hpp"

namespace pc {

struct Dissecting {
  int most_width;
  int tries;        // pairs of poles for each separator
  double evenness;  // a separator is judged by its size, over this power of the weight of its lighter side
  u64 most_work;    // in slots looked at
  u64 seed;
};

// An order of the vertices below `movable`, or a shorter list if it would pass the width or the work.
// Parts too small to dissect go by their vertices' numbers.
Vec<int> dissect(Rows graph, int movable, const Dissecting& settings, Ticker& ticker);

}  // namespace pc
