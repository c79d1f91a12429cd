// Ratios of counting series, by recursion on the host.
//
// An item is a copy of one component. With the sign of each component's variable flipped, Z(G) / Z(G - v) = 1 - P_v.
// P_v is the sum, over the items S that hold v, of y_S times the product of 1 / (1 - P_u) over the other vertices u
// that S denies to other items, each taken with v and the vertices before it deleted. No coefficient is negative, and
// each level needs one order less.
#pragma once

#include "clusters/memo.hpp"
#include "limbs.hpp"

namespace pc {

struct Packing {
  enum Kind { kAny, kIndependentSets, kMatchings };  // the last two need only the host

  Kind kind;
  Rows host;
  Rows holders;    // for each host vertex, the items that hold it
  Rows denied;     // for each item: how many vertices it has, those, and then its neighbours if it is induced
  Ints monomials;  // each item's; empty if there is one variable
  Ints order;      // the vertices that are there, in the order in which they are deleted
  Ints padded;     // the host's rows at a fixed width, filled up with the absent vertex n; a longer row starts with -1
  Ints limits;     // each variable's highest power. Monomials are numbered in mixed radix, so products are sums
  int types;       // the first variables count components, and the others vertices in regions
  int word_order;  // in the first variable alone: the coefficients of P up to this order fit in a word
  int limbs;       // enough for every result
  int diameter;    // the largest of any item
  bool induced;
  int mixed_roots;  // once so many are deleted, every item left has just the first variable
};

class Ratios {
 public:
  explicit Ratios(Packing packing);

  // The sum of -E log(1 - P_v), where E multiplies a monomial by its number of components, over the roots v among
  // begin..end-1 (or every stride-th of them). The vertices before v are deleted.
  Vec<u64> power_sums(int begin, int end, int stride);

  // For each of begin..end-1, with nothing deleted: the sum over monomials of seed times coefficient in P_v / (1 -
  // P_v).
  Vec<u64> weigh(int begin, int end, std::span<const u64> seeds);

  u64 work() const { return ticker_.work(); }

 private:
  static constexpr int kMostWordOrder = 64, kAnyOrder = -1;

  bool divides(int a, int b) const { return !((codes_[b] - codes_[a]) & guards_); }
  const std::vector<int>& divisors(int monomial);
  bool is_free(int item) const;
  int* push_present(Ints vertices);
  template <int Width, class Visit>
  void for_neighbours(int v, Visit visit) const;
  template <Packing::Kind Kind, int Width, int Order>
  void in_words(int v, int order, u64* p);
  template <Packing::Kind Kind, int Width>
  void in_words(int v, int order, u64* p);
  void in_words(int v, int order, u64* p);
  bool in_limbs(int v, int limit, size_t depth);
  void divide(u64* a, int limit, const u64* p);
  const u64* at_root(int root, bool mixed);
  void restore();
  void add_word_sums(int root, u64* total);

  Packing packing_;
  Memo memo_;
  int size_ = 1, limbs_, word_order_ = 0, limit_ = 0;
  // Not bytes, as a store to a byte could be to any member, and would make the loops load those again.
  Vec<uint16_t> present_;
  Vec<int> pending_;  // a stack of each level's vertices
  int* top_;
  std::vector<u64> codes_, components_;
  u64 guards_ = 0;
  std::vector<std::vector<int>> divisors_;
  std::vector<std::vector<u64>> levels_;
  Ticker ticker_;
};

}  // namespace pc
