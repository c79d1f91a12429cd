#include "ranks/train.hpp"

#include <numeric>
#include <utility>

#include "ranks/vectors.hpp"

namespace pc::ranks {

[[gnu::cold]] Train::Train(const Program& program, const Field& field, std::span<const float> factors, int order,
                           Time time)
    : tolls(program.sectors().tolled, order),
      program_(&program),
      field_(field),
      factors_(factors),
      order_(order),
      time_(time),
      position_(time == kForward ? 0 : program.size()) {
  if (order < 0 || order > kMostOrder)
    throw std::invalid_argument("a train cannot have this order");
  sites_.fill({std::make_shared<Site>(Site{{{0, 0, 0}}, {}})});
  Term* first = window_.terms.room_for(1);
  *first = {field.one().pack(), 0, 0, u8(time == kForward ? 0 : program.last_state())};
  window_.end_row(first + 1);
}

void Train::step(Workshop& shop) {
  const Table& table = next_table();
  const Choices choices(table.entries, alive_after());
  effort.steps += 1;
  effort.read(window_.terms.size());
  if (table.kind == Table::kTake)
    take(shop, choices, table.side);
  else if (table.kind == Table::kGive)
    give(shop, choices, table.side);
  else
    act(shop, choices);
  position_ += time_ == kForward ? 1 : -1;
}

void Train::run_to(int position) {
  Workshop shop;
  while (time_ == kForward ? position_ < std::min(position, program_->size()) : position_ > std::max(position, 0))
    step(shop);
}

// Of the next step.
Residues Train::factor(int scaled) const {
  const float* lanes = &factors_[size_t(program_->first_factor(position_ - time_) + scaled - 1) * kLanes];
  return {Lanes{lanes[0], lanes[1], lanes[2], lanes[3]}};
}

// The site with each letter's terms times that letter's factor. Others may hold the site as it is.
std::shared_ptr<const Site> Train::scaled(std::shared_ptr<const Site> site, const Choices& choices) const {
  if (!program_->has_factors() || std::ranges::none_of(choices.all(), &Entry::scaled))
    return site;
  int by_letter[kMostLetters] = {};
  for (const Entry& entry : choices.all())
    by_letter[entry.letter] = entry.scaled;
  auto copy = std::make_shared<Site>(*site);
  for (Term& term : std::span(copy->terms.terms.data(), copy->terms.terms.size())) {
    if (by_letter[term.tag])
      term.factor = field_.reduce(Residues::unpack(term.factor).lanes * factor(by_letter[term.tag]).lanes).pack();
  }
  return copy;
}

void Train::put_rows_on(Side side, Workshop& shop) {
  if (side == rows_on_)
    return;
  transpose(window_, beside(side).rank(), shop.spare);
  std::swap(window_, shop.spare);
  rows_on_ = side;
}

// Terms that land in one column are not added up: the next take or give does that.
void Train::apply(const Choices& choices, int lift, Sparse& out) const {
  const Vec<BondState>& left = beside(kLeft).bond;
  const Vec<int>& odd = program_->sectors().odd;
  out.clear();
  Term* at = out.terms.room_for(window_.terms.size() * choices.most + 1);
  with_lanes([&] {
    for (int row = 0; row < window_.rows(); ++row) {
      for (const Term& term : window_[row]) {
        for (const Entry& entry : choices[term.tag]) {
          *at = {term.factor, term.state, u8(term.power + entry.power + lift), u8(entry.to)};
          if (entry.weight != 1 || entry.twisted) {
            const bool flips = entry.twisted && odd[left[rows_on_ == kLeft ? row : term.state].sector];
            const double weight = flips ? -entry.weight : entry.weight;
            at->factor = field_.reduce(Residues::unpack(term.factor).lanes * weight).pack();
          }
          if (entry.scaled)
            at->factor = field_.reduce(Residues::unpack(at->factor).lanes * factor(entry.scaled).lanes).pack();
          at += term.power + entry.power <= order_;
        }
      }
      out.end_row(at);
    }
  });
}

void Train::act(Workshop& shop, const Choices& choices) {
  apply(choices, 0, shop.spare);
  std::swap(window_, shop.spare);
  // Along a path of the host, acts follow one another with no take or give, and their terms would double each time.
  if (choices.most > 1 && std::exchange(branched_, true))
    add_up(shop, choices.states);
}

Sparse Train::window_after(Workshop& shop, const Choices& choices, Side side) {
  apply(choices, tolls.lift(), shop.spare);
  const int rank = beside(side).rank();
  shop.scattered.clear();
  for (int row = 0; row < shop.spare.rows(); ++row) {
    for (Term term : shop.spare[row]) {
      const int own = side == rows_on_ ? row : std::exchange(term.state, uint16_t(row));
      shop.scattered.add(term.tag * rank + own, term);
    }
  }
  // Before the first step, the past has dropped nothing.
  tolls.refund(shop.scattered, position_ > 1);
  return shop.scattered.sorted(choices.states * rank, order_ + tolls.lift());
}

void Train::take(Workshop& shop, const Choices& choices, Side side) {
  put_rows_on(opposite(side), shop);
  site_bytes_ -= beside(side).bytes();
  const std::shared_ptr<const Site> site = scaled(std::move(sites_[side].back()), choices);
  sites_[side].pop_back();
  tolls.pop(side);

  // A state and a letter lead to one state at most.
  struct Onward {
    double weight;
    u8 state;
    bool possible;
  };
  const int letters = program_->sectors().letters;
  Onward onward[kMostStates * kMostLetters];
  std::fill_n(onward, choices.sources * letters, Onward());
  for (const Entry& entry : choices.all())
    onward[entry.from * letters + entry.letter] = {double(entry.weight), u8(entry.to), true};

  shop.row.start(order_, beside(side).rank(), choices.states);
  shop.spare.clear();
  with_lanes([&] {
    const Accumulator::Adder sums = shop.row.adder(field_);
    const int order = order_;
    const Vec<BondState>& rows = beside(opposite(side)).bond;
    const u32* starts = site->terms.starts.data();
    const Term* terms = site->terms.terms.data();
    for (int row = 0; row < window_.rows(); ++row) {
      size_t read = shop.row.scan_terms();
      for (const Term inner : window_[row]) {
        const Residues value = Residues::unpack(inner.factor);
        const Onward* by_letter = onward + inner.tag * letters;
        const Term* first = terms + starts[inner.state];
        const Term* outer = first;
        for (const Term* end = terms + starts[inner.state + 1]; outer != end && inner.power + outer->power <= order;
             ++outer)
          if (const Onward& next = by_letter[outer->tag]; next.possible)
            sums.add(value.lanes * next.weight * Residues::unpack(outer->factor).lanes, inner.power + outer->power,
                     outer->state, next.state);
        read += outer - first;
      }
      effort.read(read);
      shop.row.unload(rows[row].valuation, shop.spare.terms);
      shop.spare.end_row();
    }
  });
  std::swap(window_, shop.spare);
  branched_ = false;
}

void Train::add_up(Workshop& shop, int states) {
  shop.row.start(order_, beside(opposite(rows_on_)).rank(), states);
  shop.spare.clear();
  with_lanes([&] {
    const Accumulator::Adder sums = shop.row.adder(field_);
    for (int row = 0; row < window_.rows(); ++row) {
      for (const Term& term : window_[row])
        sums.add(Residues::unpack(term.factor).lanes, term.power, term.state, term.tag);
      shop.row.unload(beside(rows_on_).bond[row].valuation, shop.spare.terms);
      shop.spare.end_row();
    }
  });
  std::swap(window_, shop.spare);
}

void Train::give(Workshop& shop, const Choices& choices, Side side) {
  put_rows_on(side, shop);
  const int letters = program_->sectors().letters;
  Elimination& elimination = shop.elimination;
  elimination.start(order_, beside(opposite(side)).rank(), choices.states);
  // Each letter's row has room for all that the window's row could give it.
  with_lanes([&] {
    for (int row = 0; row < window_.rows(); ++row) {
      const size_t room = window_[row].size() * choices.most;
      Term* first = elimination.terms.room_for(room * letters);
      Term* ends[kMostLetters];
      u8 valuations[kMostLetters];
      for (int letter = 0; letter < letters; ++letter) {
        ends[letter] = first + letter * room;
        valuations[letter] = u8(order_);
      }
      for (const Term& term : window_[row]) {
        for (const Entry& entry : choices[term.tag]) {
          Term& out = *ends[entry.letter]++;
          out = {term.factor, term.state, term.power, u8(entry.to)};
          if (entry.weight != 1)
            out.factor = field_.reduce(Residues::unpack(term.factor).lanes * entry.weight).pack();
          valuations[entry.letter] = std::min(valuations[entry.letter], term.power);
        }
      }
      for (int letter = 0; letter < letters; ++letter) {
        Term* begin = first + letter * room;
        if (begin == ends[letter])
          continue;
        const u32 start = u32(elimination.terms.size());
        elimination.terms.end_at(std::copy(begin, ends[letter], elimination.terms.data() + start));
        elimination.add_row({start, u32(elimination.terms.size()), uint16_t(row), u8(letter), valuations[letter]});
      }
    }
  });
  elimination.run(field_, effort);
  keep_basis(shop, side);
  sites_[side].back() = scaled(std::move(sites_[side].back()), choices);
  site_bytes_ += beside(side).bytes();
  branched_ = false;
}

// The multipliers become a site, and the basis the window.
void Train::keep_basis(Workshop& shop, Side side) {
  Elimination& elimination = shop.elimination;
  const Vec<Elimination::Row>& pivots = elimination.pivots;
  if (pivots.size() > kMostRank)
    throw std::bad_alloc();
  const Sectors& sectors = program_->sectors();
  auto sector_of = [&](const Elimination::Row& row) {
    return sectors.after(beside(side).bond[row.state].sector, row.letter);
  };
  Vec<int> next(sectors.size() + 1);
  for (const Elimination::Row& pivot : pivots)
    ++next[sector_of(pivot) + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  Vec<int> states(pivots.size());
  Vec<int> pivot_of(pivots.size());
  for (size_t pivot = 0; pivot < pivots.size(); ++pivot) {
    states[pivot] = next[sector_of(pivots[pivot])]++;
    pivot_of[states[pivot]] = int(pivot);
  }

  auto site = std::make_shared<Site>();
  site->bond.reserve(pivots.size());
  window_.clear();
  for (int number : pivot_of) {
    const Elimination::Row& pivot = pivots[number];
    site->bond.push_back({u8(sector_of(pivot)), pivot.valuation, uint16_t(site->bond.size())});
    const Term* terms = elimination.terms.data();
    window_.end_row(std::copy(terms + pivot.begin, terms + pivot.end, window_.terms.room_for(pivot.end - pivot.begin)));
  }
  for (u32& row : std::span(elimination.multipliers.rows).first(elimination.multipliers.terms.size()))
    row = states[row];
  site->terms = elimination.multipliers.sorted(site->rank(), order_);
  tolls.push(side, *site);
  sites_[side].push_back(std::move(site));
}

}  // namespace pc::ranks
