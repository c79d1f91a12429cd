#include "tables/orders.hpp"

#include <queue>

#include "interner.hpp"
#include "limbs.hpp"

namespace pc {
namespace {

// Vertices by score, and then by the time of their latest entry, which alone counts.
class Agenda {
 public:
  Agenda(int n, u64 seed) : latest_(n, kNone), random_{seed}, jitter_(seed ? 1 + Random{seed}.next() % 64 : 1) {}

  void put(int v, u64 score) {
    heap_.emplace(latest_[v] = score << 40 | ((++time_ + random_.next() % jitter_) & kTime), v);
  }
  void drop(int v) { latest_[v] = kNone; }
  int take() {
    while (!heap_.empty()) {
      auto [entry, v] = heap_.top();
      heap_.pop();
      if (entry == latest_[v]) return drop(v), v;
    }
    return -1;
  }

 private:
  static constexpr u64 kNone = ~u64(0), kTime = (u64(1) << 40) - 1;
  std::priority_queue<std::pair<u64, int>, Vec<std::pair<u64, int>>, std::greater<>> heap_;
  Vec<u64> latest_;
  Random random_;
  u64 jitter_, time_ = 0;
};

// A graph that gains fill edges and loses vertices. Lists drop lost vertices lazily, so that hubs stay cheap.
class Filled {
 public:
  explicit Filled(Rows graph) : degree(graph.size()), graph_(graph), last_(graph.size(), -1), slots_(64) {
    for (int v = 0; v < graph.size(); ++v) degree[v] = graph.degree(v);
  }

  Vec<int> degree;  // -1 once eliminated

  void neighbours(int v, std::vector<int>& found) {
    found.clear();
    for (int u : graph_[v])
      if (degree[u] >= 0) found.push_back(u);
    for (int* at = &last_[v]; *at >= 0;) {
      Entry& entry = fill_[*at];
      if (degree[entry.vertex] < 0) {
        *at = entry.before;
      } else {
        found.push_back(entry.vertex), at = &entry.before;
      }
    }
  }

  bool adjacent(int u, int v) {
    if (graph_.degree(u) > graph_.degree(v)) std::swap(u, v);
    return graph_.slot(u, v) >= 0 || (last_[u] >= 0 && last_[v] >= 0 && slot(name(u, v)));
  }

  void connect(int u, int v) {
    if (fill_.size() >= slots_.size()) {
      Vec<u64> old(4 * slots_.size());
      old.swap(slots_);
      for (u64 edge : old)
        if (edge) slot(edge) = edge;
    }
    slot(name(u, v)) = name(u, v);
    for (auto [from, to] : {std::pair(u, v), std::pair(v, u)})
      fill_.push_back({to, last_[from]}), last_[from] = int(fill_.size()) - 1, ++degree[from];
  }

 private:
  struct Entry {
    int vertex, before;
  };

  static u64 name(int u, int v) { return u64(std::max(u, v)) << 32 | u32(std::min(u, v)); }
  u64& slot(u64 edge) {
    for (size_t at = mix(0, edge);; ++at)
      if (u64& held = slots_[at & (slots_.size() - 1)]; !held || held == edge) return held;
  }

  Rows graph_;
  Vec<int> last_;
  Vec<Entry> fill_;
  Vec<u64> slots_;
};

}  // namespace

Vec<int> eliminate_greedily(Rows graph, int movable, int most_degree, bool by_fill, u64 seed, OwnedRows& rest) {
  Filled filled(graph);
  Agenda agenda(graph.size(), seed);
  Ticker ticker;
  std::vector<int> around, others;
  auto rate = [&](int v) {
    u64 degree = filled.degree[v], missing = 0;
    if (v >= movable || filled.degree[v] > most_degree) return agenda.drop(v);
    if (by_fill && degree > 1) {
      filled.neighbours(v, others);
      ticker.tick(degree * degree);
      for (size_t i = 0; i < degree; ++i)
        for (size_t j = 0; j < i; ++j) missing += !filled.adjacent(others[i], others[j]);
    }
    agenda.put(v, 4 * missing + degree);
  };
  for (int v = 0; v < movable; ++v) rate(v);
  Vec<int> order;
  for (int v; (v = agenda.take()) >= 0;) {
    order.push_back(v);
    filled.neighbours(v, around);
    filled.degree[v] = -1;
    ticker.tick(around.size() * around.size() + 1);
    for (size_t i = 0; i < around.size(); ++i) {
      --filled.degree[around[i]];
      for (size_t j = 0; j < i; ++j)
        if (!filled.adjacent(around[i], around[j])) filled.connect(around[i], around[j]);
    }
    for (int u : around) rate(u);
  }
  for (int v = 0; v < graph.size(); ++v) {
    if (filled.degree[v] > 0) {
      filled.neighbours(v, around);
      std::ranges::sort(around);
      rest.target.insert(rest.target.end(), around.begin(), around.end());
    }
    rest.end_row();
  }
  return order;
}

Vec<int> grow_frontier(Rows graph, Ints starts, u64 seed) {
  enum : u8 { kUnseen, kBoundary, kInside };
  Vec<u8> status(graph.size());
  Vec<int> unseen(graph.size()), order;
  for (int v = 0; v < graph.size(); ++v) unseen[v] = graph.degree(v);
  Agenda agenda(graph.size(), seed);
  Ticker ticker;
  auto see = [&](int v) {
    if (status[v] != kUnseen) return;
    status[v] = kBoundary;
    ticker.tick(graph.degree(v) + 1);
    agenda.put(v, std::min(unseen[v], 1 << 20));
    for (int u : graph[v])
      if (--unseen[u] < 1 << 20 && status[u] == kBoundary) agenda.put(u, unseen[u]);
  };
  for (int start : starts) {
    see(start);
    for (int v; (v = agenda.take()) >= 0;) {
      status[v] = kInside, order.push_back(v);
      for (int u : graph[v]) see(u);
    }
  }
  return order;
}

}  // namespace pc
