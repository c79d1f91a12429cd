// Grows trees and connected graphs from a root, a neighbour at a time. Each meets a copy only from its first root.
#pragma once

#include "search/weighed.hpp"

namespace pc::growing {

// What is grown, and from where.
struct Seedbed {
  bool acyclic;
  bool induced;
  int fewest;  // vertices
  int most;
  Ints roots;  // no copy of a root has an earlier one
};

constexpr int kBlock = 4;

enum class Yield { kByRoot, kByVertex, kSelect, kProbe, kByEdge };

// Counts the copies with `most` vertices, without listing the last two, for the roots at these ascending places.
// Each row is padded to one or more blocks, so that loops are predictable, with a last vertex that is in no copy.
// Every number has two limbs, and one that outgrows them is an error.
//
// kSelect takes an index below its root's count for each place. It gives the number of vertices that are settled and of
// those to draw the rest from, then each settled one with its ways to attach, and then the others.
// kProbe gives the bits of two doubles for each place: estimates of the work and of the count.
Vec<u64> count_grown(Rows host, const Seedbed& seedbed, Yield yield, Ints places, std::span<const u64> indices);

// For kByEdge. It gives one limb for each slot but the padding, with an edge's copies in the slot of its lower end.
// It is an error if these roots have more copies than a limb holds.
Vec<u64> credit_edges(Rows host, const Seedbed& seedbed, Ints places);

// Meets each copy, and books it under its vertices plus `edge_stride` for each edge.
// Each of the arrays may be empty.
search::Weighed* weighed_growth(Host host, const search::Terms& terms, const Seedbed& seedbed, search::Longs weights,
                                Ints forced, Ints barred, int edge_stride);

}  // namespace pc::growing
