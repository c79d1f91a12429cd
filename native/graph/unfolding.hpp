// Lays a host out as a regular tiling of the plane, one face beside another, as far as it is one.
#pragma once

#include "graph/graph.hpp"

namespace pc {

// Places are in a basis of two edges, which are a quarter turn apart in squares, and a third of a turn otherwise.
struct Unfolding {
  Vec<int> places;   // x and y for each vertex
  Vec<int> hops;     // from each vertex to the one whose place it borrows: 0 on a face, and -1 out of reach
  Vec<int> periods;  // x and y between two places of one vertex, if the host is rolled up
};

// The faces have 3, 4 or 6 sides. Any host is taken, and the places of one that is no such tiling mean little.
Unfolding unfold(Rows host, int sides, int seed);

}  // namespace pc
