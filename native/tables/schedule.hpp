// The tree decomposition that an elimination order gives, as steps and joins.
//
// A node stands for a set of eliminated vertices. Its boundary is the later vertices that they reach, and each of those
// has a position in the node's states. A step eliminates one more vertex; a join unites two disjoint sets.
#pragma once

#include "interner.hpp"

namespace pc {

struct Node {
  int left, right;  // the children, or -1. A step has no right child, and a left one unless it starts afresh
  int vertex;       // the vertex that a step eliminates; -1 in a join
  int position;     // that vertex's position in the child, or -1
  int size;         // how many vertices are eliminated
  int width;        // the size of the boundary
  int doubles;      // how many boundary vertices are reached more than once
};

struct Schedule {
  // Vertices missing from `order` stay in the boundary to the end. A boundary past `most_width` leaves no nodes.
  Schedule(Rows reach, Ints order, int most_width);

  int vertices, positions = 0;
  Vec<Node> nodes;  // children come first, and the root last
  OwnedRows
      moves;  // a step: each later vertex it reaches, as (slot, position). A join: the right child's new positions
  OwnedRows layouts;  // the vertex at each position, or -1

  // As bits, for schedules with at most 64 positions: those that a step reads or writes, and so many that it and the
  // steps after it leave alone for longest.
  u64 touched(int step) const;
  u64 quiet_positions(int step, Ints parents, int count) const;

  // For each node, the first that is sure to have the same table. `describe` appends what a step depends on.
  template <class Describe>
  Vec<int> twins(Describe describe) const {
    Interner seen;
    Vec<int> twin(nodes.size()), first;
    std::vector<int> signature;
    Ticker ticker;
    for (int i = 0; i < int(nodes.size()); ++i) {
      const Node& node = nodes[twin[i] = i];
      if (2 * node.size > vertices) continue;
      signature = {node.left < 0 ? -1 : twin[node.left], node.right < 0 ? -1 : twin[node.right], node.position};
      if (node.vertex >= 0) {
        describe(i, signature);
      } else {
        signature.insert(signature.end(), moves.view()[i].begin(), moves.view()[i].end());
      }
      size_t id = seen.add(signature);
      if (id == first.size()) first.push_back(i);
      twin[i] = first[id];
      ticker.tick(16);
    }
    return twin;
  }
};

}  // namespace pc
