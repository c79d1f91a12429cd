// Ratios of counting series, by recursion on the host.
//
// An item is a copy of one component. With the sign of each component's variable flipped, Z(G) / Z(G - v) = 1 - P_v.
// P_v is the sum, over the items S that hold v, of y_S times the product of 1 / (1 - P_u) over the other vertices u
// that S denies to other items, each taken with v and the vertices before it deleted. Each level needs one order less.
// An item's factor is part of y_S, and no coefficient is negative unless a factor is.
#pragma once

#include "clusters/backward.hpp"
#include "clusters/monomials.hpp"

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

  Vec<u64> credits(int begin, int end, int stride) { return credits_in_words(space_, begin, end, stride); }

  u64 work() const { return space_.ticker.work(); }

 private:
  const Packing& packing() const { return space_.rest.packing(); }
  size_t series_words() const { return size_t(monomials_.size()) * limbs_; }

  void clear(u64* a, int limit);
  void divide(u64* a, int limit, const u64* p);
  bool ratio(int v, int limit, size_t depth);
  bool add_items(int v, int limit, size_t depth);
  void add_item(int monomial, Ints denied, int limit, size_t depth, const u64* factor = nullptr);
  int monomial_within(int item, int limit) const;
  void extend(u64* number, const u64* shorter, int length) const;
  void add_seeded(u64* weight, const u64* series, std::span<const u64> seeds) const;
  const u64* at_root(int root, bool mixed);
  void add_word_sums(int root, u64* total);
  void add_limb_sums(int root, bool mixed, u64* sums, u64* total);

  struct Level {
    Vec<u64> ratio;
    Vec<u64> product;  // for one item
  };

  Monomials monomials_;
  Vec<Level> levels_;  // by depth
  Workspace space_;
  int limbs_;
  int root_limit_ = 0;  // the current root's ratio has the monomials that divide this one
  int word_order_ = 0;  // below the current root, the ratios up to this order are worked out in words
};

}  // namespace pc::clusters
