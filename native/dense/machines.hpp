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
  std::vector<u64> items;
  u64 must_stay_out;  // of an independent set

  // A vertex that only the other side of a join has yet to cover is `offered`: what is written is that side's symbol.
  // So in the join it is `met` by equal symbols, and the join is a product of matrices.
  u64 offered;
  u64 met;

  bool may_leave_out;  // a vertex
  u8 chosen_shift;     // for an item, or a vertex of an independent set
  u8 left_out_shift;
};

std::unique_ptr<Machine> packing_machine(PackingRule rule);

// One vertex's elimination, for a path or a cycle without direction.
struct ChainRule {
  int layers;  // the vertices; after them comes one for the path's finished ends
  u64 left;
  int own;         // the layer of the vertex
  u64 neighbours;  // its later ones
  u64 usable;      // those to which the chain may take the edge

  bool closed;
  bool induced;
  bool may_leave_out;  // the vertex
  bool may_be_inner;
  bool may_end;
  u8 used_shift;
  bool first;  // step of all
  bool last;   // only a whole chain is then written
};

std::unique_ptr<Machine> chain_machine(ChainRule rule);

}  // namespace pc::dense
