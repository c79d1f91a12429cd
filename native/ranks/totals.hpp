// Meeting in the middle. The past is a series in z and the future one in y, each of about half the order. The
// coefficient of z^a y^b in (future | an event's marks | past) counts the copies that pay a before the event and b
// after it. Each copy that pays a + b + 1 in all, never more than 1 at a time, has exactly one such event that it pays
// at.
#pragma once

#include "ranks/meeting.hpp"
#include "ranks/overlaps.hpp"

namespace pc::ranks {

struct Powers {
  int past, future;
};

// A stretch gives each target's coefficient, summed over its events.
class Totals : public Meeting {
 public:
  Totals(Train& past, const Train& future, std::span<const Powers> targets);

 private:
  struct Half;

  void push(Side side, SitePair sites) override;
  void pop(Side side) override;
  size_t bytes() const override;
  void add_event(const Sparse& past, const Sparse& future, Vec<Residues>& sums) override;
  void lead_across(const Half& half, int near_sector, const Matrix& overlap, Matrix& out);
  void add_targets(const Half& first, const Half& second, std::span<Residues> sums);

  Vec<Powers> targets_;
  Spares spares_;
  std::array<Overlaps, 2> sides_;
  Combinations combinations_;
  Matrix first_, second_;
  Vec<Offsets> outer_, inner_;
};

}  // namespace pc::ranks
