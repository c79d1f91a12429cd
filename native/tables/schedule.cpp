#include "tables/schedule.hpp"

#include "interner.hpp"

namespace pc {
namespace {

// What a node costs beside its boundary, and what its signature does, in a Ticker's units.
constexpr u64 kNodeWork = 8;
constexpr u64 kSignatureWork = 16;

// The boundary of the node that is being made.
class Boundary {
 public:
  explicit Boundary(int vertices) : position_of_(vertices, -1) {}

  const Vec<int>& layout() const { return layout_; }
  const Vec<u8>& doubled() const { return doubled_; }

  void load(Ints layout, std::span<const u8> doubled) {
    for (int v : layout_) {
      if (v >= 0)
        position_of_[v] = -1;
    }
    layout_.assign(layout.begin(), layout.end());
    doubled_.assign(doubled.begin(), doubled.end());
    for (size_t p = 0; p < layout_.size(); ++p) {
      if (layout_[p] >= 0)
        position_of_[layout_[p]] = int(p);
    }
  }

  // Returns the vertex's position. A new vertex takes the first that is free.
  int reach(int v, bool already_doubled) {
    if (position_of_[v] >= 0) {
      doubled_[position_of_[v]] = true;
      return position_of_[v];
    }
    const size_t free = std::find(layout_.begin(), layout_.end(), -1) - layout_.begin();
    if (free == layout_.size()) {
      layout_.emplace_back();
      doubled_.emplace_back();
    }
    layout_[free] = v;
    doubled_[free] = already_doubled;
    position_of_[v] = int(free);
    return int(free);
  }

  // Returns the position that the vertex had, or -1.
  int remove(int v) {
    const int position = position_of_[v];
    if (position >= 0) {
      layout_[position] = -1;
      doubled_[position] = false;
      position_of_[v] = -1;
    }
    return position;
  }

 private:
  Vec<int> layout_;
  Vec<u8> doubled_;  // for each position, whether its vertex is reached more than once
  Vec<int> position_of_;
};

// A finished node waits for the time at which the first vertex of its boundary is eliminated. All that wait for one
// time are joined, and the step for that time is their parent.
class Scheduler {
 public:
  Scheduler(Schedule& schedule, Rows reach, Ints order, int most_width)
      : schedule_(schedule),
        reach_(reach),
        order_(order),
        most_width_(most_width),
        end_(int(order.size())),
        time_(reach.size()),
        first_waiting_(end_ + 1, -1),
        boundary_(reach.size()) {
    for (int v = 0; v < reach.size(); ++v)
      time_[v] = end_ + v;
    for (int time = 0; time < end_; ++time)
      time_[order[time]] = time;
  }

  void run() {
    for (int time = 0; time < end_ && !too_wide(); ++time) {
      const int child = join_waiting(time);
      const int step = add_step(child, order_[time]);
      put_to_wait(step);
    }
    join_waiting(end_);
    if (too_wide())
      schedule_.nodes.clear();
  }

 private:
  bool too_wide() const { return schedule_.positions > most_width_; }

  int add_step(int child, int vertex) {
    load_boundary(child);
    const int position = boundary_.remove(vertex);
    later_.clear();
    for (int slot = reach_.start[vertex]; slot < reach_.start[vertex + 1]; ++slot) {
      const int time = time_[reach_.target[slot]];
      if (time > time_[vertex])
        later_.emplace_back(time, slot);
    }
    std::sort(later_.begin(), later_.end());
    for (auto [time, slot] : later_) {
      // A hub would take quadratic time to place, for a schedule that is lost anyway.
      if (int(boundary_.layout().size()) > most_width_)
        break;
      schedule_.moves.target.push_back(slot);
      schedule_.moves.target.push_back(boundary_.reach(reach_.target[slot], false));
    }
    const int size = child < 0 ? 1 : schedule_.nodes[child].size + 1;
    return add_node({.left = child, .vertex = vertex, .position = position, .size = size});
  }

  int add_join(int left, int right) {
    load_boundary(left);
    const Ints layout = schedule_.layout(right);
    for (size_t p = 0; p < layout.size(); ++p) {
      int moved = -1;
      if (layout[p] >= 0)
        moved = boundary_.reach(layout[p], doubled_at(right)[p]);
      schedule_.moves.target.push_back(moved);
    }
    const int size = schedule_.nodes[left].size + schedule_.nodes[right].size;
    return add_node({.left = left, .right = right, .size = size});
  }

