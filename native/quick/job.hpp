// One question about one small host: where its answer goes, and the work that it may still take.
#pragma once

#include "quick/quick.hpp"

namespace pc::quick {

struct Job {
  static constexpr int kItemSteps = 2;  // for each item of a listed copy, most of which Python spends

  const Plan& plan;
  Rows graph;
  const int* colours;  // null if every vertex suits
  const int* kinds;    // by slot; null if the plan has none
  Goal goal;
  std::span<i64> cells;
  int columns;
  int low, high;   // the sizes
  i64 left = 0;    // steps, each about that of trying one vertex
  i64 income = 0;  // the steps that it gets with each root
  bool found = false;
  const i64* factors = nullptr;
  OwnedRows* listed = nullptr;  // for kList

  bool spend(i64 steps) { return (left -= steps) >= 0; }
  void earn(int shares = 1) { left += left >= 0 ? income / shares : 0; }
  bool succeeded() const { return found || left >= 0; }
  bool crediting() const { return goal == kByVertex || goal == kByEdge; }
  i64 weight(int size) const { return plan.weights.empty() ? 1 : plan.weights[size]; }

  void restart(i64 steps) {
    std::fill(cells.begin(), cells.end(), 0);
    left = steps;
  }

  void count(int size, i64 copies) {
    if (copies && goal <= kBySize)
      cells[goal == kBySize ? size : 0] += copies;
  }

  // For the vertex `head`, or for an edge. Without direction, an edge's count is in the row of its lower end.
  void credit(int tail, int head, int column, u64 copies) {
    int row = head;
    if (goal == kByEdge) {
      const bool turned = !plan.directed && head < tail;
      row = (turned ? graph.slot(head, tail) : graph.slot(tail, head)) - graph.start[0];
    }
    i64& cell = cells[size_t(row) * columns + column];
    cell = i64(u64(cell) + copies);
  }

  void credit(const Step& step, const int* image, u64 copies) {
    for (int i = step.first_credit; i < step.end_credit; ++i)
      credit(image[plan.credits[i].tail], image[plan.credits[i].head], plan.credits[i].column, copies);
  }

  int edge_item(int tail, int head) const { return graph.size() + graph.slot(tail, head); }

  // Lists a copy. Its edges are those that the member's steps credit, or without a member those of a path or cycle.
  [[gnu::noinline]] void list(int size, const int* image, const Member* member) {
    Vec<int>& items = listed->target;
    const int vertices = member ? member->vertices : size;
    items.append(image, image + vertices);
    if (member) {
      for (const Credit& edge : plan.credits_of(*member))
        items.push_back(edge_item(image[edge.tail], image[edge.head]));
    } else {
      for (int p = plan.shape == kCycles ? 0 : 1; p < size; ++p)
        items.push_back(edge_item(image[p], image[p ? p - 1 : size - 1]));
    }
    items.push_back(graph.size() + int(graph.target.size()) + size);
    spend(kItemSteps * (i64(items.size()) - listed->start.back()));
    listed->end_row();
  }

  // Notes the copy that was sought, and ends the search.
  void keep(int size, const int* image, int vertices) {
    cells[0] = size + 1;
    std::copy(image, image + vertices, cells.begin() + 1);
    found = true;
    left = -1;
  }
};

}  // namespace pc::quick
