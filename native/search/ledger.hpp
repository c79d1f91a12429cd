// Books the copies that a weighted search meets.
//
// A copy is a stack of elements: host vertices, and slots, which are numbered after them. Products and credits are
// worked out only for the part of the stack that a copy has reached, so a dead end costs neither.
// Every number is in two's complement, and wraps at `limbs`.
#pragma once

#include "host.hpp"
#include "interner.hpp"
#include "limbs.hpp"
#include "search/program.hpp"

namespace pc::search {

using Longs = std::span<const i64>;

// What a query asks of its copies beyond their pattern.
struct Terms {
  enum Goal { kBySize, kByWeight, kLightest, kByElement, kByShare, kSelect, kList };

  Goal goal;
  Ints roots;
  i64 low;  // the range of weights, ends included
  i64 high;
  Longs least_rest;  // by the number of vertices placed: the rest of a copy weighs at least this
  Longs most_rest;   // and at most this
  int forced;        // edges, or arcs, that a copy must meet
  Ints opposite;     // by slot; empty unless direction counts
  int limbs;
  int factor_limbs;
  std::span<const u64> factors;      // by element; empty if all are 1
  std::span<const u64> multipliers;  // by size, each of `limbs`; empty if all are 1
  bool sized;                        // whether kBySize tells sizes apart
  Rows zone_regions;
  Ints fewest_inside;  // by region
  Ints most_inside;
};

class Ledger {
 public:
  Ledger(const Host& host, const Terms& terms);

  const Terms& terms() const { return terms_; }
  size_t height() const { return height_; }

  // Whether a copy may still come of so many vertices with this weight.
  bool in_reach(i64 weight, int placed) const {
    return (weight + terms_.least_rest[placed] <= terms_.high) & (weight + terms_.most_rest[placed] >= terms_.low);
  }

  // False if a region overflows; the vertex is pushed either way.
  bool push_vertex(int v) {
    push(v);
    return inside_.empty() || enter_regions(v);
  }

  // An edge of the pattern lands on this slot, and has this kind as seen from the slot's row.
  void push_edge(int slot, int kind) {
    const bool directed = !terms_.opposite.empty();
    if (!directed || (kind & Host::kOut))
      push(host_.size() + slot);
    if (directed && (kind & Host::kIn))
      push(host_.size() + terms_.opposite[slot]);
  }

  Ints above(size_t height) const { return Ints(stack_).subspan(height, height_ - height); }

  void pop_to(size_t height) {
    if (height < settled_ || !inside_.empty())
      unsettle(height);
    height_ = height;
  }

  bool accepts(i64 weight, int forced) const {
    return terms_.low <= weight && weight <= terms_.high && forced == terms_.forced;
  }

  // Books the copy on the stack, unless a region is short of vertices. kByShare books it under `root` and `share`.
  // If it only counts, it takes several copies at once.
  void book(int size, i64 weight, int root, int share, u64 copies);

  // Whether a copy's elements matter; and whether its size and weight do not either.
  bool reads_stack() const { return reads_stack_; }
  bool only_counts() const { return only_counts_; }

  // For kSelect: the ascending numbers, below the sum of the products, whose copies are wanted.
  void want(std::span<const u64> indices) {
    wanted_.assign(indices.begin(), indices.end());
    std::ranges::fill(total_, 0);
  }

  // For copies that their vertices do not determine.
  void list_slots_too() { lists_slots_ = true; }

  // Whether the search may pause, as enough copies are listed or selected.
  bool has_enough(size_t most) const { return listed_ >= most; }

  // Each hands over what has been booked. Keys are rows of equal length, and each has a sum.
  Vec<i64> take_keys() { return std::move(keys_); }
  Vec<u64> take_sums() { return std::move(sums_); }
  // For each copy: its size, and then its vertices in the order of placing.
  // With slots, it is its size, the number of its elements, and those.
  Vec<int> take_copies();

 private:
  void push(int element) {
    if (height_ == stack_.size()) [[unlikely]]
      stack_.resize(2 * height_ + 1);
    stack_[height_] = element;
    ++height_;
  }

  bool enter_regions(int v);
  void settle();
  void unsettle(size_t height);
  const u64* value(int size);
  u64* sum_for_key();
  void list(int size);

  Host host_;
  Terms terms_;
  size_t limbs_;
  bool reads_stack_;
  bool only_counts_;
  bool lists_slots_ = false;
  Vec<int> stack_;
  size_t height_ = 0;
  size_t settled_ = 0;       // so many elements have their products and earlier totals
  Vec<u64> products_;        // by height
  Vec<u64> earlier_totals_;  // by height: the total before the first copy with that element
  Vec<u64> total_;
  Vec<u64> scratch_;
  Vec<int> inside_;  // by region
  Vec<i64> key_;
  Vec<int> key_halves_;
  Interner known_keys_;
  size_t last_key_ = 0;
  Vec<i64> keys_;
  Vec<u64> sums_;  // by key, or by element
  Vec<u64> wanted_;
  Vec<int> copies_;
  size_t listed_ = 0;
  Ticker ticker_;
};

}  // namespace pc::search
