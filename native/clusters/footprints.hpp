// What items deny to one another, and which items hold each vertex.
#pragma once

#include <numeric>

#include "graph/graph.hpp"

namespace pc::clusters {

// For each of n columns, the rows that hold it, in order.
inline OwnedRows transpose(Rows rows, int n) {
  OwnedRows out;
  out.start.assign(n + 2, 0);
  for (int v : rows.target)
    ++out.start[v + 2];
  std::partial_sum(out.start.begin(), out.start.end(), out.start.begin());
  out.target.resize(rows.target.size());
  for (int row = 0; row < rows.size(); ++row) {
    for (int v : rows[row]) {
      int& next_slot = out.start[v + 1];
      out.target[next_slot] = row;
      ++next_slot;
    }
  }
  out.start.pop_back();
  return out;
}

// For each item: how many vertices it has, those, and then, if induced, its neighbours that any item holds.
inline OwnedRows footprints(Rows host, Rows items, Rows holders, bool induced) {
  OwnedRows out;
  Vec<int> listed_for(host.size(), -1);
  Ticker ticker;
  for (int item = 0; item < items.size(); ++item) {
    auto list = [&](int v) {
      listed_for[v] = item;
      out.target.push_back(v);
    };
    out.target.push_back(items.degree(item));
    for (int v : items[item])
      list(v);
    if (induced) {
      for (int v : items[item]) {
        ticker.tick(host.degree(v));
        for (int u : host[v]) {
          if (listed_for[u] != item && holders.degree(u))
            list(u);
        }
      }
    }
    out.end_row();
  }
  return out;
}

// For each item, the others that hold a vertex which it denies.
inline OwnedRows conflicts(Rows denied, Rows holders) {
  OwnedRows out;
  Vec<int> listed_for(denied.size(), -1);
  Ticker ticker;
  for (int item = 0; item < denied.size(); ++item) {
    listed_for[item] = item;
    for (int v : denied[item].subspan(1)) {
      ticker.tick(holders.degree(v));
      for (int other : holders[v]) {
        if (listed_for[other] == item)
          continue;
        listed_for[other] = item;
        out.target.push_back(other);
      }
    }
    out.end_row();
  }
  return out;
}

}  // namespace pc::clusters
