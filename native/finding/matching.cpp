// Edmonds' blossoms, from the greedy start of Karp and Sipser.
#include <numeric>

#include "finding/finding.hpp"

namespace pc::finding {
namespace {

// Leaves go first, as matching a leaf is never a mistake.
Vec<int> greedy_matching(Rows graph, Ints order) {
  Vec<int> mate(graph.size(), -1);
  Vec<int> open_degree(graph.size());
  Vec<int> leaves;
  for (int v : order) {
    open_degree[v] = graph.degree(v);
    if (open_degree[v] == 1)
      leaves.push_back(v);
  }
  auto match = [&](int u) {
    if (mate[u] >= 0)
      return;
    int best = -1;
    for (int v : graph[u]) {
      if (mate[v] < 0 && (best < 0 || open_degree[v] < open_degree[best]))
        best = v;
    }
    if (best < 0)
      return;
    mate[u] = best;
    mate[best] = u;
    for (int end : {u, best}) {
      for (int v : graph[end]) {
        if (--open_degree[v] == 1)
          leaves.push_back(v);
      }
    }
  };
  size_t next_leaf = 0;
  for (int v : order) {
    while (next_leaf < leaves.size())
      match(leaves[next_leaf++]);
    match(v);
  }
  return mate;
}

// Grows one alternating tree at a time.
class Blossoms {
 public:
  Blossoms(Rows graph, Vec<int>& mate)
      : graph_(graph), mate_(mate), link_(mate.size()), base_(mate.size()), seen_(mate.size()), label_(mate.size()) {
    std::iota(base_.begin(), base_.end(), 0);
  }

  void augment_from(int root) {
    const bool augmented = grow(root);
    // No later augmenting path can enter a tree that has none.
    for (int v : tree_) {
      label_[v] = augmented ? kOutside : kSpent;
      base_[v] = v;
    }
    tree_.clear();
    queue_.clear();
  }

 private:
  enum Label : u8 { kOutside, kEven, kOdd, kSpent };

  void label(int v, Label parity) {
    if (label_[v] == kOutside)
      tree_.push_back(v);
    if (parity == kEven)
      queue_.push_back(v);
    label_[v] = parity;
  }

  bool grow(int root) {
    label(root, kEven);
    for (size_t i = 0; i < queue_.size(); ++i) {
      const int u = queue_[i];
      ticker_.tick(graph_.degree(u));
      for (int v : graph_[u]) {
        if (label_[v] == kOutside) {
          link_[v] = u;
          if (mate_[v] < 0) {
            flip_path_to(v);
            return true;
          }
          label(v, kOdd);
          label(mate_[v], kEven);
        } else if (label_[v] == kEven && base(u) != base(v)) {
          const int top = common_base(u, v);
          shrink(u, v, top);
          shrink(v, u, top);
        }
      }
    }
    return false;
  }

  void flip_path_to(int v) {
    while (v >= 0) {
      const int u = link_[v];
      const int next = mate_[u];
      mate_[u] = v;
      mate_[v] = u;
      v = next;
    }
  }

  int base(int v) {
    while (base_[v] != v) {
      base_[v] = base_[base_[v]];
      v = base_[v];
    }
    return v;
  }

  // Climbs from both in turn, so that the cost is that of the blossom and not of the way to the root.
  int common_base(int u, int v) {
    ++climb_;
    for (;; std::swap(u, v)) {
      if (u < 0)
        continue;
      u = base(u);
      if (seen_[u] == climb_)
        return u;
      seen_[u] = climb_;
      u = mate_[u] < 0 ? -1 : link_[mate_[u]];
    }
  }

  // Takes one side of a blossom into `top`, and links it so that a path can run round the other way.
  void shrink(int u, int across, int top) {
    while (base(u) != top) {
      link_[u] = across;
      across = mate_[u];
      if (label_[across] == kOdd)
        label(across, kEven);
      for (int v : {u, across}) {
        if (base_[v] == v)
          base_[v] = top;
      }
      u = link_[across];
    }
  }

  Rows graph_;
  Vec<int>& mate_;
  Vec<int> link_;  // the vertex before this one on an alternating path that reaches it by an unmatched edge
  Vec<int> base_;  // a union-find forest of the blossoms
  Vec<u64> seen_;  // the last climb that passed
  Vec<Label> label_;
  Vec<int> tree_;
  Vec<int> queue_;
  u64 climb_ = 0;
  Ticker ticker_;
};

}  // namespace

Vec<int> largest_matching(Rows graph, Ints order) {
  Vec<int> mate = greedy_matching(graph, order);
  Blossoms blossoms(graph, mate);
  for (int v : order) {
    if (mate[v] < 0)
      blossoms.augment_from(v);
  }
  return mate;
}

}  // namespace pc::finding
