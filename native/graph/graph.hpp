// The host as kernels see it, and the linear-time passes over it.
#pragma once

#include <algorithm>
#include <span>

#include "control.hpp"

namespace pc {

using Ints = std::span<const int>;

// A borrowed CSR structure. In a graph every row is sorted.
struct Rows {
  // Up to this length, a scan of a row beats a binary search. Most rows of a planar host are that short.
  static constexpr int kShortRow = 8;

  Ints start;
  Ints target;

  int size() const { return int(start.size()) - 1; }
  int degree(int v) const { return start[v + 1] - start[v]; }
  Ints operator[](int v) const { return {target.data() + start[v], size_t(degree(v))}; }

  // The slot of v in u's row, or -1.
  int slot(int u, int v) const {
    const int* at = target.data() + start[u];
    const int* const end = target.data() + start[u + 1];
    if (end - at > kShortRow) {
      at = std::lower_bound(at, end, v);
    } else {
      while (at != end && *at < v)
        ++at;
    }
    const bool found = at != end && *at == v;
    return found ? int(at - target.data()) : -1;
  }
};

// Rows under construction: append to `target`, then end the row.
struct OwnedRows {
  Vec<int> start{0};
  Vec<int> target;

  Rows view() const { return {start, target}; }

  void end_row() {
    if (target.size() > size_t(std::numeric_limits<int>::max()))
      throw std::bad_alloc();
    start.push_back(int(target.size()));
  }
};

// The simple undirected graph on these edges, without loops.
OwnedRows simple_graph(int n, Ints tails, Ints heads);

// The graph induced on `vertices`, numbered in that order. `slots` gets each slot's place in `graph`.
OwnedRows subgraph(Rows graph, Ints vertices, Vec<int>& slots);

// Appends to `order` the vertices that `source` reaches and whose distance is still -1, breadth first,
// until it has `most` or more.
void visit(Rows graph, int source, Vec<int>& distance, Vec<int>& order, size_t most);

}  // namespace pc
