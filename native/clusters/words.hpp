// The recursion of ratios.hpp where nearly all its time goes: in one variable, with coefficients that fit in a word.
#pragma once

#include "clusters/memo.hpp"
#include "clusters/remainder.hpp"

namespace pc::clusters {

// What every level of the recursion shares.
struct Workspace {
  Workspace(Packing packing, size_t depth)
      : rest(packing, depth), memo(packing.host, packing.diameter, packing.diameter + packing.induced) {}

  Remainder rest;
  Memo memo;
  Ticker ticker;
};

// The coefficients 1..order of P_v, in p[0..order), where v is deleted already. The order is 1 to kMostWordOrder.
void ratio_in_words(Workspace& space, int v, int order, u64* p);

}  // namespace pc::clusters
