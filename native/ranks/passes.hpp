// Orders the vertices of a triangulation so that the frontier stays one smooth line, and the window walks little.
#pragma once

#include "graph/graph.hpp"

namespace pc::ranks {

// Triangulations of the sphere, which may have parallel edges. Each row lists its vertex's slots clockwise.
struct Triangulation {
  Rows graph;
  Ints twin;
  Ints first_slots;   // for each component, the slot from its first vertex to its last
  int real_vertices;  // the later ones stand in faces, and neither they nor their edges cost anything
};

// Places run from left to right: the edges on any frontier, and the vertex being passed, are in their order.
struct Passes {
  Vec<int> order;
  Vec<int> vertex_places;
  Vec<int> edge_places;  // at the earlier end's slot
};

// Follows the potential in passes to and fro, each of `depth` vertices for each site on the frontier.
Passes passes_over(const Triangulation& map, std::span<const double> potential, double depth);

}  // namespace pc::ranks
