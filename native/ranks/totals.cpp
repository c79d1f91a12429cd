#include "ranks/totals.hpp"

namespace pc::ranks {

// A train's window at one of its states, from the bond near an overlap to one sector of the far bond.
struct Totals::Half {
  const Sparse& window;
  int first_row;
  const Places& near;
  const Places& far;
  int sector;

  int begin() const { return far.first_state(sector); }
  int end() const { return far.first_state(sector + 1); }

  // Negative if it has no terms.
  int near_sector() const {
    const u32 first = window.starts[first_row + begin()];
    return first == window.starts[first_row + end()] ? -1 : near.sector(window.terms.data()[first].state);
  }

  // Calls visit(own, other) with the far places of the powers that add up to the total: that of this half's product,
  // which is zero below its window's first power, and that of the other half's overlap.
  template <class Visit>
  void for_pairs(int total, Visit visit) const {
    for (int state = begin(); state < end() && far.valuation(state) <= total; ++state) {
      const std::span<const Term> terms = window[first_row + state];
      if (terms.empty())
        continue;
      for (int power = terms[0].power; power <= total; ++power)
        visit(far.first(state) + power - far.valuation(state), far.first(state) + total - power);
    }
  }
};

[[gnu::cold]] Totals::Totals(Train& past, const Train& future, std::span<const Powers> targets)
    : Meeting(past, future),
      targets_(targets.begin(), targets.end()),
      sides_{Overlaps(field_, past.program().sectors(), {past.order(), future.order()}, spares_, past.effort),
             Overlaps(field_, past.program().sectors(), {future.order(), past.order()}, spares_, past.effort)} {
  for (const Powers& target : targets)
    if (target.past > past.order() || target.future > future.order())
      throw std::invalid_argument("a target lies beyond the trains' orders");
  if (future.tolls.any())
    throw std::invalid_argument("totals take no tolls");
  push_all(future);
}

void Totals::push(Side side, SitePair sites) { sides_[side].push(std::move(sites)); }

void Totals::pop(Side side) { sides_[side].pop(); }

size_t Totals::bytes() const { return sides_[kLeft].bytes() + sides_[kRight].bytes(); }

void Totals::add_event(const Sparse& past, const Sparse& future, Vec<Residues>& sums) {
  sums.resize(targets_.size());
  if (!past.terms.size() || !future.terms.size())
    return;
  const Overlap& left = sides_[kLeft].top();
  const Overlap& right = sides_[kRight].top();
  const int past_rank = right.sites[1]->rank();
  const int future_rank = left.sites[1]->rank();
  const int states = std::min(past.rows() / past_rank, future.rows() / future_rank);
  for (int state = 0; state < states; ++state) {
    for (int sector = 0; sector < past_.program().sectors().size(); ++sector) {
      const Half first{past, state * past_rank, left.places[0], right.places[1], sector};
      const int left_sector = first.near_sector();
      if (left_sector < 0 || left.matrices[left_sector].empty() || right.matrices[sector].empty())
        continue;
      const Half second{future, state * future_rank, right.places[0], left.places[1], left_sector};
      if (second.near_sector() < 0)
        continue;
      lead_across(first, left_sector, left.matrices[left_sector], first_);
      lead_across(second, sector, right.matrices[sector], second_);
      add_targets(first, second, sums);
    }
  }
}

void Totals::lead_across(const Half& half, int near_sector, const Matrix& overlap, Matrix& out) {
  combinations_.clear();
  for (int state = half.begin(); state < half.end(); ++state) {
    const u32 first = u32(combinations_.summands.size());
    for (const Term& term : half.window[half.first_row + state]) {
      if (half.near.sector(term.state) != near_sector)
        throw std::logic_error("the tables do not conserve the sectors");
      combinations_.add(term.factor, half.near.first(term.state), term.power - half.far.valuation(state));
    }
    combinations_.end_series(first, half.far.length(state));
  }
  out.shape(overlap.columns(), half.far.count(half.sector));
  combine(field_, overlap, combinations_, out, 0, past_.effort);
}

void Totals::add_targets(const Half& first, const Half& second, std::span<Residues> sums) {
  for (size_t i = 0; i < targets_.size(); ++i) {
    if (!i || targets_[i].past != targets_[i - 1].past) {
      outer_.clear();
      first.for_pairs(targets_[i].past, [&](int own, int other) {
        outer_.push_back({first_.column_offset(own), Matrix::row_offset(other)});
      });
    }
    if (!i || targets_[i].future != targets_[i - 1].future) {
      inner_.clear();
      second.for_pairs(targets_[i].future, [&](int own, int other) {
        inner_.push_back({Matrix::row_offset(other), second_.column_offset(own)});
      });
    }
    sums[i] = field_.reduce(sums[i].lanes + pair_up(field_, first_, second_, outer_, inner_, past_.effort).lanes);
  }
}

}  // namespace pc::ranks
