#include "ranks/elimination.hpp"

#include <utility>

#include "ranks/vectors.hpp"

namespace pc::ranks {

void Elimination::start(int order, int states, int tags) {
  order_ = order;
  row_.start(order, states, tags);
  waiting_.resize(order + 1);
  pivot_in_column_.assign(row_.columns(), kNoPivot);
  terms.clear();
  pivots.clear();
  inverses_.clear();
  multipliers.clear();
}

void Elimination::run(Field& field, Effort& effort) {
  for (Vec<Row>& rows : waiting_) {
    if (rows.empty())
      continue;
    // Short rows make the best pivots, as their multiples fill in least.
    std::ranges::sort(rows, {}, [](const Row& row) { return u64(row.end - row.begin) << 32 | row.begin; });
    with_lanes([&] {
      for (const Row& row : rows) {
        reduce(field, row);
        effort.read(std::exchange(terms_read_, 0) + row_.scan_terms());
      }
    });
    rows.clear();
  }
}

// A row's terms ascend in power, unless the shift is 0.
inline void Elimination::add_multiple(const Field& field, const Row& row, const Residues& factor, int shift) {
  const Accumulator::Adder sums = row_.adder(field);
  const int highest = order_ - shift;
  const Term* first = terms.data() + row.begin;
  const Term* term = first;
  for (const Term* end = terms.data() + row.end; term != end && term->power <= highest; ++term)
    sums.add(factor.lanes * Residues::unpack(term->factor).lanes, term->power + shift, term->state, term->tag);
  terms_read_ += term - first;
}

[[gnu::noinline]] void Elimination::add_pivot(Field& field, const Row& row, const Residues& leading) {
  multipliers.add(int(pivots.size()), {PackedLanes{} + 1, row.state, 0, row.letter});
  pivots.push_back(row);
  inverses_.push_back(field.invert_or_give_up(leading));
}

inline void Elimination::reduce(Field& field, Row row) {
  add_multiple(field, row, {Lanes{} + 1}, 0);
  row_.while_clearing(row.valuation, [&](const Residues& leading, int power, size_t column) {
    int& pivot = pivot_in_column_[column];
    if (pivot != kNoPivot) {
      const Residues factor = field.reduce(leading.lanes * inverses_[pivot].lanes);
      const int shift = power - pivots[pivot].valuation;
      multipliers.add(pivot, {factor.pack(), row.state, u8(shift), row.letter});
      add_multiple(field, pivots[pivot], {-factor.lanes}, shift);
      return true;
    }
    const u32 begin = u32(terms.size());
    row_.unload(power, terms);
    const Row rest{begin, u32(terms.size()), row.state, row.letter, u8(power)};
    if (power > row.valuation) {
      add_row(rest);
    } else {
      pivot = int(pivots.size());
      add_pivot(field, rest, leading);
    }
    return false;
  });
}

}  // namespace pc::ranks
