// Pieces, numbered as they are met. A piece is a fragment with the boundary positions of its ports.
#pragma once

#include <array>

#include "tables/fragments.hpp"

namespace pc {

// A vertex that is eliminated into the copy.
struct NewVertex {
  struct Edge {
    int position;
    int kind;
  };

  int position = -1;  // that it had as a port, or -1
  int colour = -1;    // -1 if there is no new vertex
  Vec<Edge> edges;
};

class Pieces {
 public:
  static constexpr int kBlocked = -1;  // in place of a fragment: a position next to the copy, which must stay out of it

  // One component of each type. `opposite` gives each kind of edge as seen from its other end.
  Pieces(Vec<Sketch> types, Vec<int> opposite) : opposite_(std::move(opposite)), fragments_(std::move(types)) {}

  const Fragments& fragments() const { return fragments_; }

  // These are valid until the next new piece.
  Ints operator[](int id) const { return pieces_[id]; }            // its fragment, then its positions
  Ints positions(int id) const { return pieces_[id].subspan(1); }  // in ascending order
  bool is_blocked(int id) const { return pieces_[id][0] == kBlocked; }
  const Fragment& fragment(int id) const { return fragments_[pieces_[id][0]]; }

  int blocked_at(int position) { return pieces_.add(std::array{kBlocked, position}); }

  // Each gives a piece, or -1 if the pattern lacks it. `grown` takes all the pieces that have a port at the vertex.
  int moved(int id, Ints moves);
  int grown(Ints ids, const NewVertex& vertex);

 private:
  class Gluing;

  int add(const Gluing& gluing);

  Vec<int> opposite_;
  Fragments fragments_;
  Interner pieces_;
  Interner recipes_;  // of gluings
  Vec<int> glued_;    // for each recipe, its fragment or -1
  Vec<int> piece_;    // a buffer for `add`
};

}  // namespace pc
