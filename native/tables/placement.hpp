// Whether some pieces can lie in the pattern together: apart, and agreeing on the vertex at each position.
#pragma once

#include "tables/fragments.hpp"

namespace pc {

class Placement {
 public:
  explicit Placement(const Fragments& fragments) : fragments_(fragments) {}

  void add(int id, const Fragment& fragment, Ints positions) {
    pieces_.push_back({id, &fragment, positions});
    at_.resize(std::max<size_t>(at_.size(), positions.back() + 1), -1);
  }

  // With so many components of each type. True also when the search gives up.
  bool may_fit(std::vector<int> spare) {
    spare_ = std::move(spare), effort_ = 4000;
    return place(0, 0);
  }

 private:
  struct Piece {
    int id;
    const Fragment* fragment;
    Ints positions;
  };
  struct Component {
    int type, first;  // its vertices are numbered from `first`
  };

  // Equal pieces that follow one another take their places in order.
  bool place(size_t next, int first_place) {
    if (next == pieces_.size()) return true;
    const Rows places = pieces_[next].fragment->places.view();
    for (int i = first_place; i < places.size(); ++i) {
      const int type = places[i][0];
      for (size_t c = 0; c < components_.size(); ++c)
        if (components_[c].type == type && attempt(next, i, components_[c].first)) return true;
      if (spare_[type] <= 0) continue;
      const int first = int(taken_.size());
      --spare_[type], components_.push_back({type, first}), taken_.resize(first + fragments_[type].graph.size());
      const bool fitted = attempt(next, i, first);
      ++spare_[type], components_.pop_back(), taken_.resize(first);
      if (fitted) return true;
    }
    return false;
  }

  bool attempt(size_t next, int index, int first) {
    const Piece& piece = pieces_[next];
    const Ints images = piece.fragment->places.view()[index].subspan(1);
    const size_t ports = piece.positions.size();
    if (--effort_ < 0) return true;
    for (size_t i = 0; i < images.size(); ++i) {
      const int held = i < ports ? at_[piece.positions[i]] : -1;
      if (held >= 0 ? held != first + images[i] : taken_[first + images[i]]) return false;
    }
    for (size_t i = 0; i < images.size(); ++i)
      if (!taken_[first + images[i]]++ && i < ports) at_[piece.positions[i]] = first + images[i];
    const bool fitted = place(next + 1, next + 1 < pieces_.size() && pieces_[next + 1].id == piece.id ? index + 1 : 0);
    for (size_t i = 0; i < images.size(); ++i)
      if (!--taken_[first + images[i]] && i < ports) at_[piece.positions[i]] = -1;
    return fitted;
  }

  const Fragments& fragments_;
  std::vector<Piece> pieces_;
  std::vector<Component> components_;
  std::vector<int> at_, taken_, spare_;
  int effort_ = 0;
};

}  // namespace pc
