// Of the future, only that is needed which the past can afford. A strand on the frontier costs the past 1, so the
// future's table is needed to one order less for each. It gets that by paying for them too, and so is an ordinary
// train.
//
// These tolls are given back where the trains meet. The error is then the product of what both have dropped, and that
// lies beyond the order unless the future's part has got too low a power. Either of two things rules that out:
// - No event's window has a term of such a power.
// - The *debts* never add up to more than the order. They bound how far a dropped term can come down.
#pragma once

#include "ranks/site.hpp"

namespace pc::ranks {

// Follows a future's sites, if its program has tolls. Its order is then below half of kMostOrder.
class Tolls {
 public:
  Tolls(int tolled_letters, int order);

  bool any() const { return letters_; }
  // All powers that are given back are raised by so much, to keep them from being negative.
  int lift() const { return any() ? order_ : 0; }
  // Whether the events so far are exact with a past of this order, which is the same or one less.
  bool exact_with(int past_order) const {
    return !any() || most_debt_ <= order_ || least_power_ - lift() >= order_ - past_order;
  }

  void push(Side side, const Site& site);
  void pop(Side side);

  // Gives back the tolls in an event's window, whose rows name the left states, and notes what that needs of the sites.
  void refund(Scattered& window, bool past_has_dropped);

  // The same for the site beside the window, once it has seen all its events. Its states get the valuations that those
  // have found, and are listed by them.
  std::shared_ptr<const Site> refunded(Side side, const Site& site);

 private:
  struct Account {
    int debt;       // the most by which the state's strands outnumber its power, on the side away from the window
    int valuation;  // the least power with which it comes to an event
  };

  int toll(int letter) const { return letter && letter <= letters_; }
  int highest() const { return order_ + lift(); }
  void note_debts();

  int letters_, order_;
  int most_debt_ = 0;  // of the two bonds beside the window, and the window itself
  int least_power_ = kMostOrder;
  std::array<Vec<Vec<Account>>, 2> accounts_;  // for each bond, from the frontier's end
};

}  // namespace pc::ranks
