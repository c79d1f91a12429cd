#include "graph/embedding.hpp"

#include <utility>

namespace pc {
namespace {

constexpr int kNone = -1;

// An arc is the slot by which a depth-first search first meets an edge: down a tree edge, or up a back edge.
class LeftRight {
 public:
  explicit LeftRight(Rows graph) : graph_(graph), vertices_(graph.size()), arcs_(graph.target.size()) {
    for (int root = 0; root < graph.size(); ++root)
      if (vertices_[root].height == kNone)
        orient_from(root);
  }

  bool test() {
    sort_arcs();
    return std::all_of(roots_.begin(), roots_.end(), [&](int root) { return test_from(root); });
  }

  // Only after a test that passed.
  Embedding embedding() {
    for (int arc : leaving_)
      arcs_[arc].nesting *= side_of(arc);
    sort_arcs();
    twin_ = twin_slots(graph_);
    next_.resize(arcs_.size());
    previous_.resize(arcs_.size());
    block_.resize(arcs_.size());
    for (int root : roots_)
      embed_from(root);
    return {true, std::move(next_), std::move(block_)};
  }

 private:
  struct Vertex {
    int height = kNone;
    int parent = kNone;
    int entry = kNone;  // the tree arc from its parent
    int first = 0;      // its arcs are leaving_[first] up to leaving_[end]
    int end = 0;
    int at = 0;        // how far the running search has come in them
    int left = kNone;  // the slots beside which the back edges from the current child go
    int right = kNone;
  };
  struct Arc {
    int low = kNone;  // the least height that a back edge returns to from here, or none if the slot is no arc
    int second_low = 0;
    int nesting = 0;
    int side = 1;  // -1 if it lies on the other side than `reference`
    int reference = kNone;
    int lowest_return = kNone;
    int stack_height = 0;  // of the conflicts, when the search came here
  };
  // Back edges that must lie on one side, linked from the highest return to the lowest by their references.
  struct Interval {
    int low = kNone;
    int high = kNone;

    bool empty() const { return high == kNone; }
  };
  // Two intervals that must lie on opposite sides.
  struct Conflict {
    Interval left, right;
  };

  int head(int arc) const { return graph_.target[arc]; }
  bool is_tree_arc(int arc) const { return vertices_[head(arc)].entry == arc; }

  void orient_from(int root) {
    roots_.push_back(root);
    vertices_[root].height = 0;
    for (int v = root; v != kNone;) {
      Vertex& here = vertices_[v];
      if (here.at == graph_.degree(v)) {
        list_arcs(v);
        if (here.parent != kNone)
          pass_low_points_up(here.entry, vertices_[here.parent]);
        v = here.parent;
        continue;
      }
      const int slot = graph_.start[v] + here.at++;
      Vertex& there = vertices_[head(slot)];
      if (there.height == kNone) {
        there = {here.height + 1, v, slot};
        arcs_[slot] = {here.height, here.height};
        v = head(slot);
      } else if (there.height < here.height - 1) {
        arcs_[slot] = {there.height, here.height};
        pass_low_points_up(slot, here);
      }
    }
  }

  void list_arcs(int v) {
    vertices_[v].first = int(leaving_.size());
    for (int slot = graph_.start[v]; slot < graph_.start[v + 1]; ++slot)
      if (arcs_[slot].low != kNone)
        leaving_.push_back(slot);
    vertices_[v].end = int(leaving_.size());
  }

  void pass_low_points_up(int slot, const Vertex& tail) {
    Arc& arc = arcs_[slot];
    const bool chordal = arc.second_low < tail.height;
    arc.nesting = 2 * arc.low + chordal;
    if (tail.entry == kNone)
      return;
    Arc& above = arcs_[tail.entry];
    if (arc.low == above.low)
      above.second_low = std::min(above.second_low, arc.second_low);
    else if (arc.low < above.low)
      above.second_low = std::min(above.low, arc.second_low);
    else
      above.second_low = std::min(above.second_low, arc.low);
    above.low = std::min(above.low, arc.low);
  }

