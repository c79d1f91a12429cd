#include "ranks/moves.hpp"

#include "graph/embedding.hpp"
#include "ranks/effort.hpp"
#include "ranks/program.hpp"
#include "ranks/sorting.hpp"

namespace pc::ranks {
namespace {

class Mover {
 public:
  [[gnu::cold]] Mover(Rows graph, Ints vertex_places, Ints edge_places)
      : graph_(graph),
        vertex_places_(vertex_places),
        places_(edge_places.begin(), edge_places.end()),
        twin_(twin_slots(graph)),
        seats_(graph.target.size()) {}

  Moves run(size_t most_moves) {
    for (int v = 0; v < graph_.size(); ++v) {
      poll();
      pass(v);
      if (out_.moves.size() > most_moves)
        throw TooCostly();
    }
    return std::move(out_);
  }

 private:
  // Where an edge lies: on a side, counted from the frontier's end, or still in the window, counted from the left.
  struct Seat {
    int side, index;
  };
  static constexpr int kPending = 2;

  [[gnu::noinline]] void add(int move, int subject = 0) {
    out_.moves.push_back(move);
    out_.subjects.push_back(subject);
  }

  int left_sites() const { return int(sides_[kLeft].size()); }
  int sites() const { return left_sites() + int(pending_.size() + sides_[kRight].size()); }

  int position(int edge) const {
    const auto [side, index] = seats_[edge];
    if (side == kPending)
      return left_sites() + index;
    return side == kLeft ? index : sites() - 1 - index;
  }

  int edge_at(int position) const {
    if (position < left_sites())
      return sides_[kLeft][position];
    if (position < left_sites() + int(pending_.size()))
      return pending_[position - left_sites()];
    return sides_[kRight][sites() - 1 - position];
  }

  // The number of sites before a place.
  int gap_at(int place) const {
    int low = 0;
    for (int high = sites(); low < high;) {
      const int middle = (low + high) / 2;
      if (places_[edge_at(middle)] < place)
        low = middle + 1;
      else
        high = middle;
    }
    return low;
  }

  [[gnu::noinline]] void put(Side side, int edge) {
    seats_[edge] = {side, int(sides_[side].size())};
    sides_[side].push_back(edge);
  }

  int take(Side side) {
    const int edge = sides_[side].back();
    sides_[side].pop_back();
    return edge;
  }

  // Gives out the pending edges on either side of the one with this index, which the window then holds.
  int spread_around(int kept) {
    for (int i = 0; i < kept; ++i) {
      add(kSpread + int(kLeft), pending_[i]);
      put(kLeft, pending_[i]);
    }
    for (int i = int(pending_.size()) - 1; i > kept; --i) {
      add(kSpread + int(kRight), pending_[i]);
      put(kRight, pending_[i]);
    }
    const int edge = pending_[kept];
    add(kLast, edge);
    pending_.clear();
    return edge;
  }

  void drop(Side side, int edge) {
    add(kDrop + int(side));
    put(side, edge);
  }

  // Leaves the window empty, with so many sites on its left.
  void go_to(int gap) {
    if (!pending_.empty()) {
      const int wanted_left = gap - left_sites();
      const int kept = std::clamp(wanted_left - 1, 0, int(pending_.size()) - 1);
      drop(wanted_left > 0 ? kLeft : kRight, spread_around(kept));
    }
    while (left_sites() != gap) {
      const Side ahead = left_sites() < gap ? kRight : kLeft;
      add(kLift + int(ahead));
      drop(opposite(ahead), take(ahead));
    }
  }

  // Brings an edge toward one side, across so many others.
  void carry(int edge, Side toward, int others) {
    go_to(position(edge) + (toward == kLeft));
    add(kLift + int(toward));
    take(toward);
    for (int i = 0; i < others; ++i) {
      const int crossed = take(toward);
      add(kMeet + int(toward));
      add(kPart + int(opposite(toward)));
      put(opposite(toward), crossed);
      places_[edge] = places_[crossed];
    }
    drop(opposite(toward), edge);
  }

  // Makes the edges into a vertex lie side by side at its place, and gives the position of the first.
  int bring_together(int v) {
    const int home = gap_at(vertex_places_[v]);
    sort_by(arriving_, keyed_, [&](int edge) { return position(edge); });
    const int on_left = int(std::ranges::count_if(arriving_, [&](int edge) { return position(edge) < home; }));
    for (int i = on_left - 1; i >= 0; --i)
      if (const int apart = home - (on_left - i) - position(arriving_[i]))
        carry(arriving_[i], kRight, apart);
    for (int i = on_left; i < int(arriving_.size()); ++i)
      if (const int apart = position(arriving_[i]) - home - (i - on_left))
        carry(arriving_[i], kLeft, apart);
    return home - on_left;
  }

  // Takes in the arriving edges, which lie from this position on. One that is still in the window never leaves it.
  void gather(int first) {
    const int count = int(arriving_.size());
    const auto in_window = std::ranges::find_if(arriving_, [&](int edge) { return seats_[edge].side == kPending; });
    if (in_window != arriving_.end()) {
      add(kFirst, spread_around(seats_[*in_window].index));
    } else {
      go_to(std::clamp(left_sites(), first, first + count));
      if (!count)
        return add(kBegin);
      const Side side = left_sites() > first ? kLeft : kRight;
      add(kLift + int(side));
      add(kFirst, take(side));
    }
    for (int i = 1; i < count; ++i) {
      const Side side = left_sites() > first ? kLeft : kRight;
      add(kGather + int(side), take(side));
    }
  }

  // The edges out stay pending until the next vertex shows on which side each is best given out.
  void pass(int v) {
    arriving_.clear();
    int slot = graph_.start[v];
    for (; slot < graph_.start[v + 1] && graph_.target[slot] < v; ++slot)
      arriving_.push_back(twin_[slot]);
    gather(bring_together(v));
    add(kVertex, v);
    for (; slot < graph_.start[v + 1]; ++slot)
      pending_.push_back(slot);
    sort_by(pending_, keyed_, [&](int edge) { return places_[edge]; });
    for (size_t i = 0; i < pending_.size(); ++i)
      seats_[pending_[i]] = {kPending, int(i)};
    if (pending_.empty())
      add(kEnd);
    out_.most_sites = std::max(out_.most_sites, sites());
  }

  Rows graph_;
  Ints vertex_places_;
  Vec<int> places_, twin_;
  Vec<Seat> seats_;
  std::array<Vec<int>, 2> sides_;  // each with the edge beside the window last
  Vec<int> pending_, arriving_;
  Vec<i64> keyed_;
  Moves out_;
};

}  // namespace

Moves moves_for(Rows graph, Ints vertex_places, Ints edge_places, size_t most_moves) {
  return Mover(graph, vertex_places, edge_places).run(most_moves);
}

}  // namespace pc::ranks
