// Ratios of counting series, by recursion on the conflict graph.
//
// With the sign of each component's variable flipped, Z(G) / Z(G - v) = 1 - y_v A_v, where A_v is the product of
// 1 / (1 - y_u A_u) over the neighbours u of v, each taken with v and the neighbours before it deleted.
// No coefficient is negative, and each level needs one order less.
#pragma once

#include "graph/graph.hpp"
#include "limbs.hpp"

namespace pc {

// Monomials are numbered in mixed radix, so that multiplying them adds their numbers.
struct Monomials {
  Ints limits;       // the highest power of each variable
  Ints of_item;      // each item's monomial; empty if there is one variable
  int types;         // the first variables count components, and the others vertices in regions
  int word_order;    // with one variable: the coefficients of A up to this order fit in a word
  int limbs;         // enough for every result
};

class Ratios {
 public:
  // An item of rank 0 is absent. At a root, the items of lower rank are deleted too.
  Ratios(Rows conflicts, Ints rank, Monomials monomials);

  // The sum over roots of -E log(1 - y_v A_v), where E multiplies a monomial by its number of components.
  Vec<u64> power_sums(Ints roots);

  // For each root, with nothing deleted: the sum over monomials of seed times coefficient in y_v A_v / (1 - y_v A_v).
  Vec<u64> weigh(Ints roots, std::span<const u64> seeds);

  u64 work() const { return ticker_.work(); }

 private:
  static constexpr int kMostWordOrder = 64;

  int monomial(int item) const { return monomials_.of_item.empty() ? 1 : monomials_.of_item[item]; }
  bool divides(int a, int b) const { return !((codes_[b] - codes_[a]) & guards_); }
  const std::vector<int>& divisors(int monomial);
  template <int Order>
  void unrolled(int v, u64* a);
  void in_words(int v, int order, u64* a);
  void in_limbs(int v, int limit, size_t depth);
  void divide(u64* a, int limit, int factor, const u64* b);
  u64* at_root(int root, int floor);

  Rows graph_;
  Monomials monomials_;
  int size_ = 1, limbs_, floor_ = 0;
  Vec<int> rank_;  // negated while an item is deleted
  Vec<int> pending_;  // a stack of each level's neighbours
  int* top_;
  std::vector<u64> codes_, components_;
  u64 guards_ = 0;
  std::vector<std::vector<int>> divisors_;
  std::vector<std::vector<u64>> levels_;
  Ticker ticker_;
};

}  // namespace pc
