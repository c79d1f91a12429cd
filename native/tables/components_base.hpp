// What the spec in components.cpp knows of each table before it sees a state, and what its choices mean.
#pragma once

#include "tables/blocks.hpp"
#include "tables/specs.hpp"

namespace pc {

// A choice is the set of positions to which the vertex takes an edge, or else an item.
constexpr int kMostBlockPositions = 30;
constexpr u32 kStartsForward = u32(1) << kMostBlockPositions;  // the lowest edge does, and so a second one does not
constexpr u32 kItemChoice = u32(1) << 31;                      // with the item's number
constexpr u32 kInEarlierItem = ~u32(0);

// The part of the spec that does not depend on its type of key. What runs once for a table is compiled for size.
class ComponentsBase {
 public:
  ComponentsBase(const Problem& problem, Types types, const ComponentRules& rules, int hand)
      : problem_(problem), types_(types), rules_(rules), hand_(hand) {
    const bool watches_degrees = (rules.fatal | rules.noted) & kHasBranch;
    back_ = watches_degrees ? BlockCode::kBack : 0;
    front_ = rules.oriented ? BlockCode::kFront : back_;
  }

  [[gnu::cold]] void signature(int node, Vec<int>& out) const {
    // Items, and edges within the boundary, are no part of a signature.
    if (rules_.decides_early || !rules_.items.types.empty())
      return out.push_back(node);
    const Reached reached = problem_.schedule->reached(node);
    for (int i = 0; i < reached.size(); ++i) {
      out.push_back(reached.position(i));
      out.push_back(problem_.host.kind(reached.slot(i)));
    }
  }

  [[gnu::cold]] void prepare(Upcoming table) {
    const Node& node = problem_.schedule->nodes[table.node];
    layout_ = problem_.schedule->layout(table.node);
    in_left_ = positions_also_in(node.left);
    inner_edges_.clear();
    if (node.is_join())
      prepare_join(table.node);
    else
      prepare_step(node);
  }

  // Pairs: the vertex with itself, each edge in its direction, and -1 with an item.
  [[gnu::cold]] void describe(int node, u32 choice, Vec<int>& out) const {
    auto append = [&](int first, int second) {
      out.push_back(first);
      out.push_back(second);
    };
    const int vertex = problem_.schedule->nodes[node].vertex;
    if (choice == kInEarlierItem)
      return;
    if (choice & kItemChoice)
      return append(-1, int(choice - kItemChoice));
    append(vertex, vertex);
    for_edges(node, choice, [&](int other, bool forward) { forward ? append(vertex, other) : append(other, vertex); });
  }

  // The parts are the slots taken backward, the slots taken forward, the items, and each vertex's place in an item.
  [[gnu::cold]] void parts(int node, u32 choice, Vec<int>& out) const {
    const int vertex = problem_.schedule->nodes[node].vertex;
    const int slots = int(problem_.host.target.size());
    if (choice == kInEarlierItem)
      return out.push_back(2 * slots + int(rules_.items.types.size()) + vertex);
    if (choice & kItemChoice)
      return out.push_back(2 * slots + int(choice - kItemChoice));
    auto append = [&](int other, bool forward) { out.push_back(forward * slots + problem_.host.slot(vertex, other)); };
    for_edges(node, choice, append);
  }

 protected:
  // From the step's vertex to a later one.
  struct Edge {
    int position;
    bool leads[2];  // whether it may be taken backward, and forward
  };

  // Between two positions.
  struct InnerEdge {
    int first;
    int second;
    bool usable;
    bool seen_twice;  // by both sides of a join
  };

  struct Item {
    u32 used;
    u32 denied;  // to all others, beside the used ones
    Move move;
  };

  Move finishing(int type, u32 choice) const {
    return {.uses = true, .grows = type == 0, .choice = choice, .tally = types_.tally(type)};
  }

  // The first sort that has such components, or if they may still grow, larger ones.
  const ComponentSort* sort_for(BlockNote note, int vertices, bool may_grow) const {
    for (const ComponentSort& sort : rules_.sorts) {
      if (!(sort.forbidden & note) && vertices <= sort.high && (may_grow || vertices >= sort.low))
        return &sort;
    }
    return nullptr;
  }

  Problem problem_;
  Types types_;
  ComponentRules rules_;
  int hand_;
  u8 back_;  // what an edge adds to the code of the vertex after it, and of the one before
  u8 front_;

