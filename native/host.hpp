// The host with its marks, and the rules for what may land where.
#pragma once

#include "graph/graph.hpp"

namespace pc {

// Empty marks mean colour 0, two-way edges and zone 0.
struct Host : Rows {
  static constexpr int kOut = 1;  // the bits of a kind that are its arcs
  static constexpr int kIn = 2;
  static constexpr int kTwoWay = 3;  // the kind of an unlabelled edge that runs both ways

  Ints colours;  // by vertex
  Ints kinds;    // by slot
  Ints zones;    // by vertex

  int colour(int v) const { return colours.empty() ? 0 : colours[v]; }
  int kind(int slot) const { return kinds.empty() ? kTwoWay : kinds[slot]; }
  int zone(int v) const { return zones.empty() ? 0 : zones[v]; }
};

// Which marks of the pattern may land on which marks of the host.
struct Relation {
  const bool* cells;
  int columns;

  bool operator()(int pattern_mark, int host_mark) const { return cells[size_t(pattern_mark) * columns + host_mark]; }
};

struct Rules {
  Relation vertex;  // between colours
  Relation edge;    // between kinds
  bool induced;
};

}  // namespace pc
