#include "ranks/marginals.hpp"

#include "ranks/vectors.hpp"

namespace pc::ranks {
namespace {

constexpr int kNoSource = -1;

// The terms of some consecutive rows.
std::span<const Term> terms_in(const Sparse& matrix, int first_row, size_t rows) {
  return {matrix.terms.data() + matrix.starts[first_row], matrix.terms.data() + matrix.starts[first_row + rows]};
}

}  // namespace

[[gnu::noinline]] Marginals::Run Marginals::Run::of(const Site& site, int sector) {
  const auto found = std::ranges::equal_range(site.bond, sector, {}, &BondState::sector);
  return {int(found.begin() - site.bond.begin()), found};
}

inline size_t Marginals::Run::coefficients(int room) const {
  size_t total = 0;
  for (size_t i = 0; i < states.size() && states[i].valuation < room; ++i)
    total += room - states[i].valuation;
  return total;
}

[[gnu::noinline]] void Marginals::Staircase::clear(size_t row_count) {
  rows.assign(row_count, Row{});
  coefficients.clear();
}

[[gnu::cold]] Marginals::Marginals(Train& past, const Train& future, int lowest, int highest)
    : Meeting(past, future), lowest_(lowest + future.tolls.lift()), room_(highest + 1 + future.tolls.lift()) {
  const bool bears_tolls = !future.tolls.any() || (future.order() == highest && past.order() + 1 >= highest);
  if (lowest < 0 || lowest > highest || std::max(past.order(), future.order()) > highest || !bears_tolls)
    throw std::invalid_argument("these powers do not suit the trains' orders");
  push_all(future);
}

void Marginals::push(Side side, SitePair sites) { levels_[side].emplace_back().sites = std::move(sites); }

void Marginals::pop(Side side) {
  bytes_ -= levels_[side].back().overlap.bytes();
  levels_[side].pop_back();
  known_[side] = std::min(known_[side], levels_[side].size());
}

// An overlap is worked out only now, as many a site is taken back before any event.
const Marginals::Level& Marginals::top(Side side) {
  for (size_t& known = known_[side]; known < levels_[side].size(); ++known) {
    Level& level = levels_[side][known];
    const Vec<BondState>& bond = level.sites[0]->bond;
    level.overlap.clear(bond.size());
    if (!known)
      start_at_end(level.overlap);
    for (size_t state = 0; known && state < bond.size(); ++state)
      if (!state || bond[state].sector != bond[state - 1].sector)
        extend(levels_[side][known - 1], level, bond[state].sector);
    bytes_ += level.overlap.bytes();
  }
  return levels_[side].back();
}

// Beyond the frontier's end there is nothing, and the sum over that is 1.
void Marginals::start_at_end(Staircase& overlap) const {
  overlap.rows[0] = {0, room_, 0};
  overlap.coefficients.resize(room_);
  for (int power = 0; power < room_; ++power)
    overlap.coefficients[power].lanes = power ? PackedLanes{} : field_.one().pack();
}

// Through the first train's site for each letter, and then through the second's for all the letters at once.
void Marginals::extend(const Level& outer, Level& inner, int sector) {
  const std::array<Run, 2> runs{Run::of(*inner.sites[0], sector), Run::of(*inner.sites[1], sector)};
  if (runs[1].states.empty() || runs[0].states[0].valuation + runs[1].states[0].valuation >= room_)
    return;
  std::array<std::array<int, kMostLetters>, 2> outer_sectors;
  for (int train : {0, 1}) {
    outer_sectors[train].fill(kNoSource);
    for (const Term& term : terms_in(inner.sites[train]->terms, runs[train].first, runs[train].states.size()))
      outer_sectors[train][term.tag] = outer.sites[train]->bond[term.state].sector;
  }
  const int outer_rank = outer.sites[1]->rank();
  const int letters = past_.program().sectors().letters;
  halfway_.clear(size_t(letters) * outer_rank);
  Leads second{runs[1], inner.sites[1]->terms, 0, false, {}};
  for (int letter = 0; letter < letters; ++letter) {
    second.sources[letter] = letter * outer_rank;
    if (outer_sectors[0][letter] == kNoSource || outer_sectors[1][letter] == kNoSource)
      continue;
    Leads first{runs[0], inner.sites[0]->terms, 0, false, {}};
    first.sources.fill(kNoSource);
    first.sources[letter] = 0;
    lead(first, outer.overlap, Run::of(*outer.sites[1], outer_sectors[1][letter]), halfway_, letter * outer_rank);
  }
  lead(second, halfway_, runs[0], inner.overlap, 0);
}

// Makes `row_` one state's combination, not yet reduced, and gives the number of products in that.
inline size_t Marginals::add_terms(const Leads& leads, int state, const Staircase& source, Run columns, size_t width) {
  const int valuation = leads.run.states[state].valuation;
  const int room = room_ - valuation;
  Residues* const sums = row_.data();
  size_t products = 0;
  int unreduced = 0;
  for (const Term& term : leads.terms[leads.first_row + leads.run.states[state].number]) {
    const int shift = term.power - leads.in_window * valuation;
    if (shift + columns.states[0].valuation >= room)
      break;
    const int first_source = leads.in_window ? 0 : leads.sources[term.tag];
    if (first_source == kNoSource || !source.rows[first_source + term.state].room)
      continue;
    const Staircase::Row row = source.rows[first_source + term.state];
    if (row.sector != columns.states[0].sector)
      throw std::logic_error("the tables do not conserve the sectors");
    if (++unreduced == kMostProducts) {
      for (size_t i = 0; i < width; ++i)
        sums[i] = field_.reduce(sums[i].lanes);
      unreduced = 1;
    }
    const Residues factor = Residues::unpack(term.factor);
    const Staircase::Coefficient* from = source.coefficients.data() + row.at;
    Residues* to = sums + shift;
    for (const BondState column : columns.states) {
      const int length = room - shift - column.valuation;
      if (length <= 0)
        break;
      for (int power = 0; power < length; ++power)
        to[power].lanes += factor.lanes * Residues::unpack(from[power].lanes).lanes;
      products += length;
      from += row.room - column.valuation;
      to += room - column.valuation;
    }
  }
  return products;
}

// Each combination of the source's rows becomes a column of `out`, whose rows for state 0 on start at `first_row`.
void Marginals::lead(const Leads& leads, const Staircase& source, Run columns, Staircase& out, int first_row) {
  if (columns.states.empty())
    return;
  poll();
  cursors_.resize(columns.states.size());
  size_t filled = out.coefficients.size();
  for (size_t column = 0; column < columns.states.size(); ++column) {
    const int room = room_ - columns.states[column].valuation;
    out.rows[first_row + columns.states[column].number] = {filled, room, leads.run.states[0].sector};
    cursors_[column] = filled;
    filled += leads.run.coefficients(room);
  }
  out.coefficients.resize(filled);
  row_.resize(std::max(row_.size(), columns.coefficients(room_)));
  size_t products = 0;
  with_lanes([&] {
    for (size_t state = 0; state < leads.run.states.size(); ++state) {
      const int room = room_ - leads.run.states[state].valuation;
      const size_t width = columns.coefficients(room);
      if (!width)
        break;
      products += width + add_terms(leads, int(state), source, columns, width);
      Residues* sum = row_.data();
      for (size_t column = 0; sum != row_.data() + width; ++column) {
        for (int power = columns.states[column].valuation; power < room; ++power, ++sum) {
          out.coefficients[cursors_[column]++].lanes = field_.reduce(sum->lanes).pack();
          sum->lanes = Lanes{};
        }
      }
    }
  });
  past_.effort.products += double(products);
  past_.effort.summands += double(leads.run.states.size() + columns.states.size());
}

void Marginals::add_event(const Sparse& past, const Sparse& future, Vec<Residues>& sums) {
  const size_t first_sum = sums.size();
  sums.resize(first_sum + room_ - lowest_);
  if (!past.terms.size() || !future.terms.size())
    return;
  const Level& left = top(kLeft);
  const Level& right = top(kRight);
  const Site& rights_site = *right.sites[1];
  const Site& lefts_site = *left.sites[1];
  const int states = std::min(past.rows() / rights_site.rank(), future.rows() / lefts_site.rank());
  for (int state = 0; state < states; ++state) {
    for (int first = 0; first < rights_site.rank();) {
      const Leads forward{
          Run::of(rights_site, rights_site.bond[first].sector), past, state * rights_site.rank(), true, {}};
      const auto past_terms = terms_in(past, forward.first_row + first, forward.run.states.size());
      first += int(forward.run.states.size());
      if (past_terms.empty())
        continue;
      const Run lefts = Run::of(lefts_site, left.sites[0]->bond[past_terms[0].state].sector);
      const Leads backward{lefts, future, state * lefts_site.rank(), true, {}};
      if (terms_in(future, backward.first_row + lefts.first, lefts.states.size()).empty())
        continue;
      from_left_.clear(lefts_site.rank());
      from_right_.clear(rights_site.rank());
      lead(forward, left.overlap, lefts, from_left_, 0);
      lead(backward, right.overlap, forward.run, from_right_, 0);
      add_products(forward.run, lefts, &sums[first_sum]);
    }
  }
}

// Of the two series for each pair of states, times z to both their valuations.
void Marginals::add_products(Run rights, Run lefts, Residues* sums) {
  cursors_.resize(lefts.states.size());
  for (size_t left = 0; left < lefts.states.size(); ++left)
    cursors_[left] = from_left_.rows[lefts.states[left].number].at;
  size_t products = 0;
  with_lanes([&] {
    const Staircase::Coefficient* second = from_right_.coefficients.data();
    for (const BondState right : rights.states) {
      for (size_t left = 0; left < lefts.states.size(); ++left) {
        const int valuation = right.valuation + lefts.states[left].valuation;
        if (valuation >= room_)
          break;
        const Staircase::Coefficient* const first = &from_left_.coefficients[cursors_[left]];
        for (int power = std::max(lowest_ - valuation, 0); power + valuation < room_; ++power) {
          Residues& sum = sums[power + valuation - lowest_];
          for (int next = 0; next <= power;) {
            Lanes total = sum.lanes;
            for (const int stop = std::min(next + kMostProducts, power + 1); next < stop; ++next)
              total += Residues::unpack(first[next].lanes).lanes * Residues::unpack(second[power - next].lanes).lanes;
            sum = field_.reduce(total);
          }
          products += power + 1;
        }
        cursors_[left] += room_ - valuation;
        second += room_ - valuation;
      }
    }
  });
  past_.effort.products += double(products);
}

}  // namespace pc::ranks
