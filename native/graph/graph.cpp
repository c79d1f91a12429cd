#include "graph/graph.hpp"

#include <numeric>

namespace pc {

OwnedRows simple_graph(int n, Ints tails, Ints heads) {
  Vec<int> end(n + 1);
  for (size_t i = 0; i < tails.size(); ++i) ++end[tails[i] + 1], ++end[heads[i] + 1];
  std::partial_sum(end.begin(), end.end(), end.begin());
  OwnedRows out;
  out.target.resize(end[n]);
  out.start.resize(n + 1);
  Vec<int>& target = out.target;
  for (size_t i = 0; i < tails.size(); ++i) target[end[tails[i]]++] = heads[i], target[end[heads[i]]++] = tails[i];
  int kept = 0;
  for (int v = 0, at = 0; v < n; ++v) {
    std::sort(target.begin() + at, target.begin() + end[v]);
    for (int last = -1; at < end[v]; ++at)
      if (target[at] != last && target[at] != v) target[kept++] = last = target[at];
    out.start[v + 1] = kept;
  }
  target.resize(kept);
  return out;
}

OwnedRows subgraph(Rows graph, Ints vertices, Vec<int>& slots) {
  // Kept between calls, all -1, so that a small window of a large host costs only its own size.
  static thread_local std::vector<int> place;
  if (int(place.size()) < graph.size()) place.resize(graph.size(), -1);
  size_t most = 0;
  for (int v : vertices) most += graph.degree(v);
  OwnedRows out;
  out.start.reserve(vertices.size() + 1), out.target.reserve(most), slots.reserve(most);
  std::vector<std::pair<int, int>> row;
  for (size_t i = 0; i < vertices.size(); ++i) place[vertices[i]] = int(i);
  for (int v : vertices) {
    row.clear();
    for (int s = graph.start[v]; s < graph.start[v + 1]; ++s)
      if (int u = place[graph.target[s]]; u >= 0) row.emplace_back(u, s);
    std::sort(row.begin(), row.end());
    for (auto [u, s] : row) out.target.push_back(u), slots.push_back(s);
    out.end_row();
  }
  for (int v : vertices) place[v] = -1;
  return out;
}

void visit(Rows graph, int source, Vec<int>& distance, Vec<int>& order, size_t most) {
  size_t at = order.size();
  distance[source] = 0;
  for (order.push_back(source); at < order.size() && order.size() < most; ++at) {
    int v = order[at];
    for (int u : graph[v])
      if (distance[u] < 0) distance[u] = distance[v] + 1, order.push_back(u);
  }
}

}  // namespace pc
