// Lower bounds on the vertices that a chain needs to get from one position of a boundary to another.
#pragma once

#include <unordered_map>

#include "tables/schedule.hpp"
#include "tables/strands.hpp"

namespace pc {

class Gaps {
 public:
  // Distances beyond the chain's length are all alike.
  Gaps(Rows host, int longest_chain);

  // For a boundary of at most kPositionsInWord positions.
  void measure(Ints layout);

  // A lower bound on the new vertices that joining up the strands takes, given a StrandCode for each position.
  int to_connect(std::span<const u8> codes, bool closed) const;

 private:
  // The vertices near one of the boundary.
  struct Ball {
    std::unordered_map<int, int> distances;
    int radius = 0;  // nothing outside it is nearer

    int distance_to(int v) const;
  };

  Ball explore(int centre, size_t most_vertices) const;

  Rows host_;
  int most_radius_;
  std::unordered_map<int, Ball> balls_;             // a vertex keeps its ball while it stays on the boundary
  u8 between_[kPositionsInWord][kPositionsInWord];  // the vertices between two positions, on a shortest way
};

}  // namespace pc
