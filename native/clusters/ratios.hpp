// Ratios of counting series, by recursion on the host.
//
// An item is a copy of one component. With the sign of each component's variable flipped, Z(G) / Z(G - v) = 1 - P_v.
// P_v is the sum, over the items S that hold v, of y_S times the product of 1 / (1 - P_u) over the other vertices u that
// S denies to other items, each taken with v and the vertices before it deleted.
// No coefficient is negative, and each level needs one order less.
#pragma once

#include "graph/graph.hpp"
#include "limbs.hpp"

namespace pc {

struct Packing {
  enum Kind { kAny, kIndependentSets, kMatchings };  // the last two need only the host

  Kind kind;
  Rows host;
  Rows holders;    // for each host vertex, the items that hold it
  Rows denied;     // for each item: how many vertices it has, those, and then its neighbours if it is induced
  Ints monomials;  // each item's; empty if there is one variable
  Ints rank;       // a vertex of rank 0 is absent. At a root, the vertices of lower rank are deleted too
  Ints limits;     // each variable's highest power. Monomials are numbered in mixed radix, so products are sums
  int types;       // the first variables count components, and the others vertices in regions
  int word_order;  // with one variable: the coefficients of P up to this order fit in a word
  int limbs;       // enough for every result
};

class Ratios {
 public:
  explicit Ratios(Packing packing);

  // The sum over roots of -E log(1 - P_v), where E multiplies a monomial by its number of components.
  Vec<u64> power_sums(Ints roots);

  // For each root, with nothing deleted: the sum over monomials of seed times coefficient in P_v / (1 - P_v).
  Vec<u64> weigh(Ints roots, std::span<const u64> seeds);

  u64 work() const { return ticker_.work(); }

 private:
  static constexpr int kMostWordOrder = 64, kAnyOrder = -1, kPad = 4;

  bool divides(int a, int b) const { return !((codes_[b] - codes_[a]) & guards_); }
  const std::vector<int>& divisors(int monomial);
  void flip(int v) { rank_[v] = -rank_[v]; }
  bool is_free(int item, int v) const;
  int* present(Ints vertices);
  u64 count_present(int v) const;
  template <Packing::Kind Kind, int Order>
  void in_words(int v, int order, u64* p);
  template <Packing::Kind Kind>
  void in_words(int v, int order, u64* p);
  void in_words(int v, int order, u64* p);
  bool in_limbs(int v, int limit, size_t depth);
  void divide(u64* a, int limit, const u64* p);
  const u64* at_root(int root, int floor);

  Packing packing_;
  int size_ = 1, limbs_, floor_ = 0;
  Vec<int> rank_;     // negated while a vertex is deleted
  Vec<int> pending_;  // a stack of each level's vertices
  int* top_;
  std::vector<u64> codes_, components_;
  u64 guards_ = 0;
  std::vector<std::vector<int>> divisors_;
  std::vector<std::vector<u64>> levels_;
  Ticker ticker_;
};

}  // namespace pc
