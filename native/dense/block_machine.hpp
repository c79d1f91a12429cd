// The machine for trees and connected graphs. Python lays out its layers; see _methods/tables/dense/blocks.py.
#pragma once

#include "dense/machine.hpp"

namespace pc::dense {

// One vertex, the hub, takes edges to others, and then one may be eliminated. Sets of layers are bits. The first layer
// is no vertex: it says whether a copy of one component is whole.
struct BlockRule {
  int layers;
  u64 left;
  int hub;
  int gone;             // the vertex that is eliminated, or 0. It is the hub or one of its neighbours
  u64 linked;           // the hub's neighbours to which it may take an edge
  u64 barred;           // and the others
  Vec<u32> edge_tolls;  // for each layer; 0 unless it is linked
  u32 used_toll;        // for the vertex that is eliminated

  bool induced;  // if so, a new hub is put in or left out for good, and takes all its edges
  bool acyclic;
  bool single;
  bool adopts;  // every vertex is in the copy
  u8 shift;     // for a vertex of a single component, or else for a component
  bool last;    // only a whole copy is then written
};

std::unique_ptr<Machine> block_machine(const BlockRule& rule);

}  // namespace pc::dense
