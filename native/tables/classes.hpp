// Isomorphism classes of a pattern's separations, numbered as they are met, with their transitions memoised.
//
// A class is a multiset of pieces, and a piece is a fragment with the boundary positions of its ports. Values count
// subgraphs rather than maps: the paper's value for a class with q equal fragments is q! |Aut|^q times as large.
// That absorbs the multiplicity mu = C(q, d), so a join of two classes is their sum, with weight one.
#pragma once

#include "tables/fragments.hpp"
#include "tables/problem.hpp"

namespace pc {

class Classes {
 public:
  static constexpr int kBlocked = -1;  // in place of a fragment: a position next to the copy, which must stay out of it

  struct Info {
    int inner = 0;  // vertices in its fragments, ports aside
    int need = 0;   // a lower bound on the components of the first type that it has begun; -1 if it is no separation
    u64 ports = 0, blocked = 0;  // among the first 64 positions
    u64 load = 0;                // a byte for each of the first 8: the edges at it
  };
  struct Transition {
    int to, choice;
    int completed;  // the type of the component that it completes, or -1
  };

  // `opposite` gives each kind of edge as seen from its other end.
  Classes(std::vector<Sketch> shapes, std::vector<int> counts, std::vector<int> opposite, Rules rules);

  int size() const { return int(info_.size()); }
  const Info& info(int id) const { return info_[id]; }
  Ints pieces(int id) const { return classes_[id]; }
  Ints piece(int id) const { return pieces_[id]; }  // its fragment, then its positions in ascending order
  const Fragment& fragment(int id) const { return fragments_[id]; }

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
    return !((a.ports & b.blocked) | (a.blocked & b.ports) | ((a.load + b.load + load_bias_) & load_guard_));
  }

 private:
  struct Elimination;

  int add_class(std::vector<int>& pieces);
  Info analyse(const std::vector<int>& pieces);
  int least_components(const std::vector<int>& pieces, int vertices);
  int glue(std::span<const int> pieces, Ints moves, int centre, int colour, Ints edges);
  void choose_edges(Elimination& elimination, size_t next);
  void place_vertex(Elimination& elimination);

  std::vector<int> counts_, opposite_, kinds_;
  Rules rules_;
  std::vector<std::vector<char>> degrees_;  // for each pattern colour, the degrees that it comes with
  Fragments fragments_;
  Interner pieces_, classes_, operations_, choices_, steps_, gluings_;
  Vec<Info> info_;
  Vec<Transition> transitions_;
  Vec<size_t> step_ends_{0};
  Vec<int> glued_;
  std::vector<int> merged_;
  i64 other_vertices_ = 0;
  u64 load_bias_ = 0, load_guard_ = 0;
};

}  // namespace pc
