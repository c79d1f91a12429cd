// The tree decomposition that an elimination order gives, as steps and joins.
//
// A node stands for a set of eliminated vertices. Its boundary is the later vertices that they reach, and each of those
// has a position in the node's states. A step eliminates one more vertex; a join unites two disjoint sets.
#pragma once

#include "graph/graph.hpp"
#include "tables/callback.hpp"

namespace pc {

struct Node {
  int left = -1;      // the children, or -1. A step has a left one unless it starts afresh
  int right = -1;     // only a join has a right one
  int vertex = -1;    // the vertex that a step eliminates
  int position = -1;  // that vertex's position in the child, or -1
  int size = 0;       // how many vertices are eliminated
  int width = 0;      // the size of the boundary
  int doubles = 0;    // how many boundary vertices are reached more than once

  bool is_join() const { return vertex < 0; }
};

// A set of positions fits in a word if there are at most this many.
constexpr int kPositionsInWord = 64;
inline u64 position_bit(int position) { return u64(1) << position; }

// The later vertices that a step reaches, in the order in which they will be eliminated.
struct Reached {
  Ints pairs;

  int size() const { return int(pairs.size() / 2); }
  int slot(int i) const { return pairs[2 * i]; }  // in the rows that the schedule was made from
  int position(int i) const { return pairs[2 * i + 1]; }
};

// Appends all that a step's table depends on, beside its child's and its own position.
using StepSignature = Callback<int, Vec<int>&>;

struct Schedule {
  // Vertices missing from `order` stay in the boundary to the end. A boundary past `most_width` leaves no nodes.
  Schedule(Rows reach, Ints order, int most_width);

  int vertices;
  int positions = 0;
  Vec<Node> nodes;    // children come first, and the root last
  OwnedRows moves;    // see `reached` and `join_moves`
  OwnedRows layouts;  // see `layout`

  int root() const { return int(nodes.size()) - 1; }
  int vertices_after(int node) const { return vertices - nodes[node].size; }
  Ints layout(int node) const { return layouts.view()[node]; }  // the vertex at each position, or -1
  Reached reached(int step) const { return {moves.view()[step]}; }
  Ints join_moves(int join) const { return moves.view()[join]; }  // the right child's new positions

  // For each node, the first that is sure to have the same table.
  Vec<int> twins(StepSignature append_signature) const;

  // For each node, the edges of this graph that have both ends in its boundary.
  Vec<int> inner_edges(Rows graph) const;
};

}  // namespace pc
