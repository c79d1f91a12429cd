// The window's way along the frontier: the moves that pass a graph's vertices in a given order.
#pragma once

#include "graph/graph.hpp"

namespace pc::ranks {

// Those that take or give a letter come in pairs, for the left side and then the right.
enum Move {
  kLift = 0,     // the empty window takes a letter, and holds it
  kDrop = 2,     // it gives that letter out
  kMeet = 4,     // it takes a second letter beside the one that it holds,
  kPart = 6,     // and gives the second out on the other side: the two have crossed
  kGather = 8,   // it takes the letter of an edge into the vertex
  kSpread = 10,  // it gives that of an edge out of the vertex
  kBegin = 12,   // the empty window starts on a vertex that has no edge in
  kFirst,        // the held letter is that of the first edge into a vertex
  kVertex,
  kLast,  // the window holds the letter of the last edge out
  kEnd,   // it is through with a vertex that has no edge out
};

struct Moves {
  Vec<int> moves;
  Vec<int> subjects;  // a move's vertex, or its edge's slot in the earlier end's row, or 0
  int most_sites = 0;
};

// The vertices are passed in the order of their numbers. The frontier keeps its edges in the order of their `places`,
// given at the earlier end's slot, and a vertex is passed at its own place. Edges that lie elsewhere are brought there
// by crossing others, so any places are right, and those of a planar drawing need no crossing.
// Throws TooCostly past `most_moves`.
Moves moves_for(Rows graph, Ints vertex_places, Ints edge_places, size_t most_moves);

}  // namespace pc::ranks
