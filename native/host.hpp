// The host with its marks, and the rules for what may land where.
#pragma once

#include "graph/graph.hpp"

namespace pc {

// Empty marks mean colour 0, two-way edges and zone 0.
struct Host : Rows {
  Ints colours, kinds, zones;

  int colour(int v) const { return colours.empty() ? 0 : colours[v]; }
  int kind(int slot) const { return kinds.empty() ? 3 : kinds[slot]; }
  int zone(int v) const { return zones.empty() ? 0 : zones[v]; }
};

struct Relation {
  const bool* cells;
  int columns;

  bool operator()(int pattern_mark, int host_mark) const { return cells[size_t(pattern_mark) * columns + host_mark]; }
};

struct Rules {
  Relation vertex, edge;
  bool induced;
};

}  // namespace pc
