#include "orders/annealing.hpp"

#include <array>
#include <cmath>
#include <utility>

#include "limbs.hpp"

namespace pc {
namespace {

// A vertex's boundary is the later vertices that its subtree reaches, and its parent is the first of them.
// A rotation swaps a vertex with its parent. That changes one boundary alone, and rotations lead to every tree.
class EliminationTree {
 public:
  EliminationTree(Rows graph, const Annealing& settings)
      : graph_(graph),
        states_(settings.states),
        room_(int(settings.states.size())),
        nodes_(graph.size()),
        parents_(graph.size(), -1),
        boundaries_(size_t(graph.size() + 1) * 2 * room_),
        mark_(graph.size()) {
    for (int v = 0; v < graph.size(); ++v)
      nodes_[v].boundary = &boundaries_[size_t(v + 1) * 2 * room_];
    spare_ = boundaries_.data();
    for (int shared = 0; shared <= room_; ++shared)
      sharing_.push_back(std::pow(settings.sharing, shared));
  }

  // False if the order is too wide.
  bool build(Ints order) {
    Vec<int> time(graph_.size(), int(order.size()));
    for (size_t i = 0; i < order.size(); ++i)
      time[order[i]] = int(i);
    for (int v : order) {
      Node& node = nodes_[v];
      lower_.clear();
      for (int child = node.child; child >= 0; child = nodes_[child].sibling)
        lower_.push_back(child);
      const double joins = unite(v, lower_);
      for (int u : graph_[v]) {
        if (time[u] > time[v] && united_ < room_)
          add(u);
      }
      if (united_ + 1 >= room_)
        return false;
      std::swap(node.boundary, spare_);
      node.width = united_;
      node.cost = joins + states_[united_ + 1];
      total_ += node.cost;
      const Ints later = boundary(v);
      const auto first = std::ranges::min_element(later, {}, [&](int u) { return time[u]; });
      if (first != later.end() && time[*first] < int(order.size()))
        adopt(*first, v);
    }
    return true;
  }

  // Puts v above its parent, unless that multiplies the cost of the two by more than `tolerance`.
  bool rotate(int v, double tolerance) {
    const int parent = parents_[v];
    Node& rising = nodes_[v];
    Node& sinking = nodes_[parent];
    part_children(v, parent);
    const double lower_joins = unite(parent, lower_);
    add(v);
    add_own_neighbours(parent);
    const int width = united_;
    if (width + 1 >= room_)
      return false;
    const double before = rising.cost + sinking.cost;
    const double lower_cost = lower_joins + states_[width + 1];
    double upper_cost = states_[sinking.width + 1];
    if (lower_cost + upper_cost > tolerance * before)
      return false;

    const Ints parents_boundary = boundary(parent);
    int* const freed = std::exchange(sinking.boundary, spare_);
    sinking.width = width;
    upper_.push_back(parent);
    if (upper_.size() > 1) {
      spare_ = scratch();
      upper_cost += unite(v, upper_);
    }
    if (lower_cost + upper_cost > tolerance * before) {
      spare_ = std::exchange(sinking.boundary, freed);
      sinking.width = int(parents_boundary.size());
      return false;
    }
    spare_ = std::exchange(rising.boundary, freed);
    rising.width = int(parents_boundary.size());
    rising.cost = upper_cost;
    sinking.cost = lower_cost;
    total_ += lower_cost + upper_cost - before;
    relink(v, parent);
    return true;
  }

  int parent(int v) const { return parents_[v]; }
  const Vec<int>& parents() const { return parents_; }
  double total() const { return total_; }
  u64 work() const { return ticker_.work(); }
  void count_work() { ticker_.tick(kMoveWork); }

  // -1 for a leaf.
  int random_child(int v, Random& random) const {
    int chosen = nodes_[v].child;
    if (chosen < 0)
      return -1;
    u32 seen = 1;
    for (int child = nodes_[chosen].sibling; child >= 0; child = nodes_[child].sibling) {
      if (u32(random.next()) % ++seen == 0)
        chosen = child;
    }
    return chosen;
  }

 private:
  static constexpr u64 kMoveWork = 24;  // what a move costs beside the vertices that it looks at

  struct Node {
    int* boundary = nullptr;
    int width = 0;
    int child = -1;
    int sibling = -1;
    double cost = 0;  // of its step, and of joining its children
  };

  Ints boundary(int v) const { return {nodes_[v].boundary, size_t(nodes_[v].width)}; }
  bool reaches(int v, int u) const { return std::ranges::count(boundary(v), u) > 0; }
  int* scratch() {
    scratch_.resize(2 * room_);
    return scratch_.data();
  }

  void adopt(int parent, int child) {
    parents_[child] = parent;
    nodes_[child].sibling = std::exchange(nodes_[parent].child, child);
  }