  // Gives the node the current boundary and the moves since the last node, and returns its number.
  int add_node(Node node) {
    const Vec<int>& layout = boundary_.layout();
    for (size_t p = 0; p < layout.size(); ++p) {
      node.width += layout[p] >= 0;
      node.doubles += boundary_.doubled()[p];
    }
    schedule_.layouts.target.append(layout.begin(), layout.end());
    doubled_.append(boundary_.doubled().begin(), boundary_.doubled().end());
    schedule_.layouts.end_row();
    schedule_.moves.end_row();
    schedule_.nodes.push_back(node);
    schedule_.positions = std::max(schedule_.positions, int(layout.size()));
    next_waiting_.push_back(-1);
    ticker_.tick(layout.size() + kNodeWork);
    return int(schedule_.nodes.size()) - 1;
  }

  void put_to_wait(int node) {
    int until = end_;
    for (int v : schedule_.layout(node)) {
      if (v >= 0)
        until = std::min(until, time_[v]);
    }
    next_waiting_[node] = first_waiting_[until];
    first_waiting_[until] = node;
  }

  // Joins them from the smallest up, and returns the result, or -1 if none waits. The smaller side of each join goes
  // on the right, as that is the one whose states must move.
  int join_waiting(int time) {
    waiting_.clear();
    for (int node = first_waiting_[time]; node >= 0; node = next_waiting_[node])
      waiting_.push_back(node);
    if (waiting_.empty())
      return -1;
    std::sort(waiting_.begin(), waiting_.end(), [this](int a, int b) { return smaller(a, b); });
    int joined = waiting_[0];
    for (size_t i = 1; i < waiting_.size() && !too_wide(); ++i) {
      int left = waiting_[i];
      int right = joined;
      if (smaller(left, right))
        std::swap(left, right);
      joined = add_join(left, right);
    }
    return joined;
  }

  // Ties go by the boundaries' times, so that parts of the host that look alike get the same nodes.
  bool smaller(int a, int b) const {
    const Node& x = schedule_.nodes[a];
    const Node& y = schedule_.nodes[b];
    if (x.width != y.width)
      return x.width < y.width;
    if (x.size != y.size)
      return x.size < y.size;
    auto time_of = [this](int v) { return v < 0 ? -1 : time_[v]; };
    return std::ranges::lexicographical_compare(schedule_.layout(a), schedule_.layout(b), {}, time_of, time_of);
  }

  std::span<const u8> doubled_at(int node) const {
    return {doubled_.data() + schedule_.layouts.start[node], schedule_.layout(node).size()};
  }

  void load_boundary(int node) {
    if (node < 0)
      boundary_.load({}, {});
    else
      boundary_.load(schedule_.layout(node), doubled_at(node));
  }

  Schedule& schedule_;
  Rows reach_;
  Ints order_;
  int most_width_;
  int end_;                 // the time after the last elimination
  Vec<int> time_;           // for each vertex; from `end_` on for those that stay
  Vec<int> first_waiting_;  // for each time, a list of nodes
  Vec<int> next_waiting_;
  Vec<u8> doubled_;  // beside the schedule's layouts
  Boundary boundary_;
  Vec<int> waiting_;
  Vec<std::pair<int, int>> later_;  // (time, slot)
  Ticker ticker_;
};

}  // namespace

Schedule::Schedule(Rows reach, Ints order, int most_width) : vertices(reach.size()) {
  Scheduler(*this, reach, order, most_width).run();
}

Vec<int> Schedule::inner_edges(Rows graph) const {
  Vec<int> edges(nodes.size(), 0);
  Vec<int> last_seen(vertices, -1);
  Ticker ticker;
  for (int node = 0; node < int(nodes.size()); ++node) {
    const Ints boundary = layout(node);
    for (int v : boundary) {
      if (v < 0)
        continue;
      if (size_t(graph.degree(v)) <= boundary.size()) {
        for (int u : graph[v])
          edges[node] += last_seen[u] == node;
      } else {
        for (int u : boundary)
          edges[node] += u >= 0 && last_seen[u] == node && graph.slot(v, u) >= 0;
      }
      last_seen[v] = node;
    }
    ticker.tick(boundary.size() + kNodeWork);
  }
  return edges;
}

Vec<int> Schedule::twins(StepSignature append_signature) const {
  Vec<int> twin(nodes.size());
  auto twin_of = [&](int child) { return child < 0 ? -1 : twin[child]; };
  Interner signatures;
  Vec<int> first_with_signature;
  Vec<int> signature;
  Ticker ticker;
  for (int i = 0; i < int(nodes.size()); ++i) {
    const Node& node = nodes[i];
    const bool leaves_room_for_twin = 2 * node.size <= vertices;
    if (!leaves_room_for_twin) {
      twin[i] = i;
      continue;
    }
    signature = {twin_of(node.left), twin_of(node.right), node.position};
    if (node.is_join())
      signature.append(join_moves(i).begin(), join_moves(i).end());
    else
      append_signature(i, signature);
    const size_t id = signatures.add(signature);
    if (id == first_with_signature.size())
      first_with_signature.push_back(i);
    twin[i] = first_with_signature[id];
    ticker.tick(kSignatureWork);
  }
  return twin;
}

}  // namespace pc
