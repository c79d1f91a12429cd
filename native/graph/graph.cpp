#include "graph/graph.hpp"

#include <numeric>

namespace pc {

OwnedRows simple_graph(int n, Ints tails, Ints heads) {
  // Each row's next free slot, which is its end once the row is full.
  Vec<int> end(n + 1);
  for (size_t i = 0; i < tails.size(); ++i) {
    ++end[tails[i] + 1];
    ++end[heads[i] + 1];
  }
  std::partial_sum(end.begin(), end.end(), end.begin());
  OwnedRows out;
  Vec<int>& target = out.target;
  target.resize(end[n]);
  auto add_arc = [&](int from, int to) {
    target[end[from]] = to;
    ++end[from];
  };
  for (size_t i = 0; i < tails.size(); ++i) {
    add_arc(tails[i], heads[i]);
    add_arc(heads[i], tails[i]);
  }

  // Sorts the rows, and closes them up over loops and repeats.
  out.start.resize(n + 1);
  int kept = 0;
  int at = 0;
  for (int v = 0; v < n; ++v) {
    std::sort(target.begin() + at, target.begin() + end[v]);
    int previous = -1;
    for (; at < end[v]; ++at) {
      const int u = target[at];
      if (u == previous || u == v)
        continue;
      target[kept] = u;
      ++kept;
      previous = u;
    }
    out.start[v + 1] = kept;
  }
  target.resize(kept);
  return out;
}

OwnedRows subgraph(Rows graph, Ints vertices, Vec<int>& slots) {
  // Kept between calls, all -1, so that a small window of a large host costs only its own size.
  static thread_local Vec<int> place;
  if (int(place.size()) < graph.size())
    place.resize(graph.size(), -1);
  size_t most_slots = 0;
  for (int v : vertices)
    most_slots += graph.degree(v);
  OwnedRows out;
  out.start.reserve(vertices.size() + 1);
  out.target.reserve(most_slots);
  slots.reserve(most_slots);

  Vec<std::pair<int, int>> row;
  for (size_t i = 0; i < vertices.size(); ++i)
    place[vertices[i]] = int(i);
  for (int v : vertices) {
    row.clear();
    for (int slot = graph.start[v]; slot < graph.start[v + 1]; ++slot) {
      const int u = place[graph.target[slot]];
      if (u >= 0)
        row.emplace_back(u, slot);
    }
    std::sort(row.begin(), row.end());
    for (auto [u, slot] : row) {
      out.target.push_back(u);
      slots.push_back(slot);
    }
    out.end_row();
  }
  for (int v : vertices)
    place[v] = -1;
  return out;
}

void visit(Rows graph, int source, Vec<int>& distance, Vec<int>& order, size_t most) {
  size_t at = order.size();
  distance[source] = 0;
  order.push_back(source);
  for (; at < order.size() && order.size() < most; ++at) {
    const int v = order[at];
    for (int u : graph[v]) {
      if (distance[u] >= 0)
        continue;
      distance[u] = distance[v] + 1;
      order.push_back(u);
    }
  }
}

}  // namespace pc
