#include "ranks/overlaps.hpp"

namespace pc::ranks {
namespace {

constexpr int kLeftOut = -1;

// The inner places of one sector, as combinations of rows. Each letter's outer places start at its row, if it has one.
void list_terms(const Site& site, const Places& outer, const Places& inner, int sector, const int* first_rows,
                Combinations& out) {
  out.clear();
  for (int state = inner.first_state(sector); state < inner.first_state(sector + 1); ++state) {
    const u32 first = u32(out.summands.size());
    for (const Term& term : site.terms[state])
      if (first_rows[term.tag] != kLeftOut)
        out.add(term.factor, first_rows[term.tag] + outer.first(term.state), term.power);
    out.end_series(first, inner.length(state));
  }
}

// For each letter, the outer sector from which it leads into this one, if the site has such a term.
std::array<int, kMostLetters> outer_sectors(const Site& site, const Places& outer, const Places& inner, int sector) {
  std::array<int, kMostLetters> sectors;
  sectors.fill(kLeftOut);
  for (int state = inner.first_state(sector); state < inner.first_state(sector + 1); ++state)
    for (const Term& term : site.terms[state])
      sectors[term.tag] = outer.sector(term.state);
  return sectors;
}

}  // namespace

void Places::lay_out(const Site& site, int order, int sectors) {
  order_ = order;
  states_.clear();
  counts_.assign(sectors, 0);
  first_states_.assign(sectors + 1, 0);
  for (const auto [sector, valuation, number] : site.bond) {
    states_.push_back({counts_[sector], valuation, sector});
    counts_[sector] += order + 1 - valuation;
    ++first_states_[sector + 1];
  }
  for (int sector = 0; sector < sectors; ++sector)
    first_states_[sector + 1] += first_states_[sector];
}

size_t Overlap::bytes() const {
  size_t total = 0;
  for (const Matrix& matrix : matrices)
    total += matrix.bytes();
  return total;
}

Overlaps::Overlaps(const Field& field, const Sectors& sectors, std::array<int, 2> orders, Spares& spares,
                   Effort& effort)
    : field_(field), sectors_(sectors), orders_(orders), effort_(effort), spares_(spares) {}

void Overlaps::push(SitePair sites) { levels_.emplace_back().sites = std::move(sites); }

void Overlaps::pop() {
  constexpr size_t kMostSpares = 16;  // more than the window gives back between two events, as a rule
  if (known_ == levels_.size()) {
    --known_;
    bytes_ -= levels_.back().bytes();
    levels_.back().sites = {};
    if (spares_.size() < kMostSpares)
      spares_.push_back(std::move(levels_.back()));
  }
  levels_.pop_back();
}

const Overlap& Overlaps::top() {
  for (; known_ < levels_.size(); ++known_) {
    Overlap& level = levels_[known_];
    if (!spares_.empty()) {
      level.places = std::move(spares_.back().places);
      level.matrices = std::move(spares_.back().matrices);
      spares_.pop_back();
    }
    work_out(level);
    bytes_ += level.bytes();
  }
  return levels_.back();
}

void Overlaps::work_out(Overlap& level) {
  for (int train : {0, 1})
    level.places[train].lay_out(*level.sites[train], orders_[train], sectors_.size());
  level.matrices.resize(sectors_.size());
  for (int sector = 0; sector < sectors_.size(); ++sector) {
    level.matrices[sector].clear();
    if (!level.places[0].count(sector) || !level.places[1].count(sector))
      continue;
    if (known_)
      extend(levels_[known_ - 1], level, sector);
    else
      start_at_end(level.matrices[sector]);
  }
}

// Beyond the frontier's end there is nothing, and the sum over that is 1.
void Overlaps::start_at_end(Matrix& matrix) const {
  matrix.shape(orders_[0] + 1, orders_[1] + 1);
  for (int row = 0; row < matrix.rows(); ++row)
    for (int column = 0; column < matrix.columns(); ++column)
      matrix.data()[matrix.row_offset(row) + matrix.column_offset(column)] = PackedLanes{};
  *matrix.data() = field_.one().pack();
}

// Through the first train's site for each letter, and then through the second's for all the letters at once.
void Overlaps::extend(const Overlap& outer, Overlap& inner, int sector) {
  const auto sources = outer_sectors(*inner.sites[0], outer.places[0], inner.places[0], sector);
  const auto seconds = outer_sectors(*inner.sites[1], outer.places[1], inner.places[1], sector);
  std::array<int, kMostLetters> first_rows;
  int rows = 0;
  for (int letter = 0; letter < kMostLetters; ++letter) {
    const bool in_both = sources[letter] != kLeftOut && seconds[letter] != kLeftOut;
    const bool counts = in_both && !outer.matrices[sources[letter]].empty();
    first_rows[letter] = counts ? rows : kLeftOut;
    rows += counts ? outer.places[1].count(sources[letter]) : 0;
  }
  if (!rows)
    return;
  halfway_.shape(rows, inner.places[0].count(sector));
  for (int letter = 0; letter < kMostLetters; ++letter) {
    if (first_rows[letter] == kLeftOut)
      continue;
    std::array<int, kMostLetters> only_this;
    only_this.fill(kLeftOut);
    only_this[letter] = 0;
    list_terms(*inner.sites[0], outer.places[0], inner.places[0], sector, only_this.data(), combinations_);
    combine(field_, outer.matrices[sources[letter]], combinations_, halfway_, first_rows[letter], effort_);
  }
  list_terms(*inner.sites[1], outer.places[1], inner.places[1], sector, first_rows.data(), combinations_);
  inner.matrices[sector].shape(halfway_.columns(), inner.places[1].count(sector));
  combine(field_, halfway_, combinations_, inner.matrices[sector], 0, effort_);
}

}  // namespace pc::ranks