  // Of the table that is being built.
  Ints layout_;
  u32 in_left_ = 0;
  u32 in_right_ = 0;
  Vec<InnerEdge> inner_edges_;  // if it decides early: the new ones, and those seen twice

  // Of its vertex, if it is a step's.
  int own_position_ = -1;
  bool may_be_member_ = false;
  Vec<Edge> edges_;
  Vec<Item> items_;
  Vec<int> new_positions_;

 private:
  template <class Visit>
  void for_edges(int node, u32 choice, Visit visit) const {
    bool forward = choice & kStartsForward;
    for (u32 bits = choice & ~kStartsForward; bits; bits &= bits - 1) {
      visit(problem_.schedule->layout(node)[std::countr_zero(bits)], forward);
      forward = rules_.oriented && !forward;
    }
  }

  u32 positions_also_in(int child) const {
    const Ints before = child < 0 ? Ints{} : problem_.schedule->layout(child);
    u32 positions = 0;
    for (size_t p = 0; p < before.size(); ++p)
      positions |= u32(before[p] >= 0 && before[p] == layout_[p]) << p;
    return positions;
  }

  u32 positions_of(Ints vertices) const {
    u32 positions = 0;
    for (size_t p = 0; p < layout_.size(); ++p)
      positions |= u32(std::find(vertices.begin(), vertices.end(), layout_[p]) != vertices.end()) << p;
    return positions;
  }

  bool usable(int kind, int slot) const { return problem_.rules.edge(kind, problem_.host.kind(slot)); }
  int slot_to(int vertex, int position) const {
    return layout_[position] < 0 ? -1 : problem_.host.slot(vertex, layout_[position]);
  }

  void add_inner_edges(int vertex, int position, u32 others, bool seen_twice) {
    for (u32 bits = others; bits; bits &= bits - 1) {
      const int other = std::countr_zero(bits);
      if (const int slot = slot_to(vertex, other); slot >= 0)
        inner_edges_.push_back({position, other, usable(rules_.forward, slot), seen_twice});
    }
  }

  void prepare_step(const Node& node) {
    own_position_ = node.position;
    may_be_member_ = problem_.rules.vertex(0, problem_.host.colour(node.vertex));
    edges_.clear();
    for (int p = 0; p < int(layout_.size()); ++p) {
      if (const int slot = slot_to(node.vertex, p); slot >= 0)
        edges_.push_back({p, {usable(rules_.backward, slot), rules_.oriented && usable(rules_.forward, slot)}});
    }
    items_.clear();
    for (int item : rules_.items.starting[node.vertex])
      items_.push_back(item_of(item));
    if (rules_.decides_early)
      list_new_positions(node);
  }

  Item item_of(int item) const {
    const u32 used = positions_of(rules_.items.vertices[item]);
    u32 denied = 0;
    for (int v : problem_.rules.induced ? rules_.items.vertices[item] : Ints{})
      denied |= positions_of(problem_.host[v]);
    return {used, denied & ~used, finishing(rules_.items.types[item], kItemChoice + item)};
  }

  // Each new position has its edges to the old ones and to the new ones before it. The hand comes last.
  void list_new_positions(const Node& node) {
    new_positions_.clear();
    u32 known = in_left_;
    for (int p = 0; p < int(layout_.size()); ++p) {
      if (layout_[p] < 0 || (in_left_ >> p & 1))
        continue;
      new_positions_.push_back(p);
      add_inner_edges(layout_[p], p, known, false);
      if (const int slot = slot_to(node.vertex, p); slot >= 0 && node.position >= 0)
        inner_edges_.push_back({p, hand_, usable(rules_.forward, slot), false});
      known |= u32(1) << p;
    }
    if (node.position < 0) {
      new_positions_.push_back(hand_);
      add_inner_edges(node.vertex, hand_, known, false);
    }
  }

  void prepare_join(int node) {
    in_right_ = 0;
    for (int p : problem_.schedule->join_moves(node))
      in_right_ |= p < 0 ? 0 : u32(1) << p;
    for (u32 bits = rules_.decides_early ? in_right_ : 0; bits; bits &= bits - 1) {
      const int p = std::countr_zero(bits);
      if (!(in_left_ >> p & 1))
        add_inner_edges(layout_[p], p, in_left_ & ~in_right_, false);
      else if (rules_.fatal & kHasCycle)
        add_inner_edges(layout_[p], p, in_left_ & bits, true);
    }
  }
};

}  // namespace pc
