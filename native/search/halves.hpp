// Paths and cycles as pairs of halves that start at one root and are otherwise apart.
//
// A path's root is its middle vertex. A cycle's is its vertex of least rank, and its halves share their last vertex.
// Pairs are ordered, so a reversible chain is counted twice; but a path with a middle edge is rooted at its lower end.
#pragma once

#include "search/half_lists.hpp"
#include "search/matcher.hpp"

namespace pc::search {

class Halves {
 public:
  Halves(Host host, Rules rules, Ints rank, bool closed, int inner_colour, std::array<Side, 2> sides)
      : lists_(host, rules, rank, closed, inner_colour, sides), matcher_(closed, rules.induced), closed_(closed) {}
  Halves(const Halves&) = delete;
  Halves& operator=(const Halves&) = delete;

  Vec<u64> count_by_root(int begin, int end);    // one limb each: a side has under 2^32 halves
  Vec<u64> count_by_vertex(int begin, int end);  // two limbs each

  // For each of the ascending `indices` into one root's pairs: the root, one half, and the other.
  Vec<int> select(int root, std::span<const u64> indices);

  // For one side at one root: the work to list its halves, and their number.
  Estimate probe(int root, int side, Random& random) { return lists_.probe(root, side, random); }

 private:
  template <class Visit>
  void for_groups(int root, Visit visit);
  u64 credit_rows(HalfGroup rows, HalfGroup columns, bool credit_ends, u64* credits);

  HalfLists lists_;
  Matcher matcher_;
  bool closed_;
};

}  // namespace pc::search
