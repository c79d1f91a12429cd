// The conflict graph: a vertex for each copy of a component, and an edge where two cannot be in one copy together.
#pragma once

#include <numeric>

#include "graph/graph.hpp"

namespace pc {

// For each of n columns, the rows that hold it, in order.
inline OwnedRows transpose(Rows rows, int n) {
  OwnedRows out;
  out.start.assign(n + 2, 0);
  for (int v : rows.target) ++out.start[v + 2];
  std::partial_sum(out.start.begin(), out.start.end(), out.start.begin());
  out.target.resize(rows.target.size());
  for (int row = 0; row < rows.size(); ++row)
    for (int v : rows[row]) out.target[out.start[v + 1]++] = row;
  out.start.pop_back();
  return out;
}

// Items conflict when they share a host vertex or, if induced, are adjacent.
inline OwnedRows conflict_graph(Rows host, Rows items, bool induced) {
  OwnedRows held = transpose(items, host.size()), out;
  Rows holding = held.view();
  Vec<int> last(items.size(), -1);
  Ticker ticker;
  for (int item = 0; item < items.size(); ++item) {
    last[item] = item;
    auto meet = [&](int v) {
      ticker.tick(holding.degree(v));
      for (int other : holding[v])
        if (last[other] != item) last[other] = item, out.target.push_back(other);
    };
    for (int v : items[item]) {
      meet(v);
      if (induced)
        for (int u : host[v]) meet(u);
    }
    out.end_row();
  }
  return out;
}

}  // namespace pc
