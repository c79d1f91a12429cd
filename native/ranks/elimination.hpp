// Writes a matrix of series as multipliers times a basis with as few rows as can be.
//
// A row's first term is cleared by a multiple of the pivot in its column, again and again. A row whose first term has
// no pivot becomes one, but only once no other row starts at a lower power: so pivots have the least valuation, and
// their multipliers have no negative powers. Every step is exact. A prime under which a pivot vanishes is given up.
#pragma once

#include "ranks/accumulator.hpp"

namespace pc::ranks {

class Elimination {
 public:
  struct Row {
    u32 begin, end;  // in `terms`
    uint16_t state;  // of the outer bond
    u8 letter;
    u8 valuation;  // no term has a lower power
  };

  // A matrix with a column for each of so many states and tags. The caller adds to `terms`, and names the rows.
  void start(int order, int states, int tags);
  [[gnu::noinline]] void add_row(const Row& row) { waiting_[row.valuation].push_back(row); }
  void run(Field& field, Effort& effort);

  Terms terms;
  Vec<Row> pivots;        // in the order of their valuations; their terms are the basis
  Scattered multipliers;  // for each pivot, its part in each row; the tags are the rows' letters

 private:
  static constexpr int kNoPivot = -1;

  void add_multiple(const Field& field, const Row& row, const Residues& factor, int shift);
  void add_pivot(Field& field, const Row& row, const Residues& leading);
  void reduce(Field& field, Row row);

  int order_ = 0;
  size_t terms_read_ = 0;
  Vec<Vec<Row>> waiting_;  // for each valuation
  Vec<int> pivot_in_column_;
  Vec<Residues> inverses_;
  Accumulator row_;
};

}  // namespace pc::ranks
