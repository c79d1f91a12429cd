// Greedy elimination orders.
#pragma once

#include "graph/graph.hpp"

namespace pc {

// Eliminates a vertex of least degree, or least fill, while one has at most `most_degree` neighbours.
// Vertices from `movable` on stay. `rest` gets the graph that is left, with its fill edges. Seed 0 breaks ties by age.
Vec<int> eliminate_greedily(Rows graph, int movable, int most_degree, bool by_fill, u64 seed, OwnedRows& rest);

// Grows one region from each start in turn, always by the boundary vertex that adds fewest new ones.
Vec<int> grow_frontier(Rows graph, Ints starts, u64 seed);

}  // namespace pc
