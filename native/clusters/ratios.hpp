// Ratios of counting series, by recursion on the host.
//
// An item is a copy of one component. With the sign of each component's variable flipped, Z(G) / Z(G - v) = 1 - P_v.
// P_v is the sum, over the items S that hold v, of y_S times the product of 1 / (1 - P_u) over the other vertices u
// that S denies to other items, each taken with v and the vertices before it deleted. Each level needs one order less.
// An item's factor is part of y_S, and no coefficient is negative unless a factor is.
#pragma once

#include "clusters/backward.hpp"

namespace pc::clusters {

// A series here has a run of limbs for each monomial.
class Ratios {
 public:
  explicit Ratios(Packing packing);

  // The sum of -E log(1 - P_v), where E multiplies a monomial by its number of components, over the roots v among
  // begin..end-1 (or every stride-th of them). The vertices before v are deleted. Each sum has one more limb.
  Vec<u64> power_sums(int begin, int end, int stride);

  // For each v of begin..end-1, with nothing deleted: the sum, over the monomials, of the seed times the coefficient
  // in P_v / (1 - P_v).
  Vec<u64> weigh(int begin, int end, std::span<const u64> seeds);

  // The same for each item's own term of P_v, in the order of `holders`. An item is weighed at its first vertex only.
  Vec<u64> weigh_items(int begin, int end, std::span<const u64> seeds);

  Vec<u64> credits(int begin, int end, int stride, bool mixed) {
    return credit_roots(space_, series_, begin, end, stride, mixed);
  }

  // For each item: the sum of the seeds times the coefficients, in all its rows.
  Vec<u64> weigh_credits(std::span<const u64> rows, std::span<const u64> mixed_rows, std::span<const u64> seeds);

  u64 work() const { return space_.ticker.work(); }

 private:
  const Packing& packing() const { return space_.rest.packing(); }

  bool ratio(int v, int limit, size_t depth);
  void add_item(int item, int monomial, int limit, size_t depth);
  void add_weight(u64* weight, const u64* from_first, int greatest, std::span<const u64> seeds) const;
  const u64* at_root(int root, bool mixed);
  void add_word_sums(int root, u64* total);
  void add_limb_sums(int root, bool mixed, u64* sums, u64* total);

  struct Level {
    Vec<u64> ratio;
    Vec<u64> product;  // for one item
  };

  Workspace space_;
  Arithmetic series_;
  Vec<Level> levels_;  // by depth
  int limbs_;
  int root_limit_ = 0;  // the current root's ratio has the monomials that divide this one
  int word_order_ = 0;  // below the current root, the ratios up to this order are worked out in words
};

}  // namespace pc::clusters
