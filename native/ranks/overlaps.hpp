// The overlaps of two trains on one side of their windows: for each bond, the sum over all the letters beyond it.
#pragma once

#include "ranks/dense.hpp"
#include "ranks/train.hpp"

namespace pc::ranks {

// A state of valuation w needs only the powers up to order - w. Each such power is a place, numbered within its sector.
class Places {
 public:
  void lay_out(const Site& site, int order, int sectors);

  int count(int sector) const { return counts_[sector]; }
  int first_state(int sector) const { return first_states_[sector]; }
  int first(int state) const { return states_[state].first; }
  int length(int state) const { return order_ + 1 - valuation(state); }
  int valuation(int state) const { return states_[state].valuation; }
  int sector(int state) const { return states_[state].sector; }

 private:
  struct State {
    int first;
    u8 valuation, sector;
  };

  int order_ = 0;
  Vec<State> states_;
  Vec<int> first_states_, counts_;
};

// An overlap has a matrix for each sector, with a row for each place of the first train's bond and a column for each
// of the second's. A matrix that would be zero is empty.
struct Overlap {
  SitePair sites;
  std::array<Places, 2> places;
  Vec<Matrix> matrices;

  size_t bytes() const;
};

// As one side's stack shrinks the other's grows, so they hand on the memory that is still in the cache.
using Spares = Vec<Overlap>;

class Overlaps {
 public:
  Overlaps(const Field& field, const Sectors& sectors, std::array<int, 2> orders, Spares& spares, Effort& effort);

  void push(SitePair sites);
  void pop();

  // At the bond beside the windows. It is worked out only now, as many a site is taken back before any event.
  const Overlap& top();
  size_t bytes() const { return bytes_; }

 private:
  void work_out(Overlap& level);
  void start_at_end(Matrix& matrix) const;
  void extend(const Overlap& outer, Overlap& inner, int sector);

  const Field& field_;
  const Sectors& sectors_;
  std::array<int, 2> orders_;
  Effort& effort_;
  Spares& spares_;
  Vec<Overlap> levels_;  // from the frontier's end
  size_t known_ = 0;     // how many levels have their matrices
  size_t bytes_ = 0;
  Combinations combinations_;
  Matrix halfway_;
};

}  // namespace pc::ranks
