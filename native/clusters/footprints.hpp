// What items deny to one another, and which items hold each vertex.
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

// For each item: how many vertices it has, those, and then, if induced, its neighbours that any item holds.
inline OwnedRows footprints(Rows host, Rows items, Rows holders, bool induced) {
  OwnedRows out;
  Vec<int> last(host.size(), -1);
  Ticker ticker;
  for (int item = 0; item < items.size(); ++item) {
    out.target.push_back(items.degree(item));
    for (int v : items[item]) last[v] = item, out.target.push_back(v);
    for (int v : induced ? items[item] : Ints()) {
      ticker.tick(host.degree(v));
      for (int u : host[v])
        if (last[u] != item && holders.degree(u)) last[u] = item, out.target.push_back(u);
    }
    out.end_row();
  }
  return out;
}

// For each item, the others that hold a vertex which it denies.
inline OwnedRows conflicts(Rows denied, Rows holders) {
  OwnedRows out;
  Vec<int> last(denied.size(), -1);
  Ticker ticker;
  for (int item = 0; item < denied.size(); ++item) {
    last[item] = item;
    for (int v : denied[item].subspan(1)) {
      ticker.tick(holders.degree(v));
      for (int other : holders[v])
        if (last[other] != item) last[other] = item, out.target.push_back(other);
    }
    out.end_row();
  }
  return out;
}

}  // namespace pc
