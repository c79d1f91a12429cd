#include "graph/structure.hpp"

namespace pc {

namespace {

// Tarjan's search. A vertex is open from when it is met until `leave` closes it, and only open ones lower `low`.
class LowSearch {
 public:
  static constexpr int kClosed = std::numeric_limits<int>::max();

  Vec<int> time;  // -1 until it is met
  Vec<int> low;   // the earliest time that one arc from its subtree reaches

  explicit LowSearch(Rows graph) : time(graph.size(), -1), low(graph.size()), graph_(graph) {}

  // Calls leave(v, parent or -1, depth) as each vertex is finished.
  template <class Leave>
  void run(Leave leave) {
    for (int root = 0; root < graph_.size(); ++root) {
      if (time[root] < 0)
        enter(root);
      while (!path_.empty()) {
        const int v = path_.back().vertex;
        if (descend(v))
          continue;
        path_.pop_back();
        const int parent = path_.empty() ? -1 : path_.back().vertex;
        if (parent >= 0)
          low[parent] = std::min(low[parent], low[v]);
        leave(v, parent, int(path_.size()));
      }
    }
  }

  // Closes v and the open vertices below it, and gives them this number in `group`.
  void close(int v, Vec<int>& group, int number) {
    while (time[v] != kClosed) {
      group[open_.back()] = number;
      time[open_.back()] = kClosed;
      open_.pop_back();
    }
  }

 private:
  struct Step {
    int vertex;
    int slot;  // the next to follow
  };

  void enter(int v) {
    time[v] = clock_;
    low[v] = clock_;
    ++clock_;
    open_.push_back(v);
    path_.push_back({v, graph_.start[v]});
  }

  // Enters the next new neighbour of v, if it has one.
  bool descend(int v) {
    for (int slot = path_.back().slot; slot < graph_.start[v + 1]; ++slot) {
      const int u = graph_.target[slot];
      if (time[u] < 0) {
        path_.back().slot = slot + 1;
        enter(u);
        return true;
      }
      low[v] = std::min(low[v], time[u]);
    }
    return false;
  }

  Rows graph_;
  Vec<int> open_;
  Vec<Step> path_;
  int clock_ = 0;
};

}  // namespace

Blocks blocks(Rows graph) {
  Blocks found{Vec<int>(graph.size()), Vec<int>(graph.size()), {}};
  LowSearch search(graph);
  search.run([&](int v, int parent, int depth) {
    found.depth[v] = depth;
    if (parent < 0) {
      search.close(v, found.block, -1);
    } else if (search.low[v] >= search.time[parent]) {
      search.close(v, found.block, int(found.top.size()));
      found.top.push_back(parent);
    }
  });
  return found;
}

Vec<int> strong_components(Rows arcs) {
  Vec<int> component(arcs.size());
  LowSearch search(arcs);
  search.run([&](int v, int, int) {
    if (search.low[v] == search.time[v])
      search.close(v, component, v);
  });
  return component;
}

Vec<int> core_degrees(Rows graph, int k) {
  Vec<int> degree(graph.size());
  Vec<int> peeled;
  auto peel_if_short = [&](int v) {
    if (degree[v] < k) {
      degree[v] = -1;
      peeled.push_back(v);
    }
  };
  for (int v = 0; v < graph.size(); ++v) {
    degree[v] = graph.degree(v);
    peel_if_short(v);
  }
  for (size_t at = 0; at < peeled.size(); ++at) {
    for (int u : graph[peeled[at]]) {
      if (degree[u] < 0)
        continue;
      --degree[u];
      peel_if_short(u);
    }
  }
  return degree;
}

Vec<int> distances(Rows arcs, Ints sources, int most) {
  Vec<int> distance(arcs.size(), most + 1);
  Vec<int> order(sources.begin(), sources.end());
  for (int source : sources)
    distance[source] = 0;
  for (size_t at = 0; at < order.size(); ++at) {
    const int onward = distance[order[at]] + 1;
    for (int u : arcs[order[at]]) {
      if (onward < distance[u]) {
        distance[u] = onward;
        order.push_back(u);
      }
    }
  }
  return distance;
}

}  // namespace pc
