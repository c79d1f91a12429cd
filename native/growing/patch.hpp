// Counts connected vertex sets within a part of the host that is small enough for its sets to be machine words.
#pragma once

#include <array>

#include "dispatch.hpp"
#include "growing/numbers.hpp"

namespace pc::growing {

// The frontier and the layers beyond it, but for the last, whose vertices are only counted.
struct Patch {
  static constexpr int kRoom = 128;
  static constexpr int kMostInert = 1 << 20;  // so that the ways to add three fit in a word

  std::array<u128, kRoom> rows;
  std::array<int, kRoom> beyond;  // neighbours in the last layer
};

inline int size(u64 set) { return std::popcount(set); }
inline int size(u128 set) { return size(u64(set)) + size(u64(set >> 64)); }

// The least member, of a set that has one.
inline int first(u64 set) { return __builtin_ctzll(set); }
inline int first(u128 set) {
  const bool is_high = !u64(set);
  return first(is_high ? u64(set >> 64) : u64(set)) + 64 * is_high;
}

template <class Set>
class PatchCounter {
 public:
  PatchCounter(const Patch& patch, Ticker& ticker) : patch_(patch), ticker_(ticker) {}

  // The ways to add `rest` vertices, 4 or more. There are so many `inert` ones in the frontier besides.
  u128 count(Set frontier, Set unseen, int inert, int rest) {
    u128 total = 0;
    if (rest == 4) {
      dispatch([&] {
        inert = each_child(frontier, unseen, inert,
                           [&](Set after, Set left, int so_far) { total += count_three(after, left, so_far); });
      });
    } else {
      ticker_.tick(Patch::kRoom);
      inert = each_child(frontier, unseen, inert, [&](Set after, Set left, int so_far) {
        total = plus(total, count(after, left, so_far, rest - 1));
      });
    }
    return inert < rest ? total : plus(total, binomial(inert, rest));
  }

 private:
  Set row(int v) const { return Set(patch_.rows[v]); }

  template <class Visit>
  int each_child(Set frontier, Set unseen, int inert, Visit visit) const {
    while (frontier) {
      const Set fresh = row(first(frontier)) & unseen;
      frontier &= frontier - 1;
      if (fresh)
        visit(frontier | fresh, unseen ^ fresh, inert);
      else
        ++inert;
    }
    return inert;
  }

  // Either all three are in the frontier, or v is the first there that has an unseen neighbour w among them.
  // The third is then in the frontier, or another such neighbour, or reached only from w.
  u64 count_three(Set frontier, Set unseen, int inert) const {
    const u64 ways = size(frontier) + inert;
    u64 total = ways * (ways - 1) * (ways - 2) / 6;
    while (frontier) {
      Set fresh = row(first(frontier)) & unseen;
      frontier &= frontier - 1;
      const Set left = unseen ^ fresh;
      for (u64 others = ways - 1; fresh; fresh &= fresh - 1, ++others) {
        const int w = first(fresh);
        total += others - size(row(w) & frontier) + size(row(w) & left) + patch_.beyond[w];
      }
    }
    return total;
  }

  const Patch& patch_;
  Ticker& ticker_;
};

}  // namespace pc::growing
