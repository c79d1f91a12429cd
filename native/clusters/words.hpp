// The recursion of ratios.hpp where nearly all its time goes: in one variable, with coefficients that fit in a word.
#pragma once

#include "clusters/memo.hpp"
#include "clusters/remainder.hpp"

namespace pc::clusters {

// For each item. A call of order 1 is too quick to count its work, so order 2 counts for both.
constexpr int kWorkAtOrderTwo = 3;

// What every level of the recursion shares.
struct Workspace {
  Workspace(Packing packing, size_t depth)
      : rest(packing, depth), memo(packing.host, packing.diameter, packing.diameter + packing.induced) {}

  // Deletes all the vertices in their order. Calls visit(root, whether it is mixed) after each of begin..end-1, or
  // after every stride-th of those.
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
      visit(root, deleted <= rest.packing().mixed_roots);
    }
  }

  // Calls visit(item) for those of any kind that hold v, free or not.
  template <class Visit>
  [[gnu::always_inline]] void for_items(int v, Visit visit) {
    const Packing& packing = rest.packing();
    const bool listed = packing.kind == Packing::kAny;
    const bool sets = packing.kind == Packing::kIndependentSets;
    const Rows lists = listed ? packing.holders : packing.host;
    ticker.tick(packing.host.degree(v) + (listed ? lists.degree(v) : 0));
    for (int slot = sets ? v : lists.start[v], end = sets ? v + 1 : lists.start[v + 1]; slot < end; ++slot)
      visit(listed ? lists.target[slot] : slot);
  }

  Remainder rest;
  Memo memo;
  Ticker ticker;
};

// The coefficients 1..order of P_v, in p[0..order), where v is deleted already. The order is 1 to kMostWordOrder.
void ratio_in_words(Workspace& space, int v, int order, u64* p);

}  // namespace pc::clusters
