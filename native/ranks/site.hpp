// One matrix of a train. It writes each pair of its letter and a state of its outer bond as a combination of the states
// of its inner bond.
#pragma once

#include <memory>

#include "ranks/program.hpp"
#include "ranks/sparse.hpp"

namespace pc::ranks {

// A state's valuation is the least power of z that it can come with. Most are near the order.
struct BondState {
  u8 sector, valuation;
  uint16_t number;  // by which terms and rows name it: its place in the bond, until tolls are given back
};

// A site's inner bond, by sector and then by valuation, and a row of terms for each state. The tags are letters.
struct Site {
  Vec<BondState> bond;
  Sparse terms;

  int rank() const { return int(bond.size()); }
  size_t bytes() const {
    constexpr size_t kAllocatorShare = 96;  // of its four blocks
    return sizeof(Site) + kAllocatorShare + bond.size() * sizeof(BondState) + terms.bytes();
  }
};

// The frontier's end comes first, as a site with one state and no terms. The site beside the window comes last.
using Sites = Vec<std::shared_ptr<const Site>>;

// At one place of the frontier, in two trains: that of an overlap's rows, and that of its columns.
using SitePair = std::array<std::shared_ptr<const Site>, 2>;

}  // namespace pc::ranks
