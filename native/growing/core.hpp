// The core is the copy so far. A vertex outside it has some number of ways to be attached, by the edges to the core
// that are still open, and those with any make the frontier. Each in turn is attached, and then its edges are closed.
#pragma once

#include "growing/growing.hpp"
#include "growing/patch.hpp"

namespace pc::growing {

// A vertex's mark is 0 if it cannot be added, and otherwise kAlive plus its ways. So one sum over a row gives both
// the number of such neighbours and all their ways.
constexpr i64 kAlive = i64(1) << 32;

constexpr int kWorthAPatch = 5;  // vertices still to add

// By a vertex's number in a patch.
constexpr auto kBits = [] {
  std::array<u128, Patch::kRoom + 2> bits{};
  for (int i = 0; i < Patch::kRoom; ++i)
    bits[i + 1] = u128(1) << i;
  return bits;
}();

inline i64 ways_of(i64 marks) { return u32(marks); }

// What counting and crediting share.
class Core {
 protected:
  Core(Rows host, const Seedbed& seedbed, int first_place)
      : host_(host),
        seedbed_(seedbed),
        is_tree_(seedbed.acyclic && !seedbed.induced),
        is_set_(seedbed.induced && !seedbed.acyclic),
        overlap_(seedbed.induced ? -2 - seedbed.acyclic : !seedbed.acyclic),
        marks_(host.size(), kAlive),
        numbers_(is_set_ ? host.size() : 0) {
    marks_.back() = 0;
    for (; closed_ < first_place; ++closed_)
      marks_[seedbed.roots[closed_]] = 0;
    degrees_.resize(is_tree_ ? host.size() : 0);
    for (size_t v = 0; v < degrees_.size(); ++v)
      degrees_[v] = int(row_sum(int(v)) >> 32);
  }

  // A vertex is inert if it has one way and attaching it changes no other. Any of those may be added at the end.
  struct Node {
    int begin = 0;  // of the frontier that is still to be tried
    int end = 0;
    int changes = 0;
    int inert = 0;
    i64 ways = 0;
    i64 pairs = 0;  // with the square of `ways`, twice the number of ways to add two vertices
  };

  struct Change {
    int vertex;
    i64 mark;  // before
  };

  // Takes the next root out of all later copies.
  void close_root() {
    marks_[seedbed_.roots[closed_]] = 0;
    change_degrees(seedbed_.roots[closed_], -1);
    ++closed_;
  }

  void make_room(const Node& node, int more) {
    const size_t needed = size_t(std::max(node.end, node.changes)) + more + 1;
    if (needed > frontier_.size()) [[unlikely]] {
      frontier_.resize(2 * needed);
      inert_.resize(2 * needed);
      changes_.resize(2 * needed);
    }
  }

  template <class Visit>
  void each_neighbour(int v, Visit visit) {
    const int* const end = host_.target.data() + host_.start[v + 1];
    const int* at = host_.target.data() + host_.start[v];
    do {
#pragma GCC unroll 4
      for (int i = 0; i < kBlock; ++i)
        visit(at[i]);
      at += kBlock;
    } while (at != end);
  }

  template <class Visit>
  void each_slot(int v, Visit visit) {
    const int* const target = host_.target.data();
    const size_t end = host_.start[v + 1];
    size_t slot = host_.start[v];
    do {
#pragma GCC unroll 4
      for (int i = 0; i < kBlock; ++i)
        visit(slot + i, target[slot + i]);
      slot += kBlock;
    } while (slot != end);
  }

  i64 row_sum(int v) {
    i64 sum = 0;
    each_neighbour(v, [&](int w) { sum += marks_[w]; });
    return sum;
  }

  void change_degrees(int v, int change) {
    if (is_tree_)
      each_neighbour(v, [&](int w) { degrees_[w] += change; });
  }

  // What the edges from a vertex with so many ways, to neighbours with these marks, add to the ways to add two.
  i64 with_row(i64 marks, i64 ways) const { return ways * for_each_way(marks) + ways_of(marks); }
  i64 for_each_way(i64 marks) const { return (marks >> 32) + overlap_ * ways_of(marks); }

  // The mark of a vertex that gains an edge to the core.
  i64 linked(i64 mark) const {
    if (seedbed_.induced)
      return mark == kAlive ? kAlive + 1 : 0;
    return mark + 1 + (seedbed_.acyclic ? 0 : ways_of(mark));
  }

  void undo(int from, int to) {
    while (to > from) {
      --to;
      marks_[changes_[to].vertex] = changes_[to].mark;
    }
  }

  static u64 ways_to_add_two(const Node& node) { return u64(node.ways * node.ways + node.pairs) / 2; }

  static u128 below(int bits) { return (u128(1) << bits) - 1; }

  // For connected sets. Gives the number of its vertices, or 0 if they are too many. They keep their `numbers_`
  // until the patch is lifted.
  [[gnu::noinline]] int lay_patch(const Node& node, int rest) {
    int size = node.end - node.begin;
    if (size >= Patch::kRoom || node.inert >= Patch::kMostInert)
      return 0;
    int* const listed = listed_.data();
    int* const numbers = numbers_.data();  // from 1, or 0 outside the patch
    for (int i = 0; i < size; ++i) {
      listed[i] = frontier_[node.begin + i];
      numbers[listed[i]] = i + 1;
    }
    int next = 0;
    for (int layer = 1; layer < rest; ++layer) {
      const bool is_last = layer + 1 == rest;
      for (const int end = size; next < end && size <= Patch::kRoom; ++next) {
        u128 row = 0;
        int beyond = 0;
        each_neighbour(listed[next], [&](int w) {
          const bool is_new = (marks_[w] == kAlive) & !numbers[w];
          if (is_last) {
            beyond += is_new;
          } else if (is_new && size <= Patch::kRoom) {
            listed[size] = w;
            ++size;
            numbers[w] = size;
          }
          row |= kBits[numbers[w]];
        });
        patch_.rows[next] = row;
        patch_.beyond[next] = beyond;
      }
    }
    work_ += kBlock * next;
    if (size <= Patch::kRoom)
      return size;
    lift_patch(size);
    return 0;
  }

  void lift_patch(int size) {
    for (int i = 0; i < size; ++i)
      numbers_[listed_[i]] = 0;
  }

  const Rows host_;
  const Seedbed seedbed_;
  const bool is_tree_;  // and not induced
  const bool is_set_;   // connected and induced
  // Two adjacent vertices with a and b ways can be added in a * b + a + b + overlap_ * a * b ways.
  const i64 overlap_;
  Vec<i64> marks_;
  Vec<int> degrees_;  // for trees: the neighbours that can be added
  Vec<int> numbers_;
  Vec<int> frontier_;
  Vec<int> inert_;
  Vec<Change> changes_;
  int closed_ = 0;  // roots
  u64 work_ = 0;
  Patch patch_;
  std::array<int, Patch::kRoom + 1> listed_;  // its vertices
  Ticker ticker_;
  Ticker patch_ticker_;
};

}  // namespace pc::growing
