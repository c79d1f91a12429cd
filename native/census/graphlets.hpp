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

// For each triangle a < b < c, the slots of a-b, a-c and b-c.
Vec<int> list_triangles(Ranked host);

// The sum of near(u, w) * far(v, w) over the triangles u, v, w.
Vec<i64> over_triangles(Ranked host, Ints triangles, Column near, Column far);

// The cliques of `size` vertices, at most 5, that have the edge.
Vec<i64> count_cliques(Ranked host, int size);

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

// A column for each PairCount, from the triangles and the cliques of four on each edge. Without those, only kSquares.
Vec<i64> over_pairs(Ranked host, Column triangles, Column cliques);

// How a factor's values are indexed.
enum Via { kSlot, kOpposite, kTail, kHead, kVias };

// A triangular system. For a row of slots, statistic i is the sum over them of a product of three factors. It is
// diagonal[i] times the count of orbit[i], plus multiples of the counts before it.
struct OrbitSystem {
  static constexpr int kMostFactors = 56;
  static constexpr int kMostOrbits = 73;

  int factors = 0;
  const i64* values[kMostFactors];
  Ints via;       // for each factor
  Ints products;  // three factors for each statistic
  Ints diagonal;
  Ints orbit;  // the column of the result, or -1 for none
  Rows later;  // for each count, the later statistics that have a multiple of it
  Ints multiple;
  int columns = 0;
  bool wide = false;  // whether a statistic may pass 2^63
};

// The low 63 bits of each row's counts, in the line of the table that `places` gives it.
// `excess` gets the cell and the higher bits of each count that has any.
Vec<i64> solve_orbits(Ranked host, Rows rows, Ints places, const OrbitSystem& system, Vec<i64>& excess);

// A line for each row of `columns` numbers, none negative, with a tab before each.
Vec<u8> table_text(Column table, int columns);

}  // namespace pc
