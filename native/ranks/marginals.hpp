// For each event, the series of the copies that pass through its marks.
//
// Such a copy may lie wholly in the past, or in the future, so both trains need the whole order. But they are series in
// one variable, and two states whose valuations add up to more than the order need no overlap. That holds for most.
#pragma once

#include "ranks/meeting.hpp"

namespace pc::ranks {

// A stretch gives the coefficients from `lowest` to `highest`, for each of its events in turn. Neither train may have
// a higher order. One may have a lower, by as much as the other always pays for a marked copy.
class Marginals : public Meeting {
 public:
  Marginals(Train& past, const Train& future, int lowest, int highest);

 private:
  // The states of one sector of a bond, which ascend in valuation.
  struct Run {
    int first;
    std::span<const BondState> states;

    static Run of(const Site& site, int sector);
    size_t coefficients(int room) const;
  };

  // A matrix of series between two bonds. A row has one for each state of a run, of `room` less its valuation terms.
  struct Staircase {
    struct Row {
      size_t at;
      int room;  // 0 if the row is zero
      int sector;
    };
    struct Coefficient {
      PackedLanes lanes;
    };

    Vec<Row> rows;
    Raw<Coefficient> coefficients;

    void clear(size_t row_count);
    size_t bytes() const { return coefficients.capacity() * sizeof(Coefficient); }
  };

  // For each state of a run, a combination of a staircase's rows.
  struct Leads {
    Run run;
    const Sparse& terms;
    int first_row;   // of the terms, for state 0
    bool in_window;  // the terms' powers then include the state's valuation, and their tags are no letters
    std::array<int, kMostLetters> sources;  // for each letter, the staircase's row for state 0, or negative for none
  };

  struct Level {
    SitePair sites;
    Staircase overlap;
  };

  void push(Side side, SitePair sites) override;
  void pop(Side side) override;
  size_t bytes() const override { return bytes_; }
  void add_event(const Sparse& past, const Sparse& future, Vec<Residues>& sums) override;

  const Level& top(Side side);
  void start_at_end(Staircase& overlap) const;
  void extend(const Level& outer, Level& inner, int sector);
  void lead(const Leads& leads, const Staircase& source, Run columns, Staircase& out, int first_row);
  size_t add_terms(const Leads& leads, int state, const Staircase& source, Run columns, size_t width);
  void add_products(Run rights, Run lefts, Residues* sums);

  int lowest_, room_;                 // the latter is one more than the highest power
  std::array<Vec<Level>, 2> levels_;  // from the frontier's end
  std::array<size_t, 2> known_{};     // how many levels have their overlaps
  size_t bytes_ = 0;
  Staircase halfway_, from_left_, from_right_;
  Vec<Residues> row_;
  Vec<size_t> cursors_;
};

}  // namespace pc::ranks
