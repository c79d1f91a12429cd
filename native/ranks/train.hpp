// The frontier's table as a product of small matrices: a train of sites on each side of the window.
//
// All the powers of z that can be are pushed into the window, so that a state which would cost more than the order is
// zero, and is dropped. Nothing else is.
#pragma once

#include "ranks/elimination.hpp"
#include "ranks/tolls.hpp"

namespace pc::ranks {

// What a thread needs to move trains, kept from step to step.
struct Workshop {
  Elimination elimination;
  Sparse spare;
  Scattered scattered;
  Accumulator row;
};

class Train {
 public:
  // Before the first step, or after the last if it runs backward. It borrows the factors' residues, lane by lane.
  Train(const Program& program, const Field& field, std::span<const float> factors, int order, Time time);

  const Program& program() const { return *program_; }
  const Field& field() const { return field_; }
  int order() const { return order_; }
  Time time() const { return time_; }
  int position() const { return position_; }  // the number of steps before it
  const Table& next_table() const { return program_->table(position_ - time_, time_); }
  const Sites& sites(Side side) const { return sites_[side]; }
  size_t bytes() const { return site_bytes_ + window_.bytes(); }

  void step(Workshop& shop);
  void run_to(int position);

  // The window after some entries of the next act. Row `window state * rank + state on this side` has terms that name
  // the states on the other side. With tolls, that must be the left side.
  Sparse window_after(Workshop& shop, const Choices& choices, Side side);

  Effort effort;
  Tolls tolls;

 private:
  const Site& beside(Side side) const { return *sites_[side].back(); }
  const States& alive_after() const { return program_->alive(position_ + 1 - 2 * time_); }
  Residues factor(int scaled) const;
  std::shared_ptr<const Site> scaled(std::shared_ptr<const Site> site, const Choices& choices) const;
  void put_rows_on(Side side, Workshop& shop);
  void apply(const Choices& choices, int lift, Sparse& out) const;
  void act(Workshop& shop, const Choices& choices);
  void add_up(Workshop& shop, int states);
  void take(Workshop& shop, const Choices& choices, Side side);
  void give(Workshop& shop, const Choices& choices, Side side);
  void keep_basis(Workshop& shop, Side side);

  const Program* program_;
  Field field_;
  std::span<const float> factors_;
  int order_;
  Time time_;
  int position_;
  std::array<Sites, 2> sites_;
  size_t site_bytes_ = 0;
  // A row for each state of the bond on one side. The terms name those on the other, and their tags the window's.
  Sparse window_;
  Side rows_on_ = kLeft;
  bool branched_ = false;  // whether an act has multiplied the terms since the last take or give
};

}  // namespace pc::ranks
