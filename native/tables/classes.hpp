// Isomorphism classes of a pattern's separations, numbered as they are met, with their transitions memoised.
//
// A class is a multiset of pieces, and a piece is a fragment with the boundary positions of its ports. Values count
// subgraphs rather than maps: the paper's value for a class with q equal fragments is q! |Aut|^q times as large.
// That absorbs the multiplicity mu = C(q, d), so a join of two classes is their sum, with weight one.
#pragma once

#include "host.hpp"
#include "tables/pieces.hpp"

namespace pc {

class Classes {
 public:
  static constexpr int kUnused = 0;  // the choice that leaves the vertex out of the copy

  struct Info {
    int inner = 0;    // vertices in its fragments, ports aside
    int held = 0;     // and with its ports
    int need = 0;     // a lower bound on the components of the first type that it has begun; -1 if it is no separation
    u64 ports = 0;    // as bits, among the positions that fit in a word
    u64 blocked = 0;  // likewise
    u64 load = 0;     // a byte for each of the first positions: the edges at it
  };

  struct Transition {
    int to;
    int choice;
    int completed;  // the type of the component that it completes, or -1
  };

  // `opposite` gives each kind of edge as seen from its other end, or -1 if the pattern has no such edge.
  Classes(const Vec<Sketch>& shapes, Vec<int> counts, const Vec<int>& opposite, Rules rules);

  // Rules out the classes that hold more vertices. Transitions are memoised, so the limit must never rise.
  void limit_vertices(int most) { most_vertices_ = most; }

  int size() const { return int(info_.size()); }
  const Info& info(int id) const { return info_[id]; }
  Ints pieces(int id) const { return classes_[id]; }  // in ascending order; valid until the next new class
  Ints piece(int id) const { return pieces_[id]; }
  const Fragment& fragment(int id) const { return pieces_.fragments()[id]; }

  // An operation is the vertex's position and host colour, then a position and host kind for each later neighbour.
  int operation(Ints description) { return operations_.add(description); }
  std::span<const Transition> step(int operation, int id);

  // A choice is empty, or the vertex's colour, then the number and kind of each edge that it takes.
  Ints choice(int id) const { return choices_[id]; }

  // Each gives a class, or -1 if the result is no separation.
  int moved(int id, Ints moves);
  int united(int a, int b);
  int alone(int piece);
  int without(int id, size_t place);

  // A quick test that all but impossible unions pass.
  bool may_unite(const Info& a, const Info& b) const {
    const u64 blocked_ports = (a.ports & b.blocked) | (a.blocked & b.ports);
    const u64 overloaded = (a.load + b.load + load_bias_) & load_guard_;
    return (blocked_ports | overloaded) == 0;
  }

 private:
  class Elimination;

  void note_degrees(const Vec<Sketch>& shapes);
  int add_class(Ints pieces);
  Info analyse(const Vec<int>& pieces);
  void add_to_info(int piece, Info& info) const;
  int least_components(const Vec<int>& pieces, int vertices);
  Vec<int> take_cluster(Vec<int>& pieces) const;

  // Of the pattern.
  Vec<int> counts_;         // of each type of component
  Vec<int> kinds_;          // of its edges
  Vec<Vec<char>> degrees_;  // for each colour, whether it comes with each degree, up to its greatest
  i64 other_vertices_ = 0;  // in the components of all types but the first
  u64 load_bias_ = 0;       // a load is past every degree when adding the bias sets a bit of the guard
  u64 load_guard_ = 0;
  Rules rules_;
  int most_vertices_ = std::numeric_limits<int>::max();

  Pieces pieces_;
  Interner classes_;
  Vec<Info> info_;  // for each class
  Interner operations_;
  Interner choices_;
  Interner steps_;  // pairs of an operation and a class
  Vec<Transition> transitions_;
  Vec<size_t> step_starts_{0};  // for each step, its first transition; and then their end
  Vec<int> buffer_;             // the pieces of a class that is being looked up
};

}  // namespace pc
