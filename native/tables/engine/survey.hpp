// A run in two passes, for a range of weights. The first keeps every link, with rows but no values. Going back from the
// root then tells just what the rest of a copy can add to each state, and only what is left of the rows gets values.
#pragma once

#include "tables/engine/outcome.hpp"

namespace pc {

// The arithmetic of the first pass.
class NoValues final : public Arithmetic {
 public:
  void set_unit(Values&) const override {}
  void prepare_step(int, Extent, Values&, Values&) override {}
  void prepare_join(Extent, Values&, Values&, Values&) override {}
  void set_zero(Values&, u64, u64) const override {}
  void add_steps(Links, const Values&, Values&) const override {}
  void add_joins(Links, const Values&, const Values&, Values&) const override {}
};

// With long weights: drops the links that fall short of their state's greatest weight, and notes the root's.
void keep_heaviest_links(Outcome& outcome);

// Cuts the rows down to what can reach a whole copy of such a weight, drops the idle links, and notes the work left.
void narrow_rows(Outcome& outcome, Sizes wanted);

// The second pass. Unless the problem keeps its tables, each is freed once it has been read.
void fill_rows(Outcome& outcome);

}  // namespace pc
