// Paths and cycles as pairs of halves that start at one root and are otherwise apart.
//
// A path's root is its middle vertex. A cycle's is its anchor, or else its vertex of least rank, and its halves share
// their last vertex. Pairs are ordered, so a reversible chain is counted twice; but a path with a middle edge is rooted
// at its lower end.
#pragma once

#include "search/half_lists.hpp"
#include "search/matcher.hpp"

namespace pc::search {

class Halves {
 public:
  Halves(Host host, Rules rules, const Shape& shape)
      : lists_(host, rules, shape),
        matcher_(shape.closed, rules.induced),
        closed_(shape.closed),
        lengths_{shape.sides[0].length, shape.sides[1].length} {}
  Halves(const Halves&) = delete;
  Halves& operator=(const Halves&) = delete;

  Vec<u64> count_by_root(int begin, int end);    // one limb each: a side has under 2^32 halves
  Vec<u64> count_by_vertex(int begin, int end);  // two limbs each

  // Two limbs for each slot: the pairs that take it from the first half's end towards the second's. If the sides are
  // equal, only the sum for both slots of an edge is right.
  Vec<u64> count_by_edge(int begin, int end);

  // Two limbs for each number of edges from `fewest` to `most`, of which the first half has half, rounded down.
  Vec<u64> count_by_size(int begin, int end, int fewest, int most);

  // For each of the ascending `indices` into one root's pairs: the root, one half, and the other.
  Vec<int> select(int root, std::span<const u64> indices);

  // For one side at one root: the work to list its halves, and their number.
  Estimate probe(int root, int side, Probes& probes) { return lists_.probe(root, side, probes); }

 private:
  bool list(int root);
  template <class Visit>
  void for_groups(std::array<int, 2> lengths, Visit visit);
  u64 count_pairs(std::array<int, 2> lengths);
  u64 match_by_row(HalfGroup rows, HalfGroup columns);
  Vec<u64> credit(int begin, int end, bool by_edge);

  HalfLists lists_;
  Matcher matcher_;
  Vec<u64> by_row_;
  bool closed_;
  std::array<int, 2> lengths_;  // the longest of each side
};

}  // namespace pc::search