  // Also makes ready for a new search.
  void sort_arcs() {
    auto outer = [&](int a, int b) { return std::pair(arcs_[a].nesting, a) < std::pair(arcs_[b].nesting, b); };
    for (Vertex& vertex : vertices_) {
      if (vertex.end - vertex.first > 1)
        std::sort(leaving_.begin() + vertex.first, leaving_.begin() + vertex.end, outer);
      vertex.at = vertex.first;
    }
  }

  bool test_from(int root) {
    for (int v = root;;) {
      const Vertex& here = vertices_[v];
      if (here.at < here.end) {
        const int arc = leaving_[here.at];
        arcs_[arc].stack_height = int(conflicts_.size());
        if (is_tree_arc(arc)) {
          v = head(arc);
          continue;
        }
        arcs_[arc].lowest_return = arc;
        conflicts_.push_back({{}, {arc, arc}});
      } else if (v == root) {
        return true;
      } else {
        v = here.parent;
        leave(here.entry, v);
      }
      if (!settle_arc(vertices_[v]))
        return false;
    }
  }

  // The search is through with a vertex's current arc.
  bool settle_arc(Vertex& tail) {
    const bool is_first = tail.at == tail.first;
    const int arc = leaving_[tail.at++];
    if (arcs_[arc].low >= tail.height)
      return true;
    if (!is_first)
      return constrain(arc, tail.entry);
    arcs_[tail.entry].lowest_return = arcs_[arc].lowest_return;
    return true;
  }

  bool clashes(const Interval& interval, int arc) const {
    return !interval.empty() && arcs_[interval.high].low > arcs_[arc].low;
  }

  void extend(Interval& interval, const Interval& lower) {
    if (lower.empty())
      return;
    if (interval.empty())
      interval.high = lower.high;
    else
      arcs_[interval.low].reference = lower.high;
    interval.low = lower.low;
  }

  Conflict pop_conflict() {
    const Conflict top = conflicts_.back();
    conflicts_.pop_back();
    return top;
  }

  // An arc's own back edges go to one side, and those of its earlier siblings that return higher to the other.
  bool constrain(int arc, int entry) {
    Conflict merged;
    while (int(conflicts_.size()) > arcs_[arc].stack_height) {
      Conflict own = pop_conflict();
      if (!own.left.empty())
        std::swap(own.left, own.right);
      if (!own.left.empty())
        return false;
      if (arcs_[own.right.low].low > arcs_[entry].low)
        extend(merged.right, own.right);
      else
        arcs_[own.right.low].reference = arcs_[entry].lowest_return;
    }
    while (!conflicts_.empty() && (clashes(conflicts_.back().left, arc) || clashes(conflicts_.back().right, arc))) {
      Conflict earlier = pop_conflict();
      if (clashes(earlier.right, arc))
        std::swap(earlier.left, earlier.right);
      if (clashes(earlier.right, arc))
        return false;
      extend(merged.right, earlier.right);
      extend(merged.left, earlier.left);
    }
    if (!merged.left.empty() || !merged.right.empty())
      conflicts_.push_back(merged);
    return true;
  }

  int lowest(const Conflict& conflict) const {
    if (conflict.left.empty())
      return arcs_[conflict.right.low].low;
    if (conflict.right.empty())
      return arcs_[conflict.left.low].low;
    return std::min(arcs_[conflict.left.low].low, arcs_[conflict.right.low].low);
  }

  void drop_returns_to(int v, Interval& interval, const Interval& opposite) {
    while (!interval.empty() && head(interval.high) == v)
      interval.high = arcs_[interval.high].reference;
    if (interval.empty() && interval.low != kNone) {
      arcs_[interval.low].reference = opposite.low;
      arcs_[interval.low].side = -1;
      interval.low = kNone;
    }
  }

