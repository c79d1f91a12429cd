// Lays a host out as a regular tiling of the plane, one face beside another, as far as it is one.
#pragma once

#include "host.hpp"

namespace pc {

// Places are in a basis of two edges, which are a quarter turn apart in squares, and a third of a turn otherwise.
struct Unfolding {
  Vec<int> places;   // x and y for each vertex
  Vec<int> hops;     // from each vertex to the one whose place it borrows: 0 on a face, and -1 out of reach
  Vec<int> periods;  // x and y between two places of one vertex, if the host is rolled up
};

// The faces have 3, 4 or 6 sides. Any host is taken, and the places of one that is no such tiling mean little.
Unfolding unfold(Rows host, int sides, int seed);

// The layers of a host that is numbered layer by layer, where `starts` has the first vertex of each, and then n.
struct Spelling {
  // Two letters for each layer: its vertices and edges, and its edges onward. Those of the last lead to the first, if
  // any do. Two letters of one sort are equal if all of that is, vertex for vertex, marks included.
  Vec<int> word;
  bool straight = false;  // whether any vertex has edges to both the layers beside its own
};

// There are three layers or more, and edges join only equal or adjacent ones.
Spelling spell(const Host& host, Ints starts);

}  // namespace pc
