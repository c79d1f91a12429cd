// The recursion of ratios.hpp where nearly all its time goes: in one variable, with coefficients that fit in a word.
#pragma once

#include "clusters/memo.hpp"
#include "clusters/remainder.hpp"

namespace pc::clusters {

// What every level of the recursion shares.
struct Workspace {
  Workspace(Packing packing, size_t depth)
      : rest(packing, depth), memo(packing.host, packing.diameter, packing.diameter + packing.induced) {}

  // Deletes all the vertices in their order. Calls visit(root, the number deleted) after each of begin..end-1, or after
  // every stride-th of those.
  template <class Visit>
  void for_roots(int begin, int end, int stride, Visit visit) {
    rest.restore_all();
    uint16_t* const present = rest.present();
    int deleted = 0;
    int to_skip = stride / 2;
    for (int root : rest.packing().order) {
      present[root] = 0;
      ++deleted;
      const bool in_range = u32(root - begin) < u32(end - begin);
      if (!in_range)
        continue;
      if (to_skip > 0) {
        --to_skip;
        continue;
      }
      to_skip = stride - 1;
      visit(root, deleted);
    }
  }

  Remainder rest;
  Memo memo;
  Ticker ticker;
};

// The coefficients 1..order of P_v, in p[0..order), where v is deleted already. The order is 1 to kMostWordOrder.
void ratio_in_words(Workspace& space, int v, int order, u64* p);

}  // namespace pc::clusters
