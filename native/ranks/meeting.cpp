#include "ranks/meeting.hpp"

namespace pc::ranks {
namespace {

// Entries that keep the window as it is, in the states that have a mark.
std::vector<Entry> keeping_marked(const Table& table) {
  std::vector<Entry> entries;
  for (const Entry& mark : table.marks)
    if (entries.empty() || entries.back().from != mark.from)
      entries.push_back({mark.from, mark.from, 0, 1, 0, false});
  return entries;
}

}  // namespace

Stretch record(Train& future, int begin) {
  if (future.time() != kBackward || begin < 0 || begin > future.position())
    throw std::invalid_argument("the future cannot run back to this step");
  Workshop shop;
  Stretch stretch;
  stretch.begin = begin;
  stretch.end = future.position();
  while (future.position() > begin) {
    const Table& table = future.next_table();
    if (table.kind == Table::kTake) {
      stretch.taken.push_back(future.sites(table.side).back());
      stretch.bytes += stretch.taken.back()->bytes();
    } else if (!table.marks.empty()) {
      const Choices marks(table.marks, future.program().alive(future.position() - 1));
      stretch.events.push_back(future.window_after(shop, marks, kLeft));
      stretch.bytes += stretch.events.back().bytes();
    }
    future.step(shop);
  }
  return stretch;
}

// A train's window at one of its states, from the bond near an overlap to one sector of the far bond.
struct Meeting::Half {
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

Meeting::Meeting(Train& past, const Train& future, std::span<const Powers> targets)
    : past_(past),
      field_(past.field()),
      targets_(targets.begin(), targets.end()),
      left_(field_, past.program().sectors(), {past.order(), future.order()}, spares_, past.effort),
      right_(field_, past.program().sectors(), {future.order(), past.order()}, spares_, past.effort) {
  if (past.time() != kForward || future.time() != kBackward || past.position() != future.position())
    throw std::invalid_argument("the past and the future must stand at the same step");
  for (const Powers& target : targets)
    if (target.past > past.order() || target.future > future.order())
      throw std::invalid_argument("a target lies beyond the trains' orders");
  for (Side side : {kLeft, kRight})
    for (size_t i = 0; i < past.sites(side).size(); ++i)
      push(side, past.sites(side)[i], future.sites(side)[i]);
}

Vec<Residues> Meeting::advance(Stretch& stretch, bool by_event) {
  if (past_.position() != stretch.begin)
    throw std::invalid_argument("the past does not stand at the stretch's beginning");
  Vec<Residues> sums(by_event ? 0 : targets_.size());
  while (past_.position() < stretch.end) {
    const Table& table = past_.next_table();
    if (!table.marks.empty()) {
      if (by_event)
        sums.resize(sums.size() + targets_.size());
      const Choices marked(keeping_marked(table), past_.program().alive(past_.position()));
      add_event(past_.window_after(shop_, marked, kRight), stretch.events.back(),
                std::span(sums).last(targets_.size()));
      stretch.events.pop_back();
      most_bytes_ = std::max(most_bytes_, left_.bytes() + right_.bytes() + past_.bytes());
    }
    past_.step(shop_);
    if (table.kind == Table::kTake) {
      (table.side == kLeft ? left_ : right_).pop();
    } else if (table.kind == Table::kGive) {
      push(table.side, past_.sites(table.side).back(), std::move(stretch.taken.back()));
      stretch.taken.pop_back();
    }
  }
  return sums;
}

void Meeting::push(Side side, std::shared_ptr<const Site> past, std::shared_ptr<const Site> future) {
  if (side == kLeft)
    left_.push(std::move(past), std::move(future));
  else
    right_.push(std::move(future), std::move(past));
}

// Both windows have a row for each of their states and each state of a bond: the past's right, the future's left.
void Meeting::add_event(const Sparse& past, const Sparse& future, std::span<Residues> sums) {
  if (!past.terms.size() || !future.terms.size())
    return;
  const Overlap& left = left_.top();
  const Overlap& right = right_.top();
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

void Meeting::lead_across(const Half& half, int near_sector, const Matrix& overlap, Matrix& out) {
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

void Meeting::add_targets(const Half& first, const Half& second, std::span<Residues> sums) {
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
