#include "orders/greedy.hpp"

#include "interner.hpp"
#include "limbs.hpp"

namespace pc {
namespace {

// Vertices by score, and then by the time of their latest entry, which alone counts.
class Agenda {
 public:
  static constexpr int kMostScore = 1 << 20;  // fits above an entry's time, and only hubs reach it

  Agenda(int vertices, u64 seed) : latest_(vertices, kNoEntry), random_{seed}, jitter_(jitter_for(seed)) {}

  void put(int v, u64 score) {
    ++time_;
    const u64 jittered_time = time_ + random_.next() % jitter_;
    latest_[v] = score << kTimeBits | (jittered_time & kTimeMask);
    heap_.emplace_back(latest_[v], v);
    std::push_heap(heap_.begin(), heap_.end(), Later());
  }

  void drop(int v) { latest_[v] = kNoEntry; }

  // Removes the first vertex and returns it, or -1 if there is none.
  int take() {
    while (!heap_.empty()) {
      std::pop_heap(heap_.begin(), heap_.end(), Later());
      const auto [priority, v] = heap_.back();
      heap_.pop_back();
      if (priority == latest_[v]) {
        drop(v);
        return v;
      }
    }
    return -1;
  }

 private:
  using Entry = std::pair<u64, int>;  // a score and a time in one word, and the vertex
  struct Later {
    bool operator()(const Entry& a, const Entry& b) const { return a > b; }
  };

  static constexpr u64 kNoEntry = ~u64(0);
  static constexpr int kTimeBits = 40;
  static constexpr u64 kTimeMask = (u64(1) << kTimeBits) - 1;

  // A seed shuffles ties only among entries so close in time, which keeps the order local.
  static constexpr u64 kMostJitter = 64;
  static u64 jitter_for(u64 seed) {
    if (seed == 0)
      return 1;
    return 1 + Random{seed}.next() % kMostJitter;
  }

  Vec<Entry> heap_;
  Vec<u64> latest_;
  Random random_;
  u64 jitter_;
  u64 time_ = 0;
};

// A hash set of undirected edges.
class EdgeSet {
 public:
  bool contains(int u, int v) const { return slots_[find(name(u, v))] != kFree; }

  // The edge must be new.
  void insert(int u, int v) {
    const bool half_full = 2 * size_ >= slots_.size();
    if (half_full)
      grow();
    slots_[find(name(u, v))] = name(u, v);
    ++size_;
  }

 private:
  static constexpr u64 kFree = 0;            // no edge has this name, as none is a loop
  static constexpr size_t kFirstSlots = 64;  // any power of two would do
  static constexpr size_t kGrowth = 4;       // most look-ups miss, and misses are quick in a sparse table

  static u64 name(int u, int v) { return u64(std::max(u, v)) << 32 | u32(std::min(u, v)); }

  size_t find(u64 edge) const {
    const size_t mask = slots_.size() - 1;
    size_t at = mix(0, edge) & mask;
    while (slots_[at] != kFree && slots_[at] != edge)
      at = (at + 1) & mask;
    return at;
  }

  void grow() {
    Vec<u64> old(kGrowth * slots_.size());
    old.swap(slots_);
    for (u64 edge : old) {
      if (edge != kFree)
        slots_[find(edge)] = edge;
    }
  }

  Vec<u64> slots_ = Vec<u64>(kFirstSlots);
  size_t size_ = 0;
};

// A graph that gains fill edges and loses vertices. Lists drop lost vertices lazily, so that hubs stay cheap.
class FilledGraph {
 public:
  explicit FilledGraph(Rows graph) : graph_(graph), degree_(graph.size()), latest_fill_(graph.size(), -1) {
    for (int v = 0; v < graph.size(); ++v)
      degree_[v] = graph.degree(v);
  }

  int degree(int v) const { return degree_[v]; }  // -1 once eliminated

  void list_neighbours(int v, Vec<int>& found) {
    found.clear();
    for (int u : graph_[v]) {
      if (remains(u))
        found.push_back(u);
    }
    int* link = &latest_fill_[v];
    while (*link >= 0) {
      FillArc& arc = fill_arcs_[*link];
      if (remains(arc.to)) {
        found.push_back(arc.to);
        link = &arc.earlier;
      } else {
        *link = arc.earlier;
      }
    }
  }

  bool adjacent(int u, int v) const {
    if (graph_.degree(u) > graph_.degree(v))
      std::swap(u, v);
    if (graph_.slot(u, v) >= 0)
      return true;
    const bool both_have_fill = latest_fill_[u] >= 0 && latest_fill_[v] >= 0;
    return both_have_fill && fill_edges_.contains(u, v);
  }

