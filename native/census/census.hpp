// Counts the connected induced subgraphs on k vertices, by shape.
//
// A numbered graph is held as a code: the bits of its graph6 form, the pairs (0,1), (0,2), (1,2), (0,3), ... from the
// highest bit down. A shape's code is the greatest over all its numberings.
#pragma once

#include "graph/graph.hpp"

namespace pc {

// A set is a core of at least one vertex, and two more. On 8 vertices, `Shapes::index` would take half a gigabyte.
constexpr int kSmallestCensus = 3;
constexpr int kLargestCensus = 7;

// The length of a code on k vertices.
constexpr int code_bits(int k) { return k * (k - 1) / 2; }

struct Shapes {
  Vec<int> codes;       // of every graph on k vertices, connected or not, descending
  Vec<uint16_t> index;  // for any code, its shape's place in `codes`
};

// Made on first use, and kept.
const Shapes& shapes(int k);

// For each shape, the sets of k vertices that induce it, are connected, and have their least vertex in [first, last).
// Each count takes two limbs.
Vec<u64> census(Rows host, int k, int first, int last);

}  // namespace pc
