#include "determinant/determinant.hpp"

namespace pc::determinant {
namespace {

// What a front costs beyond its elimination, in products: for itself, and for each cell that it hands to its parent.
constexpr double kFrontProducts = 1500, kCellProducts = 8;

// Whether a child's own vertices are better eliminated in its parent's front, among zeros.
bool merges(double own, double boundary, double parent_size) {
  const double merged = own + parent_size, apart = own + boundary;
  return own * (merged * merged - apart * apart) <= kFrontProducts + kCellProducts * boundary * boundary;
}

}  // namespace

Fronts plan_fronts(Rows graph) {
  const int root = graph.size();
  Vec<int> parent(root, root), boundary(root), reached_by(root);
  Ticker ticker;
  for (int v = 0; v < root; ++v) {
    reached_by[v] = v;
    for (int u : graph[v]) {
      for (; u < v && reached_by[u] != v; u = parent[u]) {
        parent[u] = std::min(parent[u], v);
        reached_by[u] = v;
        ++boundary[u];
        ticker.tick();
      }
    }
  }

  Vec<int> own(root + 1, 1), fronts_within(root + 1);
  for (int v = 0; v < root; ++v) {
    const int above = parent[v];
    if (above < root && merges(own[v], boundary[v], own[above] + boundary[above])) {
      own[above] += own[v];
      own[v] = 0;
    }
    fronts_within[v] += own[v] > 0;
    fronts_within[above] += fronts_within[v];
  }

  const int last = fronts_within[root];
  Fronts fronts{Vec<int>(root + 1, last), Vec<int>(last + 1, -1), Vec<int>(last + 1)};
  Vec<int> lowest_taken(last + 1, last);  // among the numbers of a front and its descendants
  for (int v = root - 1; v >= 0; --v) {
    const int above = fronts.of_vertex[parent[v]];
    fronts.of_vertex[v] = above;
    if (!own[v])
      continue;
    const int front = lowest_taken[above] - 1;
    lowest_taken[above] -= fronts_within[v];
    lowest_taken[front] = front;
    fronts.of_vertex[v] = front;
    fronts.parent[front] = above;
    fronts.boundary[front] = boundary[v];
  }
  fronts.of_vertex.pop_back();
  return fronts;
}

}  // namespace pc::determinant