  // Removes a vertex, and makes a clique of its neighbours.
  void eliminate(int v, Ints neighbours) {
    degree_[v] = -1;
    for (size_t i = 0; i < neighbours.size(); ++i) {
      --degree_[neighbours[i]];
      for (size_t j = 0; j < i; ++j) {
        if (!adjacent(neighbours[i], neighbours[j]))
          connect(neighbours[i], neighbours[j]);
      }
    }
  }

  // The edges that eliminating a vertex with these neighbours would add.
  u64 count_fill(Ints neighbours) const {
    u64 missing = 0;
    for (size_t i = 0; i < neighbours.size(); ++i) {
      for (size_t j = 0; j < i; ++j)
        missing += !adjacent(neighbours[i], neighbours[j]);
    }
    return missing;
  }

  // Appends a sorted row for every vertex, which is empty if the vertex is eliminated.
  void write_rows(OwnedRows& rows) {
    Vec<int> neighbours;
    for (int v = 0; v < graph_.size(); ++v) {
      if (degree_[v] > 0) {
        list_neighbours(v, neighbours);
        std::sort(neighbours.begin(), neighbours.end());
        rows.target.append(neighbours.begin(), neighbours.end());
      }
      rows.end_row();
    }
  }

 private:
  struct FillArc {
    int to;
    int earlier;  // the next in its vertex's list, or -1
  };

  bool remains(int v) const { return degree_[v] >= 0; }

  void connect(int u, int v) {
    fill_edges_.insert(u, v);
    add_arc(u, v);
    add_arc(v, u);
  }

  void add_arc(int from, int to) {
    fill_arcs_.push_back({to, latest_fill_[from]});
    latest_fill_[from] = int(fill_arcs_.size()) - 1;
    ++degree_[from];
  }

  Rows graph_;
  Vec<int> degree_;
  Vec<int> latest_fill_;  // for each vertex, the head of its list of fill arcs
  Vec<FillArc> fill_arcs_;
  EdgeSet fill_edges_;
};

// A fill edge weighs as much as this many neighbours, so that among planar degrees the degree mostly breaks ties.
constexpr u64 kFillWeight = 4;

}  // namespace

Vec<int> eliminate_greedily(Rows graph, int movable, int most_degree, bool by_fill, u64 seed, OwnedRows& rest) {
  FilledGraph filled(graph);
  Agenda agenda(graph.size(), seed);
  Ticker ticker;
  Vec<int> rated_neighbours;
  auto rate = [&](int v) {
    const bool eligible = v < movable && filled.degree(v) <= most_degree;
    if (!eligible)
      return agenda.drop(v);
    const u64 degree = filled.degree(v);
    u64 fill = 0;
    if (by_fill && degree > 1) {
      ticker.tick(degree * degree);
      filled.list_neighbours(v, rated_neighbours);
      fill = filled.count_fill(rated_neighbours);
    }
    agenda.put(v, kFillWeight * fill + degree);
  };
  for (int v = 0; v < movable; ++v)
    rate(v);

  Vec<int> order;
  Vec<int> neighbours;
  for (int v = agenda.take(); v >= 0; v = agenda.take()) {
    order.push_back(v);
    filled.list_neighbours(v, neighbours);
    ticker.tick(neighbours.size() * neighbours.size() + 1);
    filled.eliminate(v, neighbours);
    for (int u : neighbours)
      rate(u);
  }
  filled.write_rows(rest);
  return order;
}

Vec<int> grow_frontier(Rows graph, Ints starts, u64 seed) {
  enum Status : u8 { kUnseen, kBoundary, kInside };
  Vec<u8> status(graph.size(), kUnseen);
  Vec<int> unseen_neighbours(graph.size());
  for (int v = 0; v < graph.size(); ++v)
    unseen_neighbours[v] = graph.degree(v);
  Agenda agenda(graph.size(), seed);
  Ticker ticker;
  auto see = [&](int v) {
    if (status[v] != kUnseen)
      return;
    status[v] = kBoundary;
    ticker.tick(graph.degree(v) + 1);
    agenda.put(v, std::min(unseen_neighbours[v], Agenda::kMostScore));
    for (int u : graph[v]) {
      --unseen_neighbours[u];
      if (status[u] == kBoundary && unseen_neighbours[u] < Agenda::kMostScore)
        agenda.put(u, unseen_neighbours[u]);
    }
  };

  Vec<int> order;
  for (int start : starts) {
    see(start);
    for (int v = agenda.take(); v >= 0; v = agenda.take()) {
      status[v] = kInside;
      order.push_back(v);
      for (int u : graph[v])
        see(u);
    }
  }
  return order;
}

}  // namespace pc
