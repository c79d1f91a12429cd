// The specs, ready for the engine. Each borrows from its arguments.
#pragma once

#include "tables/engine/transitions.hpp"

namespace pc {

// Disjoint items, each chosen at its first vertex.
struct PackingItems {
  Rows vertices;  // of each item
  Ints types;     // of each item
  Rows starting;  // for each host vertex, the items whose first vertex it is
};
std::unique_ptr<Transitions> packings_spec(const Problem& problem, Types types, PackingItems items);

// A path or a cycle, with the pattern's kinds of its edges and colours of its vertices.
struct ChainShape {
  bool closed;
  bool oriented;  // if not, its direction and its two ends are not told apart
  int forward;    // the kind of an edge, seen from the vertex before it
  int backward;   // and from the vertex after it
  int inner;      // the colour of every vertex but the ends
  int first;
  int last;
};
std::unique_ptr<Transitions> chains_spec(const Problem& problem, ChainShape shape);

class Classes;
std::unique_ptr<Transitions> separations_spec(const Problem& problem, Types types, Classes& classes);

}  // namespace pc
