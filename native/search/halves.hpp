// Paths and cycles as pairs of halves that start at one root and are otherwise apart.
//
// A path's root is its middle vertex. A cycle's is its vertex of least rank, and its halves share their last vertex.
// Pairs are ordered, so a reversible chain is counted twice; but a path with a middle edge is rooted at its lower end.
#pragma once

#include <array>

#include "host.hpp"
#include "limbs.hpp"

namespace pc {

struct Side {
  int length, kind, end_colour;
  bool operator==(const Side&) const = default;
};

class Halves {
 public:
  Halves(Host host, Rules rules, Ints rank, bool closed, int inner_colour, std::array<Side, 2> sides);

  Vec<u64> count_by_root(int begin, int end);    // one limb each: a side has under 2^32 halves
  Vec<u64> count_by_vertex(int begin, int end);  // two limbs each

  // For each of the ascending `indices` into one root's pairs: the root, one half, and the other.
  void select(int root, std::span<const u64> indices, Vec<int>& out);

  // Knuth's estimates, for one side at one root, of the work to list its halves and of their number.
  std::array<double, 2> probe(int root, int side, Random& random);

 private:
  static constexpr int kWords = 4, kChunk = 8;
  struct Group {
    const int* halves;
    size_t count;
    int length;
  };

  bool may_enter(const Side& side, int slot, int placed) const;
  int local(int v);
  template <bool Plain>
  void extend(int side, int v, int placed, int first_slot);
  void sort_by_end(int side);
  template <class Visit>
  void for_groups(int root, Visit visit);
  template <int Words, class Visit>
  void match(Group rows, Group columns, Visit visit);
  template <class Visit>
  void match(Group rows, Group columns, Visit visit);

  Host host_;
  Rules rules_;
  bool closed_, mirrored_, middle_edge_;
  int inner_colour_, floor_ = -1;
  std::array<Side, 2> sides_;
  struct Place {
    int rank;   // -1 while on the current half
    int local;  // its number among the vertices seen from this root, or -1
  };
  Vec<Place> places_;
  std::vector<int> seen_, trail_, touched_;
  std::array<Raw<int>, 2> halves_;  // in local numbers, without the root
  std::array<std::vector<size_t>, 2> ends_;
  Raw<int> spare_;
  std::vector<u64> holders_, near_;  // for a local vertex, the columns that hold it, or hold it or a neighbour
  Ticker ticker_;
};

}  // namespace pc
