// Lists the halves that start at one root: the walks of a given length that repeat no vertex.
//
// Halves are held without the root, in local numbers, which count the vertices seen from this root.
#pragma once

#include <array>

#include "host.hpp"
#include "limbs.hpp"
#include "search/probe.hpp"

namespace pc::search {

// What one half of the pattern looks like from the root.
struct Side {
  int length;
  int kind;  // of each edge
  int end_colour;

  bool operator==(const Side&) const = default;
};

// Some halves of one side, end to end.
struct HalfGroup {
  const int* vertices;
  size_t count;
  int length;

  const int* operator[](size_t half) const { return vertices + half * length; }
  HalfGroup slice(size_t from, size_t to) const { return {(*this)[from], to - from, length}; }
};

class HalfLists {
 public:
  HalfLists(Host host, Rules rules, Ints rank, bool closed, int inner_colour, std::array<Side, 2> sides);

  // Lists both sides. False if either has no half. A cycle's halves come sorted by their last vertex.
  bool list(int root);

  HalfGroup all(int side) const {
    const Store& store = stores_[stored(side)];
    return {store.space.data(), store.filled / sides_[side].length, sides_[side].length};
  }

  // For a cycle: the halves that end at local vertex x are those from ends[x] to ends[x + 1], in the order of their
  // first steps.
  const size_t* ends(int side) const { return stores_[stored(side)].ends.data(); }

  const Host& host() const { return host_; }
  bool mirrored() const { return mirrored_; }
  Ints seen() const { return seen_; }                     // the host vertex of each local one
  int local_of(int v) const { return places_[v].local; }  // or -1

  // For one side at one root: the work to list its halves, and their number.
  Estimate probe(int root, int side, Random& random);

 private:
  // A half is copied in chunks of this many vertices, as a copy of fixed size is a few instructions.
  static constexpr int kChunk = 8;
  // The rank of a vertex while it is on the current half. It passes no floor.
  static constexpr int kOnHalf = -1;

  struct Place {
    int rank;
    int local;
  };
  struct Store {
    Raw<int> space;  // a side's halves, end to end, and then spare room
    size_t filled = 0;
    std::vector<size_t> ends;
  };
  struct Draw {
    int vertex;
    double stands_for;  // the inverse of its chance, or 0 if there was none to draw
  };

  // Equal sides are listed once.
  int stored(int side) const { return mirrored_ ? 0 : side; }

  bool may_be_root(int root) const;
  bool has_two_ways_on(int root) const;
  bool may_enter(const Side& side, int slot, int placed) const;
  int number(int v);
  void list_side(int side, int root);
  template <bool Plain>
  void extend(int side, int v, int placed, int first_slot);
  template <bool Plain>
  void finish(int side, int v, int placed, int first_slot);
  void sort_by_end(int side);
  Draw draw_neighbour(const Side& side, int v, int placed, Random& random) const;

  Host host_;
  Rules rules_;
  bool closed_;
  bool mirrored_;     // the sides are equal
  bool middle_edge_;  // a path that is the same from both ends of its middle edge
  int inner_colour_;
  std::array<Side, 2> sides_;
  int floor_ = -1;          // the rank that every vertex of a half must pass
  Vec<Place> places_;       // by host vertex
  std::vector<int> seen_;   // by local vertex
  std::vector<int> trail_;  // the current half
  std::array<Store, 2> stores_;
  Raw<int> spare_;
  Ticker ticker_;
};

}  // namespace pc::search
