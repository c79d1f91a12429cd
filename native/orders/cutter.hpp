// Small vertex separators of every balance, by Hamann and Strasser's FlowCutter.
#pragma once

#include <array>

#include "graph/graph.hpp"

namespace pc {

// Two sides grow from two poles of a connected graph. A maximum flow between them, with room for one path in each
// vertex, gives each side a least cut. The lighter side then takes in a vertex of its cut, so cuts get larger and more
// even.
class Cutter {
 public:
  // `lean` says how much nearer each vertex is to the second pole than to the first. The poles must not be adjacent.
  Cutter(Rows graph, Ints weights, Ints lean, std::array<int, 2> poles, Ticker& ticker);

  // Moves on to the next cut. False if the sides have met.
  bool advance();

  Ints cut() const { return sides_[lighter()].cut; }
  int weight_behind() const { return sides_[lighter()].weight; }

 private:
  // A search enters a vertex, and can pass through it if no path does.
  enum Reach : u8 { kUnseen, kEntered, kPassed };

  struct Side {
    Vec<u8> reach;
    Vec<int> towards;   // for a vertex on a path, the next one in the direction of this side; else -1
    Vec<int> passed;    // in the order of the search. The side owns the first `owned` of them
    Vec<int> cut;       // entered and not passed
    size_t inside = 0;  // so many of those have no neighbour that it does not own
    size_t owned = 0;
    size_t searched = 0;
    int weight = 0;
  };

  int lighter() const { return sides_[1].weight < sides_[0].weight; }
  int best_to_take(int side) const;
  void take(int side, int v);
  void own_passed(int side);
  void pass(Side& side, int v, int entered);
  bool settle(int side);
  bool search(int side);
  void restart(int side);
  void augment(int side, int last, int end);

  Rows graph_;
  Ints weights_;
  Ints lean_;
  Ticker& ticker_;
  std::array<Side, 2> sides_;
  Vec<int> owner_;       // a side, or -1
  Vec<int> entered_by_;  // in the latest search: the passed neighbour, or the vertex itself if entered backwards
  Vec<int> passed_by_;   // and the vertex whose entry led to passing this one
};

}  // namespace pc
