// The passes from which the counts of graphlets follow. Each takes time linear in a host of bounded degeneracy.
//
// A column has a number for each slot, which is an arc from u to v. None that these passes make exceeds the number
// of slots times the largest degree, so it fits a word.
#pragma once

#include "graph/graph.hpp"

namespace pc {

using Column = std::span<const i64>;

// A host that is numbered so that each vertex has few neighbours above it. Any numbering gives the same counts.
struct Ranked : Rows {
  Ints above;     // each row's first slot that leads upward
  Ints opposite;  // each slot's twin in the other row
};

// `Ranked::above` for these rows.
Vec<int> first_slots_above(Rows host);

// Gives both arcs of each edge the sum of their numbers.
void add_opposites(Ranked host, i64* column);

// For each triangle a < b < c, the slots of a-b, a-c and b-c.
Vec<int> list_triangles(Ranked host);

// The sum of near(u, w) * far(v, w) over the triangles u, v, w.
Vec<i64> over_triangles(Ranked host, Ints triangles, Column near, Column far);

// The cliques of `size` vertices, 4 or 5, that have the edge.
Vec<i64> count_cliques(Ranked host, int size);

// The cycles of four that have an edge, as the sum of its two arcs' numbers. That is below the number of slots.
Vec<int> count_squares(Ranked host);

// What `over_pairs` counts. The poles of a biclique are two vertices, and its members three of their common neighbours.
// Nothing is induced. Up to kLastOfEdge, both arcs of an edge have one value.
enum PairCount {
  kSquares,            // cycles u, v, b, a
  kSquaresFarSide,     // the same, times the triangles on a-b
  kClosedWalks,        // walks of four steps from u to v
  kMemberEdges,        // bicliques in which u and v are members
  kCliquesDegree,      // cliques u, v, a, b, times the degrees of a and b together
  kCliquesFarSide,     // the same, times the triangles on a-b
  kCliquesPaired,      // pairs of such cliques that share u, v, a
  kSquaresDegree,      // cycles u, v, b, a, times the degree of a
  kSquaresNearSide,    // the same, times the triangles on u-a
  kCliquesNearSide,    // cliques u, v, a, b, times the triangles on u-a and u-b together
  kCliquesBackToBack,  // cliques u, v, a, b, times the cliques on u, a, b
  kBicliques,          // bicliques with pole u and member v
  kBesideEdge,         // the same, with an edge between the other two members
  kEndOfEdge,          // the same, with an edge from v to a member
  kEndOfPath,          // the same, with a path of members from v
  kMiddleOfPath,       // the same, with a path of members through v
  kPairCounts,
  kLastOfEdge = kCliquesPaired,
};

// A column for each PairCount, from the triangles and the cliques of four on each edge.
Vec<i64> over_pairs(Ranked host, Column triangles, Column cliques);

}  // namespace pc
