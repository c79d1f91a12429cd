// The machines for packings and for chains. Python lays out their layers; see _methods/tables/dense/.
#pragma once

#include "dense/machine.hpp"

namespace pc::dense {

// Sets of layers are bits, counted from the first layer.
struct PackingRule {
  int layers;
  u64 left;
  u64 right;
  u64 closed;  // vertices that are eliminated, and so are not written

  // For an independent set, a symbol says whether its vertex is in the set, and `items` are pairs that cannot both be.
  // Otherwise a symbol says whether a chosen item covers the vertex, and `items` are those to choose from.
  bool independent;
  Vec<u64> items;
  u64 must_stay_out;  // of an independent set
  Vec<u32> tolls;     // for each layer of an independent set, or else for each item; or empty

  // A vertex that only the other side of a join has yet to cover is `offered`: what is written is that side's symbol.
  // So in the join it is `met` by equal symbols, and the join is a product of matrices.
  u64 offered;
  u64 met;

  u64 may_leave_out;
  u8 chosen_shift;  // for an item, or a vertex of an independent set
  u8 left_out_shift;
};

std::unique_ptr<Machine> packing_machine(PackingRule rule);

// One vertex's elimination, for a path or a cycle. What comes in pairs is for the way into the vertex, and then for the
// way out. Without direction there is only the first.
struct ChainRule {
  int layers;  // the vertices; after them comes one for the path's finished ends
  u64 left;
  int own;              // the layer of the vertex
  u64 neighbours;       // its later ones
  u64 usable[2];        // those with which the chain may take the edge
  u64 forced;           // and must
  Vec<u32> edge_tolls;  // a pair for each layer; or empty
  u32 used_toll;

  bool directed;
  bool closed;
  bool induced;
  bool may_leave_out;  // the vertex
  bool may_be_inner;
  bool may_end[2];  // so that it has no edge this way
  u8 used_shift;
  bool first;  // step of all
  bool last;   // only a whole chain is then written
};

std::unique_ptr<Machine> chain_machine(ChainRule rule);

}  // namespace pc::dense