  // Going back up a tree arc ends the back edges into its tail. The arc takes the side of its highest other one.
  void leave(int arc, int tail) {
    const int height = vertices_[tail].height;
    while (!conflicts_.empty() && lowest(conflicts_.back()) == height) {
      const Conflict ended = pop_conflict();
      if (ended.left.low != kNone)
        arcs_[ended.left.low].side = -1;
    }
    if (conflicts_.empty())
      return;
    auto& [left, right] = conflicts_.back();
    drop_returns_to(tail, left, right);
    drop_returns_to(tail, right, left);
    if (arcs_[arc].low < height) {
      const bool left_is_higher = !left.empty() && (right.empty() || arcs_[left.high].low > arcs_[right.high].low);
      arcs_[arc].reference = left_is_higher ? left.high : right.high;
    }
  }

  int side_of(int arc) {
    for (int link = arc; arcs_[link].reference != kNone; link = arcs_[link].reference)
      chain_.push_back(link);
    for (; !chain_.empty(); chain_.pop_back()) {
      Arc& link = arcs_[chain_.back()];
      link.side *= arcs_[link.reference].side;
      link.reference = kNone;
    }
    return arcs_[arc].side;
  }

  void insert_after(int anchor, int slot) {
    next_[slot] = next_[anchor];
    previous_[slot] = anchor;
    previous_[next_[anchor]] = slot;
    next_[anchor] = slot;
  }

  // The edge to the parent, then the arcs in order. The back edges that end here join later.
  void start_rotation(const Vertex& vertex) {
    int last = vertex.entry == kNone ? kNone : twin_[vertex.entry];
    if (last != kNone)
      next_[last] = previous_[last] = last;
    for (int i = vertex.first; i < vertex.end; ++i) {
      const int slot = leaving_[i];
      if (last == kNone)
        next_[slot] = previous_[slot] = slot;
      else
        insert_after(last, slot);
      last = slot;
    }
  }

  void embed_from(int root) {
    start_rotation(vertices_[root]);
    for (int v = root; v != kNone;) {
      Vertex& here = vertices_[v];
      if (here.at == here.end) {
        v = here.parent;
        continue;
      }
      const int arc = leaving_[here.at++];
      const bool opens_block = arcs_[arc].low >= here.height;
      block_[arc] = block_[twin_[arc]] = opens_block ? arc : block_[here.entry];
      Vertex& there = vertices_[head(arc)];
      if (is_tree_arc(arc)) {
        here.left = here.right = arc;
        start_rotation(there);
        v = head(arc);
      } else if (arcs_[arc].side == 1) {
        insert_after(there.right, twin_[arc]);
      } else {
        insert_after(previous_[there.left], twin_[arc]);
        there.left = twin_[arc];
      }
    }
  }

  Rows graph_;
  Vec<Vertex> vertices_;
  Vec<Arc> arcs_;
  Vec<Conflict> conflicts_;
  Vec<int> roots_, leaving_, chain_, twin_, next_, previous_, block_;
};

}  // namespace

bool is_planar(Rows graph) { return LeftRight(graph).test(); }

Embedding embed(Rows graph) {
  LeftRight search(graph);
  return search.test() ? search.embedding() : Embedding();
}

Vec<int> twin_slots(Rows graph) {
  // Rows are sorted, so the slots that name a vertex come in the order of its own row.
  Vec<int> unmatched(graph.start.begin(), graph.start.end());
  Vec<int> twin(graph.target.size());
  for (size_t slot = 0; slot < twin.size(); ++slot)
    twin[slot] = unmatched[graph.target[slot]]++;
  return twin;
}

OwnedRows cycles_of(Ints permutation) {
  OwnedRows cycles;
  Vec<u8> seen(permutation.size());
  for (size_t first = 0; first < permutation.size(); ++first) {
    if (seen[first])
      continue;
    for (int element = int(first); !seen[element]; element = permutation[element]) {
      seen[element] = true;
      cycles.target.push_back(element);
    }
    cycles.end_row();
  }
  return cycles;
}

}  // namespace pc