  // The parent keeps its other children, and takes those of v that reach it.
  void part_children(int v, int parent) {
    lower_.clear();
    upper_.clear();
    for (int child = nodes_[parent].child; child >= 0; child = nodes_[child].sibling) {
      if (child != v)
        lower_.push_back(child);
    }
    for (int child = nodes_[v].child; child >= 0; child = nodes_[child].sibling)
      (reaches(child, parent) ? lower_ : upper_).push_back(child);
    ticker_.tick(kMoveWork + upper_.size());
  }

  void relink(int v, int parent) {
    const int above = parents_[parent];
    parents_[v] = above;
    if (above >= 0) {
      int* link = &nodes_[above].child;
      while (*link != parent)
        link = &nodes_[*link].sibling;
      *link = v;
      nodes_[v].sibling = nodes_[parent].sibling;
    }
    nodes_[v].child = -1;
    nodes_[parent].child = -1;
    for (int child : lower_)
      adopt(parent, child);
    for (int child : upper_)
      adopt(v, child);
  }

  void add(int u) {
    spare_[united_] = u;
    united_ += mark_[u] != stamp_;
    mark_[u] = stamp_;
  }

  // Its later neighbours are those in its boundary.
  void add_own_neighbours(int v) {
    const u64 later = stamp_ + 1;
    for (int u : boundary(v))
      mark_[u] = mark_[u] == stamp_ ? stamp_ : later;
    for (int u : graph_[v]) {
      if (mark_[u] == later)
        add(u);
    }
    ticker_.tick(nodes_[v].width + graph_.degree(v));
  }

  // Puts these children's boundaries, less v, into the spare list. Returns the cost of joining them, smallest first.
  double unite(int v, std::vector<int>& children) {
    if (children.size() > 1)
      std::ranges::sort(children, {}, [this](int child) { return i64(nodes_[child].width) << 32 | child; });
    stamp_ += 2;
    mark_[v] = stamp_;
    united_ = 0;
    double cost = 0;
    for (int child : children) {
      const int before = united_;
      const u64 stamp = stamp_;
      int count = before;
      for (int u : boundary(child)) {
        spare_[count] = u;
        count += mark_[u] != stamp;
        mark_[u] = stamp;
      }
      united_ = count;
      ticker_.tick(nodes_[child].width);
      if (united_ + 1 >= room_)
        break;
      if (child != children[0])
        cost += states_[united_ + 1] * sharing_[nodes_[child].width - (united_ - before)];
    }
    return cost;
  }

  Rows graph_;
  std::span<const double> states_;
  std::vector<double> sharing_;  // its powers
  int room_;
  Vec<Node> nodes_;
  Vec<int> parents_;
  Vec<int> boundaries_;
  std::vector<int> scratch_;
  int* spare_;
  int united_ = 0;
  Vec<u64> mark_;
  u64 stamp_ = 0;
  std::vector<int> lower_;  // the children of the vertex that sinks
  std::vector<int> upper_;  // and of the one that rises
  double total_ = 0;
  Ticker ticker_;
};

// Children before their parents, with each subtree in one run.
Vec<int> postorder(const Vec<int>& parents, Ints vertices) {
  Vec<int> child(parents.size(), -1);
  Vec<int> sibling(parents.size(), -1);
  Vec<int> stack;
  for (int v : vertices) {
    if (parents[v] < 0)
      stack.push_back(v);
    else
      sibling[v] = std::exchange(child[parents[v]], v);
  }
  Vec<int> order;
  while (!stack.empty()) {
    order.push_back(stack.back());
    stack.pop_back();
    for (int v = child[order.back()]; v >= 0; v = sibling[v])
      stack.push_back(v);
  }
  std::ranges::reverse(order);
  return order;
}

constexpr int kStages = 64;       // of falling temperature
constexpr int kTolerances = 256;  // quantiles of Metropolis's rule, so that a move needs no power

}  // namespace

Vec<int> anneal(Rows graph, Ints order, const Annealing& settings) {
  EliminationTree tree(graph, settings);
  if (order.empty() || !tree.build(order))
    return {order.begin(), order.end()};
  Vec<int> best = tree.parents();
  double least = tree.total();
  Random random{settings.seed};
  std::array<double, kTolerances> tolerances;
  auto rotated = [&](int v) {
    return v >= 0 && tree.parent(v) >= 0 && tree.rotate(v, tolerances[random.next() % kTolerances]);
  };
  const u64 start = tree.work();
  for (int stage = 1; stage <= kStages; ++stage) {
    const double temperature = settings.heat * (kStages - stage) / kStages;
    for (int i = 0; i < kTolerances; ++i)
      tolerances[i] = std::pow((i + 0.5) / kTolerances, -temperature);
    while (tree.work() - start < settings.work / kStages * stage) {
      for (int v : order) {
        tree.count_work();
        // A vertex goes on in one direction until it is refused, as single steps would take long to get anywhere.
        if (random.next() & 1) {
          while (rotated(v)) {
          }
        } else {
          while (rotated(tree.random_child(v, random))) {
          }
        }
      }
      if (tree.total() < least) {
        least = tree.total();
        best = tree.parents();
      }
    }
  }
  return postorder(best, order);
}

}  // namespace pc
