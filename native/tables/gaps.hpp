// Lower bounds on the vertices that a chain needs to join up its strands, and to reach the vertices it is pinned to.
#pragma once

#include "tables/specs.hpp"
#include "tables/strands.hpp"

namespace pc {

class Gaps {
 public:
  Gaps(const Problem& problem, ChainShape shape);

  // Distances prune little unless the chain is short for its host.
  bool chain_is_short() const { return chain_is_short_; }

  // Whether it is short, and every copy has some vertex at an end, or as its anchor.
  bool pinned() const { return !pins_.empty(); }

  // For a node's boundary, of at most kPositionsInWord positions.
  void measure(int node);

  // A lower bound on the new vertices of a chain that is not yet whole, given a StrandCode for each position.
  int to_complete(std::span<const u8> codes) const;

 private:
  struct Pin {
    int vertex;
    Vec<int> distances;  // in edges, whatever their direction, and cut off at the chain's length
    Vec<u8> behind;      // for each node, whether it has eliminated the vertex
  };

  void add_pin(int colour);
  void measure_from(int position);
  void measure_pins(int node);
  void find_nearest(Ints ends, std::span<const u8> codes, u8* nearest) const;

  Problem problem_;
  bool closed_;
  bool chain_is_short_;
  Vec<Pin> pins_;

  // Of the boundary that was measured last.
  Vec<int> layout_;
  u8 between_[kPositionsInWord][kPositionsInWord] = {};  // the vertices between two positions, on a shortest way
  int legs_ = 0;                          // still to be led to pins: one for an end, and two for an anchor
  int leg_lengths_[2][kPositionsInWord];  // for each, the distance from each position; then zeros
  int anchor_position_ = -1;

  Vec<int> distances_;  // for searches; all -1 between them
  Vec<int> queue_;
};

}  // namespace pc
