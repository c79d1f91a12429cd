// What the listings of halves share: where a walk from a root may go, and the local numbers of the vertices it meets.
//
// Local numbers count the vertices seen from the current root.
#pragma once

#include <array>
#include <utility>

#include "host.hpp"
#include "limbs.hpp"
#include "search/probe.hpp"

namespace pc::search {

// What one half of the pattern looks like from the root.
struct Side {
  int shortest;  // in edges, as is the length. They differ only if several sizes are counted at once
  int length;
  int kind;  // of each edge
  int end_colour;

  bool operator==(const Side&) const = default;
};

struct Shape {
  bool closed;
  int root_colour;
  int inner_colour;
  std::array<Side, 2> sides;
  Ints rank;                      // if not empty, a half has only vertices that outrank its root
  std::array<Ints, 2> distances;  // if not empty, no end of that side is nearer to a vertex
};

class Walks {
 public:
  Walks(Host host, Rules rules, const Shape& shape);

  const Host& host() const { return host_; }
  bool mirrored() const { return mirrored_; }
  Ints seen() const { return seen_; }                     // the host vertex of each local one
  int local_of(int v) const { return places_[v].local; }  // or -1

  // For one side at one root: the work to list its halves, and their number.
  Estimate probe(int root, int side, Probes& probes);

 protected:
  // The rank of a vertex while it is on the current half. It passes no floor.
  static constexpr int kOnHalf = -1;

  struct Place {
    int rank;
    int local;
  };

  // Equal sides are listed once.
  int stored(int side) const { return mirrored_ ? 0 : side; }

  // Calls list(side, the root's first slot for it) until one says that its side has no half. False if so.
  template <class List>
  bool list_sides(int root, List list) {
    if (!may_be_root(root))
      return false;
    for (int v : seen_)
      places_[v].local = -1;
    seen_.clear();
    const int rank = std::exchange(places_[root].rank, kOnHalf);
    floor_ = shape_.rank.empty() ? -1 : rank;
    bool found = has_two_ways_on(root);
    for (int side = 0; found && side <= stored(1); ++side)
      found = list(side, first_slot(side, root));
    places_[root].rank = rank;
    return found;
  }

  // The tests beyond rank and colour, for the vertex in this slot after `placed` others on its half.
  [[gnu::always_inline]] bool may_step(int side, int slot, int placed) const {
    const int v = host_.target[slot];
    if (!within_reach(side, v, placed + 1) || !rules_.edge(shape_.sides[side].kind, host_.kind(slot)))
      return false;
    if (!rules_.induced)
      return true;
    int touching = 0;
    for (int u : host_[v])
      touching += places_[u].rank < 0;
    return touching == 1;
  }
  bool may_pass(int v) const { return rules_.vertex(shape_.inner_colour, host_.colour(v)); }
  bool may_end(int side, int v) const { return rules_.vertex(shape_.sides[side].end_colour, host_.colour(v)); }

  // The local number of a vertex, which gets the next one if it has none.
  [[gnu::always_inline]] int number(int v) {
    if (places_[v].local < 0) {
      places_[v].local = int(seen_.size());
      seen_.push_back(v);
    }
    return places_[v].local;
  }

  Host host_;
  Rules rules_;
  Shape shape_;
  bool plain_;         // rank is the only test
  bool mirrored_;      // the sides are equal
  bool middle_edge_;   // a path that is the same from both ends of its middle edge
  int floor_ = -1;     // the rank that every vertex of a half must pass
  Vec<Place> places_;  // by host vertex
  Vec<int> seen_;      // by local vertex
  Ticker ticker_;

 private:
  struct Draw {
    int vertex;
    double stands_for;  // the inverse of its chance, or 0 if there was none to draw
    double ends;        // how many neighbours could end the half
  };

  bool within_reach(int side, int v, int steps_taken) const {
    const Ints distances = shape_.distances[side];
    return distances.empty() || distances[v] <= shape_.sides[side].length - steps_taken;
  }
  bool may_be_root(int root) const;
  bool has_two_ways_on(int root) const;
  int first_slot(int side, int root) const;
  Draw draw_neighbour(int side, int v, int placed, Random& random) const;
};

}  // namespace pc::search
