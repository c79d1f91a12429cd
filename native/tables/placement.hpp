// Whether some pieces can lie in the pattern together: apart, and agreeing on the vertex at each position.
#pragma once

#include "tables/fragments.hpp"

namespace pc {

class Placement {
 public:
  explicit Placement(const Fragments& fragments) : fragments_(fragments) {}

  void add(int id, const Fragment& fragment, Ints positions) {
    pieces_.push_back({id, &fragment, positions});
    vertex_at_.resize(std::max<size_t>(vertex_at_.size(), positions.back() + 1), -1);
  }

  // With so many components of each type. True also when the search gives up.
  bool may_fit(const Vec<int>& components) {
    spare_ = components;
    attempts_left_ = kMostAttempts;
    return fits_from(0, 0);
  }

 private:
  // The search only prunes, and it runs for each class, so it gives up before it can take exponential time.
  static constexpr int kMostAttempts = 4000;

  struct Piece {
    int id;
    const Fragment* fragment;
    Ints positions;
  };

  // A component of the pattern that some piece lies in.
  struct Component {
    int type;
    int first_vertex;  // its vertices are numbered from here
  };

  // Whether the pieces from this one on fit. Each of these searches leaves everything as it found it.
  bool fits_from(size_t piece, int first_place) {
    if (piece == pieces_.size())
      return true;
    const Rows places = pieces_[piece].fragment->places.view();
    for (int place = first_place; place < places.size(); ++place) {
      const int type = places[place][0];
      for (size_t c = 0; c < components_.size(); ++c) {
        if (components_[c].type == type && fits_at(piece, place, components_[c].first_vertex))
          return true;
      }
      if (spare_[type] > 0 && fits_in_new_component(piece, place, type))
        return true;
    }
    return false;
  }

  bool fits_in_new_component(size_t piece, int place, int type) {
    const int first_vertex = int(holders_.size());
    --spare_[type];
    components_.push_back({type, first_vertex});
    holders_.resize(first_vertex + fragments_[type].graph.size());
    const bool fits = fits_at(piece, place, first_vertex);
    holders_.resize(first_vertex);
    components_.pop_back();
    ++spare_[type];
    return fits;
  }

  bool fits_at(size_t index, int place, int first_vertex) {
    --attempts_left_;
    if (attempts_left_ < 0)
      return true;
    const Piece& piece = pieces_[index];
    const Ints images = piece.fragment->places.view()[place].subspan(1);
    if (!is_open(piece, images, first_vertex))
      return false;
    // Equal pieces that follow one another take their places in order.
    const bool next_is_equal = index + 1 < pieces_.size() && pieces_[index + 1].id == piece.id;
    occupy(piece, images, first_vertex);
    const bool fits = fits_from(index + 1, next_is_equal ? place + 1 : 0);
    vacate(piece, images, first_vertex);
    return fits;
  }

  // A port must go where its position already lies, if it does. Every other vertex needs one that is not held.
  bool is_open(const Piece& piece, Ints images, int first_vertex) const {
    for (size_t i = 0; i < images.size(); ++i) {
      const int vertex = first_vertex + images[i];
      const int settled = i < piece.positions.size() ? vertex_at_[piece.positions[i]] : -1;
      const bool open = settled >= 0 ? settled == vertex : holders_[vertex] == 0;
      if (!open)
        return false;
    }
    return true;
  }

  void occupy(const Piece& piece, Ints images, int first_vertex) {
    for (int image : images)
      ++holders_[first_vertex + image];
    for (size_t port = 0; port < piece.positions.size(); ++port)
      vertex_at_[piece.positions[port]] = first_vertex + images[port];
  }

  void vacate(const Piece& piece, Ints images, int first_vertex) {
    for (int image : images)
      --holders_[first_vertex + image];
    for (size_t port = 0; port < piece.positions.size(); ++port) {
      if (holders_[first_vertex + images[port]] == 0)
        vertex_at_[piece.positions[port]] = -1;
    }
  }

  const Fragments& fragments_;
  Vec<Piece> pieces_;
  Vec<Component> components_;
  Vec<int> vertex_at_;  // for each position, or -1
  Vec<int> holders_;    // for each vertex of the components, the pieces that lie on it
  Vec<int> spare_;      // for each type, the components that hold no piece
  int attempts_left_ = 0;
};

}  // namespace pc
