// Steps that recur, as they do row after row of a lattice, meet mostly the same states each time.
// So their states are numbered once and for all, and their links are kept; a later turn only adds up values.
#pragma once

#include <map>

#include "tables/shard.hpp"

namespace pc {

template <class Key>
class Replays {
 public:
  // All the states that steps of one kind have led to.
  struct Numbering {
    Shard<Key> shard;
    Vec<u32> slots;
    u64 most_links = 1;  // that arrive at any one state
  };

  // The links from the states of one numbering, by a step of one kind.
  struct Script {
    Raw<Link> links;
    Vec<u8> expanded;
  };

  // `describe` is as for Schedule::twins. A step recurs if it and the two before it do, at least four times.
  template <class Describe>
  Replays(const Schedule& schedule, Describe describe) : kinds_(schedule.nodes.size(), -1) {
    Interner steps, runs;
    Vec<int> own(kinds_.size(), -1), times;
    std::vector<int> signature;
    for (int i = 0; i < int(own.size()); ++i) {
      const Node& node = schedule.nodes[i];
      if (node.vertex < 0 || node.left < 0 || node.width < kLeastWidth) continue;
      signature = {node.position, node.width, node.doubles};
      describe(i, signature);
      own[i] = steps.add(signature);
      const int before = schedule.nodes[node.left].left;
      kinds_[i] = runs.add(std::array{own[i], own[node.left], before < 0 ? -1 : own[before]});
      times.resize(runs.size()), ++times[kinds_[i]];
    }
    for (int& kind : kinds_)
      if (kind >= 0 && times[kind] < 4) kind = -1;
  }

  // The node's numbering, or null if it had better be built afresh.
  Numbering* numbering(int node, size_t sources) {
    if (kinds_[node] < 0 || sources < kLeastStates || full_) return nullptr;
    Numbering& found = numberings_[kinds_[node]];
    if (found.slots.empty()) found.shard.reset(sources, found.slots);
    return found.shard.states.size() > 8 * sources ? nullptr : &found;
  }

  Script& script(const Numbering* from, int node) { return scripts_[{from, kinds_[node]}]; }

  // Past its share of memory, it takes no more steps.
  void charge(size_t states, size_t links) {
    bytes_ += states * (sizeof(State<Key>) + sizeof(Row) + 12) + links * sizeof(Link);
    full_ = bytes_ > kMostBytes || (current_control && i64(bytes_) > current_control->memory_limit / 6);
  }

  // Only while no table refers to a numbering.
  void free_if_full() {
    if (full_) numberings_.clear(), scripts_.clear();
  }

 private:
  static constexpr int kLeastWidth = 6;
  static constexpr size_t kLeastStates = 64, kMostBytes = size_t(400) << 20;

  Vec<int> kinds_;
  std::map<int, Numbering> numberings_;
  std::map<std::pair<const Numbering*, int>, Script> scripts_;
  size_t bytes_ = 0;
  bool full_ = false;
};

}  // namespace pc
