// How a graph hangs together. Each pass takes linear time, and none recurses.
#pragma once

#include "graph/graph.hpp"

namespace pc {

// A depth-first forest, cut into biconnected blocks. An edge lies in the block of its deeper end.
struct Blocks {
  Vec<int> depth;
  Vec<int> block;  // for each vertex, that of the edge to its parent; -1 for a root
  Vec<int> top;    // for each block, its one vertex that does not have it in `block`
};

Blocks blocks(Rows graph);

// For each vertex, a number that only the vertices of its strong component share. Row v has the heads of v's arcs.
Vec<int> strong_components(Rows arcs);

// Each vertex's degree in the k-core, or -1 outside it.
Vec<int> core_degrees(Rows graph, int k);

// Each vertex's distance from the nearest source, or `most` + 1 if it is further.
Vec<int> distances(Rows arcs, Ints sources, int most);

}  // namespace pc
