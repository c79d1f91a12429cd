#include <utility>

#include "orders/annealing.hpp"

namespace pc {
namespace {

// A vertex's boundary is the later vertices that its subtree reaches, and its parent is the first of them.
// A rotation swaps a vertex with its parent. That changes one boundary alone, and rotations lead to every tree.
class EliminationTree {
 public:
  EliminationTree(Rows graph, std::span<const double> states, double sharing)
      : graph_(graph),
        states_(states),
        room_(int(states.size())),
        nodes_(graph.size()),
        parents_(graph.size(), -1),
        boundaries_(size_t(graph.size()) * room_),
        united_(2 * room_ + 1),
        mark_(graph.size()) {
    for (int shared = 0; shared <= room_; ++shared)
      sharing_.push_back(std::pow(sharing, shared));
  }

  // False if the order is too wide.
  bool build(Ints order) {
    Vec<int> time(graph_.size(), int(order.size()));
    for (size_t i = 0; i < order.size(); ++i)
      time[order[i]] = int(i);
    for (int v : order) {
      Node& node = nodes_[v];
      node.place = size_t(v) * room_;
      lower_.clear();
      for (int child = node.child; child >= 0; child = nodes_[child].sibling)
        lower_.push_back(child);
      const double joins = unite(v, lower_);
      for (int u : graph_[v]) {
        if (time[u] > time[v] && fits())
          add(u);
      }
      if (!fits())
        return false;
      set_boundary(v, united());
      node.cost = joins + states_[node.width + 1];
      const Ints later = boundary(v);
      const auto first = std::ranges::min_element(later, {}, [&](int u) { return time[u]; });
      if (first != later.end() && time[*first] < int(order.size()))
        adopt(*first, v);
    }
    return true;
  }

  bool move(int v, bool later, double tolerance, Random& random) {
    const int rising = later ? v : random_child(v, random);
    return rising >= 0 && parents_[rising] >= 0 && rotate(rising, tolerance);
  }

  const Vec<int>& state() const { return parents_; }

  double total() const {
    double sum = 0;
    for (const Node& node : nodes_)
      sum += node.cost;
    return sum;
  }

  Ticker ticker;

 private:
  static constexpr u64 kRotationWork = 24;  // what one costs beside the vertices that it looks at

  struct Node {
    size_t place = 0;  // of its boundary
    int width = 0;
    int child = -1;
    int sibling = -1;
    double cost = 0;  // of its step, and of joining its children
  };

  // Puts v above its parent, unless that multiplies the cost of the two by more than `tolerance`.
  bool rotate(int v, double tolerance) {
    const int parent = parents_[v];
    part_children(v, parent);
    double lower_cost = unite(parent, lower_);
    add(v);
    add_own_neighbours(parent);
    if (!fits())
      return false;
    lower_cost += states_[united_size_ + 1];
    double upper_cost = states_[nodes_[parent].width + 1];
    const double before = nodes_[v].cost + nodes_[parent].cost;
    if (lower_cost + upper_cost > tolerance * before)
      return false;

    // The joins under v need the parent's new boundary, which takes the place of v's old one until the move is sure.
    const bool has_joins = !upper_.empty();
    if (has_joins) {
      undo_.assign(boundary(v).begin(), boundary(v).end());
      set_boundary(v, united());
      joined_ = upper_;
      joined_.push_back(v);
      upper_cost += unite(v, joined_);
      if (lower_cost + upper_cost > tolerance * before) {
        set_boundary(v, undo_);
        return false;
      }
    } else {
      set_boundary(v, united());
    }
    std::swap(nodes_[v].place, nodes_[parent].place);
    std::swap(nodes_[v].width, nodes_[parent].width);
    nodes_[v].cost = upper_cost;
    nodes_[parent].cost = lower_cost;
    relink(v, parent);
    return true;
  }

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

  Ints boundary(int v) const { return {&boundaries_[nodes_[v].place], size_t(nodes_[v].width)}; }
  bool reaches(int v, int u) const { return std::ranges::count(boundary(v), u) > 0; }
  Ints united() const { return {united_.data(), size_t(united_size_)}; }
  bool fits() const { return united_size_ + 1 < room_; }

  void set_boundary(int v, Ints vertices) {
    std::ranges::copy(vertices, &boundaries_[nodes_[v].place]);
    nodes_[v].width = int(vertices.size());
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
    ticker.tick(kRotationWork + upper_.size());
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
    adopt(v, parent);
  }

  void add(int u) {
    united_[united_size_] = u;
    united_size_ += mark_[u] != stamp_;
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
    ticker.tick(nodes_[v].width + graph_.degree(v));
  }

  // Puts these children's boundaries, less v, into the union. Returns the cost of joining them, smallest first.
  double unite(int v, Vec<int>& children) {
    if (children.size() > 1)
      std::ranges::sort(children, {}, [this](int child) { return i64(nodes_[child].width) << 32 | child; });
    stamp_ += 2;
    mark_[v] = stamp_;
    united_size_ = 0;
    double cost = 0;
    for (int child : children) {
      const int before = united_size_;
      const u64 stamp = stamp_;
      int count = before;
      for (int u : boundary(child)) {
        united_[count] = u;
        count += mark_[u] != stamp;
        mark_[u] = stamp;
      }
      united_size_ = count;
      ticker.tick(nodes_[child].width);
      if (!fits())
        break;
      if (child != children[0])
        cost += states_[count + 1] * sharing_[nodes_[child].width - (count - before)];
    }
    return cost;
  }

  Rows graph_;
  std::span<const double> states_;
  Vec<double> sharing_;  // its powers
  int room_;
  Vec<Node> nodes_;
  Vec<int> parents_;
  Vec<int> boundaries_;
  Vec<int> united_;  // the union that is being made: the vertices whose mark is the stamp
  int united_size_ = 0;
  Vec<u64> mark_;
  u64 stamp_ = 0;
  Vec<int> lower_;  // the children of the vertex that sinks
  Vec<int> upper_;  // and the others of the one that rises
  Vec<int> joined_;
  Vec<int> undo_;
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

}  // namespace

Annealed anneal_tree(Rows graph, Ints order, double sharing, const Annealing& settings) {
  EliminationTree tree(graph, settings.states, sharing);
  if (!tree.build(order))
    return {{order.begin(), order.end()}};
  const auto [parents, cost] = cool(tree, order, settings);
  return {postorder(parents, order), cost};
}

}  // namespace pc
