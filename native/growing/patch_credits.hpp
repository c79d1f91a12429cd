// The backward pass of patch.hpp: how many of the connected sets have each edge. All sums are modulo 2^64.
#pragma once

#include "growing/patch.hpp"

namespace pc::growing {

struct PatchCredits {
  // Rows of an odd length do not crowd into a few sets of the cache.
  std::array<std::array<u64, Patch::kRoom + 1>, Patch::kRoom> edges{};  // each in two parts, one from either end
  std::array<u64, Patch::kRoom> to_all_edges{};                         // of a vertex, also those to the last layer
  std::array<u64, Patch::kRoom> attached{};                             // the sets that took it from the frontier
};

template <class Set>
class PatchCrediter {
 public:
  PatchCrediter(const Patch& patch, PatchCredits& credits, Ticker& ticker)
      : patch_(patch), credits_(credits), ticker_(ticker) {}

  // The ways to add `rest` vertices, 4 or more. Here the inert ones are a set, as they may have edges.
  u128 count(Set frontier, Set unseen, Set inert, int rest) {
    u128 total = 0;
    ticker_.tick(Patch::kRoom);
    while (frontier) {
      const int v = first(frontier);
      const Set fresh = row(v) & unseen;
      frontier &= frontier - 1;
      if (!fresh) {
        inert |= Set(1) << v;
        continue;
      }
      const Set next = frontier | fresh | inert;
      u128 copies;
      if (rest == 4) {
        dispatch([&] { copies = count_three(v, next, unseen ^ fresh); });
      } else {
        read_attached(v, next, -1);
        copies = count(frontier | fresh, unseen ^ fresh, inert, rest - 1);
        read_attached(v, next, 1);
      }
      credits_.attached[v] += u64(copies);
      total = plus(total, copies);
    }
    return size(inert) < rest ? total : plus(total, count_inert(inert, rest));
  }

 private:
  // A set that has v has its edges to the frontier vertices that it takes later.
  void read_attached(int v, Set frontier, int sign) {
    for (Set near = row(v) & frontier; near; near &= near - 1)
      credits_.edges[v][first(near)] += sign * credits_.attached[first(near)];
  }

  [[gnu::noinline]] u128 count_inert(Set inert, int rest) {
    const int number = size(inert);
    const u64 with_one = u64(binomial(number - 1, rest - 1));
    const u64 with_two = u64(binomial(number - 2, rest - 2));
    for (; inert; inert &= inert - 1) {
      const int v = first(inert);
      credits_.attached[v] += with_one;
      for (Set near = row(v) & inert; near; near &= near - 1)
        credits_.edges[v][first(near)] += with_two;
    }
    return binomial(number, rest);
  }

  Set row(int v) const { return Set(patch_.rows[v]); }

  // After `last` was attached. Beside a frontier vertex v and its unseen neighbour w, the third vertex is in the
  // frontier, or another such neighbour, or far: reached only from w.
  u64 count_three(int last, Set frontier, Set unseen) {
    const u64 ways = size(frontier);
    u64 own[Patch::kRoom];  // for each frontier vertex, its sets but for a number that all have
    u64 links = 0;          // between the frontier and the unseen
    u64 twice = 0;          // the sets with an unseen vertex
    for (Set later = frontier; later;) {
      const int v = first(later);
      later &= later - 1;
      Set fresh = row(v) & unseen;
      const Set left = unseen ^ fresh;
      const u64 number = size(fresh);
      for (Set near = row(v) & later; near; near &= near - 1)
        credits_.edges[v][first(near)] += ways - 2 + number + size(row(first(near)) & left);
      u64 with_v = number * (number - 1) / 2 + number * (ways - 1);
      links += number;
      twice += number * (number + 2 * ways - 2);
      for (const Set not_v = ~(Set(1) << v); fresh;) {
        const int w = first(fresh);
        fresh &= fresh - 1;
        const u64 far = size(row(w) & left) + patch_.beyond[w];
        const u64 parents = size(row(w) & frontier);
        with_v += far - parents;
        twice += 2 * far - parents;
        // One set goes on along each edge of w. That is taken back for the edge to v, and for the few that are barred.
        credits_.edges[v][w] += ways - 1 + number - 1 + far - 1;
        ++credits_.to_all_edges[w];
        for (Set barred = row(w) & ~(left | fresh) & not_v; barred; barred &= barred - 1)
          --credits_.edges[w][first(barred)];
      }
      own[v] = with_v;
    }
    const u64 common = (ways - 1) * (ways - 2) / 2 + links;
    for (; frontier; frontier &= frontier - 1) {
      const int v = first(frontier);
      credits_.attached[v] += own[v] + common;
      credits_.edges[last][v] += (own[v] + common) * (u64(row(last) >> v) & 1);
    }
    return ways * (ways - 1) * (ways - 2) / 6 + twice / 2;
  }

  const Patch& patch_;
  PatchCredits& credits_;
  Ticker& ticker_;
};

}  // namespace pc::growing
