// The left-right planarity test of de Fraysseix and Rosenstiehl, with the embedding that Brandes derives from it.
#pragma once

#include "graph/graph.hpp"

namespace pc {

struct Embedding {
  bool planar = false;
  Vec<int> next;   // for each slot, the one that follows it around its vertex
  Vec<int> block;  // for each slot, a number that only the slots of its biconnected block share
};

bool is_planar(Rows graph);

// The arrays are empty if the graph is not planar.
Embedding embed(Rows graph);

// For each slot, the same edge's slot in the row of its other end.
Vec<int> twin_slots(Rows graph);

// The cycles of a permutation, each from its least element.
OwnedRows cycles_of(Ints permutation);

}  // namespace pc
